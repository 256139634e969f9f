import type { Audit, Exposure, UndecidedTarget } from '../../../shared/api/audit'
import { gapLists, narrowedGaps, type SourcedGap } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { type Aim, aimKey } from '../../../shared/api/who'
import { effortOf, exposureOf } from '../../../shared/audit/exposures'
import { hasGapFor } from '../../../shared/audit/gaps'
import { actorTerms } from '../../../shared/families/together'
import { withAssumed } from '../../../shared/reports/gap-words'
import { aimPhrase } from '../../../shared/reports/who-report'
import { inWords, plural } from '../../../shared/reports/words'
import type { Part, Target, Ways } from '../../families/actors'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'
import { actorsNamed } from '../who/actors'
import { WayFinder } from '../who/ways'
import { findingsByDesign } from './by-design'
import { rankFindings } from './findings'
import type { TargetWays } from './reported-routes'

export interface Scope {
  /** Only these are sources, privileged or not. */
  readonly from?: string
  /** Further targets of high value. One that the policy lacks is listed as missing. */
  readonly marks?: readonly Aim[]
  /** The same, but one that the policy lacks is an error. */
  readonly aims?: readonly Aim[]
  /** The ids of the only targets to look at. */
  readonly targets?: readonly string[]
}

/** An audit so far: the targets that have not been looked at are undecided in it. */
export type Stage = Omit<Audit, 'milliseconds'>

/** One hard target must not starve those after it. */
export const MOST_SHARE = 0.5

type SearchedTarget = TargetWays &
  Pick<Ways, 'homes'> & { isUnproved(source: string): boolean; parts?: SearchedTarget[] }

/** A route of one step is always found, so a longer one that is not proved the shortest takes at least two. */
function exposuresTo({ target, ways, atLeast, isUnproved }: SearchedTarget): Exposure[] {
  return Array.from(ways, ([source, way]) => {
    const least = atLeast?.get(source) ?? (isUnproved(source) ? { ...effortOf(way), steps: 2 } : undefined)
    return exposureOf(source, target.id, way, least)
  })
}

/** Yields before each target, and at the end. Each stage is worked out only if it is called for. */
export function* auditActors(
  policy: Policy,
  conditions: Question,
  scope: Scope,
  budget: SharedBudget,
): Generator<() => Stage> {
  const finder = new WayFinder(policy, conditions, budget)
  const { actors } = finder
  const terms = actorTerms(policy.kind)
  const named = scope.from === undefined ? undefined : actorsNamed(actors, [scope.from])
  const privileged = actors.all.filter(({ isPrivileged }) => isPrivileged).map(({ name }) => name)
  const sources = actors.all.filter(({ name, isPrivileged }) => named?.has(name) ?? !isPrivileged)
  const sourceNames = new Set(sources.map(({ name }) => name))
  // The privileged are asked about too, so that a comparison shows when one of them gains power.
  const among = named
    ? sourceNames
    : new Set(actors.all.flatMap(({ name, hasOnlyDefaults }) => (hasOnlyDefaults ? [] : name)))

  const { found, missing: absent } = actors.targets()
  const missing = [...absent]
  const aims = new Map([...(scope.marks ?? []), ...(scope.aims ?? [])].map((aim) => [aimKey(aim), aim]))
  const marked = [...aims].map(
    ([id, aim]): Target => ({
      id,
      phrase: aimPhrase(terms, aim),
      worth: 'high',
      aims: [aim],
      heldByDesign: aim.reach === undefined ? undefined : true,
      isMarked: true,
    }),
  )
  const waiting = [
    ...found.filter(({ worth }) => worth === 'everything'),
    ...marked,
    ...found.filter(({ worth }) => worth !== 'everything'),
  ].filter(({ id }) => scope.targets?.includes(id) ?? true)
  const searched: SearchedTarget[] = []
  const undecided: UndecidedTarget[] = []
  const gaps: SourcedGap[] = [...(actors.gaps ?? [])]
  const undecidedOn = (
    { id, phrase }: Target,
    names: readonly string[],
    unknown = budget.outOfTime(),
  ): UndecidedTarget => {
    const who =
      names.length === 1 ? names[0] : names.length === 0 ? `a ${terms.noun}` : plural(names.length, terms.noun)
    return { target: id, title: `It is not known whether ${who} can ${phrase}.`, sources: [...names], unknown }
  }

  const stage = (): Stage => {
    const recorded = searched.flatMap((each) => each.parts ?? each)
    const findings = rankFindings(recorded, sources, terms.noun, conditions)
    const lists = gapLists(gaps, conditions.assume)
    const listed = searched.flatMap((each) => [each, ...(each.parts ?? [])])
    const targets = listed.map(
      ({ target: { id, phrase, worth, sources: asked, partOf, coversParts }, ways, homes }) => ({
        ...{ id, phrase: asked ? `${phrase} (asked only of ${inWords(asked)})` : phrase },
        exposed: [...ways.keys()].filter((name) => sourceNames.has(name)).length,
        isDecided: !undecided.some(({ target }) => target === id) && !hasGapFor(lists, partOf ?? id),
        ...(worth === 'everything' && { isEverything: true }),
        ...(partOf && { partOf }),
        ...(coversParts && { coversParts }),
        ...(homes && { homes }),
        ...(asked && { definition: asked.toSorted().join(', ') }),
      }),
    )
    const all = recorded.flatMap(exposuresTo)
    const exposures = all.filter(({ source }) => sourceNames.has(source))
    const exposed = new Set(exposures.map(({ source }) => source))
    return {
      findings,
      exposures,
      privilegedExposures: all.filter(({ source }) => !sourceNames.has(source)),
      byDesign: findingsByDesign({ findings, exposures: all, targets }, recorded, terms.noun, conditions),
      sourceKinds: sources.flatMap(({ name, exposure: kind }) =>
        kind && kind !== terms.noun && exposed.has(name) ? { source: name, kind } : [],
      ),
      undecided: [...undecided, ...waiting.map((target) => undecidedOn(target, []))],
      ...lists,
      targets,
      missing,
      sourceCount: sources.length,
      ...(named && { narrowedTo: [...sourceNames] }),
      privileged,
      conditions,
      assumptions: withAssumed(actors.assumptions, lists.assumed),
      warnings: [...(actors.warnings ?? [])],
    }
  }

  const total = waiting.length
  actors.expect?.(waiting.map((target) => target.aims))
  for (let target = waiting[0]; target && !budget.isSpent; target = waiting[0]) {
    budget.phase = `Asking who can ${target.phrase}`
    budget.covered = [`${total - waiting.length} of ${plural(total, 'target')} looked at.`]
    yield stage
    const asked = target.sources ? new Set(target.sources.filter((name) => among.has(name))) : among
    let ways: Ways
    try {
      ways = finder.followedTo(target.aims, { among: asked, isAudit: true, share: waiting.length > 1 ? MOST_SHARE : 1 })
    } catch (error) {
      const isOldMark = marked.includes(target) && !scope.aims?.some((aim) => aimKey(aim) === target?.id)
      if (!(error instanceof InputError && isOldMark)) throw error
      missing.push(target.phrase)
      continue
    } finally {
      waiting.shift()
    }
    // Who has one part of a target may come to have another.
    const isConcerned = (name: string): boolean =>
      asked.has(name) && sourceNames.has(name) && (ways.parts !== undefined || !ways.found.has(name))
    for (const gap of narrowedGaps(ways.gaps ?? [], isConcerned)) gaps.push({ ...gap, targets: [target.id] })
    const unproved = new Set(ways.maybeNearer)
    const partOf = (part: Part): SearchedTarget => ({
      target: part.target,
      ways: part.found,
      unaided: new Map(),
      explain: actors.explainer?.(part.target, ways, asked),
      isUnproved: () => false,
    })
    searched.push({
      target,
      parts: ways.parts?.map(partOf),
      homes: ways.homes,
      ways: new Map([...ways.found].filter(([name]) => asked.has(name))),
      unaided: new Map([...(ways.unaided ?? [])].filter(([name]) => asked.has(name))),
      atLeast: ways.atLeast,
      explain: actors.explainer?.(target, ways, asked),
      // A step fewer for the privileged is more often the search's luck than news. For a source it always counts.
      isUnproved: (name) => !sourceNames.has(name) && unproved.has(name),
    })
    const open = ways.undecided.filter((name) => asked.has(name))
    if (open.length > 0 || (ways.unknown && ways.undecided.length === 0))
      undecided.push(undecidedOn(target, open, ways.unknown))
  }
  yield stage
}
