// Adds to the answer of `check` or `reach` the gaps that could change it.

import type { Gap } from '../../../../shared/api/gaps'
import type { CheckResult, Question, ReachQuestion, ReachResult } from '../../../../shared/api/question'
import { CLUSTER_ADMIN } from '../../../../shared/families/kubernetes/names'
import type { Engine } from '../../../../shared/model/engine'
import { NEW } from '../cluster/things'
import { problemFor, startFacts } from '../model/problem'
import { check } from '../questions/check'
import { type Goal, goalsOf } from '../questions/goal'
import { startsOf } from '../questions/names'
import { namespaceGoals, reach } from '../questions/reach'
import type { Scenario } from '../questions/scenario'
import { stopsOf } from '../questions/way'
import { actorsWithGaps } from './actors'
import { gapsOfInput } from './input'
import { type FoundGaps, findGaps, type Probed } from './worst-case'

function withoutSources({ gaps }: FoundGaps): Gap[] {
  return gaps.map(({ sources: _, ...gap }) => gap)
}

/** For starts that meet none of the goals in what was followed. */
function gapsFrom(scenario: Scenario, from: string | undefined, goals: readonly Goal[], engine: Engine): FoundGaps {
  const starts = startsOf(scenario, from)
  return findGaps(scenario, (worst, among): Probed => {
    const problem = problemFor(worst, goals)
    const runs = starts
      .filter(({ id }) => among?.has(id) ?? true)
      .map((start) => ({
        start,
        ...engine.derive(problem, { given: startFacts(worst.cluster, problem.model, start), anyRoute: true }),
      }))
    const routes = runs.flatMap(({ start, found }) =>
      Array.from(found.values(), ({ trace }) => [start.id, stopsOf(trace())] as const),
    )
    return { routes: new Map(routes), unknown: runs.find(({ found }) => found.size === 0)?.unknown }
  })
}

export function checkWithGaps(scenario: Scenario, question: Question, engine: Engine): CheckResult {
  const result = check(scenario, question, engine)
  if (engine.skipsGaps) return result
  const general = [...gapsOfInput(scenario.cluster), ...(result.gaps ?? [])]
  if (result.verdict !== 'safe') return { ...result, gaps: general }
  const found = gapsFrom(scenario, question.from, goalsOf(scenario.cluster, question), engine)
  const gaps = [...general, ...withoutSources(found)]
  if (!found.unknown) return { ...result, gaps }
  const unknown = { ...found.unknown, covered: [`In what was followed: ${result.summary}`] }
  const summary = 'No route was found in what was followed, but it is not known whether a gap could change that.'
  return { ...result, verdict: 'unknown', proof: undefined, unknown, summary, gaps }
}

export function reachWithGaps(scenario: Scenario, question: ReachQuestion, engine: Engine): ReachResult {
  const { cluster } = scenario
  const result = reach(scenario, question, engine)
  if (engine.skipsGaps || result.unknown) return { ...result, gaps: gapsOfInput(cluster) }
  if (question.to !== undefined) {
    const { gaps = [], unknown } = actorsWithGaps(scenario).waysTo([{ reach: question.to }], engine)
    return { ...result, gaps: [...gapsOfInput(cluster), ...gaps], ...(unknown && { unknown }) }
  }
  const starts = new Set(startsOf(scenario, question.from).flatMap((start) => cluster.embodied(start)))
  const others = cluster.identities.all
    .filter((each) => !starts.has(each) && !(each.id in result.reached) && each.name !== NEW && each.scope !== NEW)
    .map((identity): Goal => ({ text: identity.id, aim: { reach: identity.id }, identity, isExactly: true }))
  const namespaces = namespaceGoals(scenario, question.from).filter(({ text }) => !(text in result.reached))
  // No gap adds to everything.
  const goals =
    CLUSTER_ADMIN in result.reached ? [] : [...others, ...namespaces, ...goalsOf(cluster, { reach: CLUSTER_ADMIN })]
  const found = goals.length > 0 ? gapsFrom(scenario, question.from, goals, engine) : { gaps: [] }
  return {
    ...result,
    gaps: [...gapsOfInput(cluster), ...withoutSources(found)],
    ...(found.unknown && { unknown: found.unknown }),
  }
}
