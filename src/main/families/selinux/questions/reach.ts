import { alternativesIn } from '../../../../shared/api/alternatives'
import { InputError } from '../../../../shared/api/input-error'
import type { ReachQuestion, ReachResult } from '../../../../shared/api/question'
import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import { rowKey } from '../../../../shared/model/facts'
import { memoize } from '../../collections'
import { reachBackwards, reachForwards } from '../control/reach'
import type { RuleIndex } from '../rules/rule-index'
import { listed } from '../rules/wording'
import type { Label, Machine } from '../semantics/machine'
import { machinesFor } from '../semantics/stages'
import { assumptions, powerWarnings } from './caveats'
import { TOO_MANY_RANGES } from './decide'
import { targetTypes } from './goal'
import { shortestPaths } from './reach-paths'
import { resolveScenario, type Scenario } from './scenario'
import { type Survey, survey } from './survey'

type Steps = Map<string, number>

/** Lists types from a machine that allows at most what the kernel does, until one that allows at least that has no more. */
export function reach(index: RuleIndex, question: ReachQuestion, engine: Engine): ReachResult {
  const backward = question.to !== undefined
  const scenario = scenarioOf(index, question)
  const gaps = scenario.gaps.length > 0 && { gaps: [...scenario.gaps] }
  if (scenario.semantics === 'control') {
    const { warnings = [], ...listing } = backward
      ? reachBackwards(scenario, question.to as string, engine)
      : reachForwards(scenario, engine)
    const all = [...scenario.warnings, ...warnings]
    return {
      ...listing,
      ...gaps,
      assumptions: assumptions(scenario, question),
      ...(all.length > 0 && { warnings: all }),
    }
  }
  let found: Survey | undefined
  let steps: Steps = new Map()
  let bound: Steps | undefined
  let unknown: Unknown | undefined
  for (const machine of machinesFor(scenario)) {
    // Once every type that could turn up has, going on only adds edges.
    const mostTypes = (engine.wantsGraph ? undefined : bound?.size) ?? scenario.present.size
    const counts = backward ? startsItsType(machine) : () => true
    const wantsEdges = engine.wantsGraph && machine.precision !== 'over'
    const result = survey(machine, engine, {
      direction: backward ? 'backward' : 'forward',
      mostTypes,
      counts,
      wantsEdges,
    })
    const least = leastSteps(result, counts)
    // A listing that a budget cut short is still true as far as it goes, but is no bound.
    if (machine.precision !== 'over' && (!result.unknown || least.size > steps.size)) [found, steps] = [result, least]
    if (machine.precision !== 'under' && !result.unknown) bound = least
    unknown = result.unknown
    if (unknown || (found && bound && [...bound].every(([type, count]) => steps.get(type) === count))) break
  }

  const missing = [...(bound?.keys() ?? [])].filter((type) => !steps.has(type))
  const nearer = [...(bound ?? [])].filter(([type, count]) => count < (steps.get(type) ?? 0)).map(([type]) => type)
  if (missing.length > 0) {
    const { covered, ...rest } = unknown ?? { ...TOO_MANY_RANGES, covered: [] }
    unknown = {
      ...rest,
      covered: [...covered, `With MLS ranges that were not tried, the list may grow by ${listed(missing, 'and', 20)}.`],
    }
  } else if (bound && found) unknown = undefined
  const warnings = [
    ...scenario.warnings,
    ...(found && !backward
      ? powerWarnings(
          found.machine,
          found.states.map(({ label }) => label),
        )
      : []),
    ...(nearer.length > 0 ? [`With MLS ranges that were not tried, fewer steps may do for ${listed(nearer)}.`] : []),
  ]
  const reached = [...steps].filter(([, count]) => count > 0).sort(([a, m], [b, n]) => m - n || (a < b ? -1 : 1))
  return {
    reached: Object.fromEntries(reached),
    ...(found &&
      engine.wantsGraph && { edges: edgesOf(found, steps, backward), paths: shortestPaths(found, steps, backward) }),
    ...(unknown && { unknown }),
    ...gaps,
    assumptions: assumptions(scenario, question),
    ...(warnings.length > 0 && { warnings }),
  }
}

/** Going backwards, the types asked about take the place of the start. */
function scenarioOf(index: RuleIndex, question: ReachQuestion): Scenario {
  const { to } = question
  if (to === undefined) return resolveScenario(index, question)
  if (question.from !== undefined)
    throw new InputError('Ask what something can become or what can become it, not both.')
  const part = alternativesIn(to).find((each) => /^(role|user)\s*:/.test(each))
  if (part)
    throw new InputError(`--to takes a type. For the domains that can get to ${part}, ask who with --reach ${part}.`)
  const scenario = resolveScenario(index, { ...question, from: to })
  const origins = targetTypes(scenario, to)
    .values()
    .map((type) => ({ type }))
  return { ...scenario, origins }
}

/** Backwards, a type counts only in a context that a question starting from that type would start in. */
function startsItsType(machine: Machine): (label: Label) => boolean {
  const startsOf = memoize((name: string) => {
    const type = machine.scenario.index.db.types.byName.get(name)?.value as number
    return new Set(machine.startsOf({ type }).map(rowKey))
  })
  return (label) => startsOf(machine.typeOf(label)).has(rowKey(label))
}

function leastSteps({ machine, states }: Survey, counts: (label: Label) => boolean): Steps {
  const least: Steps = new Map()
  for (const { label, steps } of states) {
    const type = machine.typeOf(label)
    if (!least.has(type) && counts(label)) least.set(type, steps)
  }
  return least
}

function edgesOf({ machine, states }: Survey, steps: Steps, backward: boolean): { from: string; to: string }[] {
  const types = states.map(({ label }) => machine.typeOf(label))
  const neighbours = new Map([...steps.keys()].map((type) => [type, new Set<string>()]))
  for (const [at, { next }] of states.entries()) {
    for (const state of next) neighbours.get(types[at] as string)?.add(types[state] as string)
  }
  return [...neighbours].flatMap(([type, others]) =>
    [...others]
      .filter((other) => other !== type && steps.has(other))
      .map((other) => (backward ? { from: other, to: type } : { from: type, to: other })),
  )
}
