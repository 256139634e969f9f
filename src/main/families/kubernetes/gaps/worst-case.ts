// Finds the gaps that matter to a question: it is asked again of a model in which the worst is true of each.

import { type Gap, isAssumed, type SourcedGap } from '../../../../shared/api/gaps'
import type { Unknown } from '../../../../shared/api/result'
import { findTable } from '../../../../shared/model/lookup'
import { distinct, groupBy, lazy, memoize, memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import type { Templates } from '../model/template'
import type { Scenario } from '../questions/scenario'
import { labelOf } from '../questions/wording'
import { unseenSettings } from './known-controllers'
import { uncataloguedPermissions, unfollowedPermissions } from './permissions'
import { missingRoles, unlistedPods, unseenPods } from './unlisted'
import { contentsOfUses, type GapUse, nameOfUse } from './use'
import { unknownControllers } from './watchers'
import { webhookServers } from './webhook-servers'

/** What a search of one worst case found: by source, the stops of its route. */
export interface Probed {
  readonly routes: ReadonlyMap<string, readonly string[]>
  /** Where some source was neither found nor ruled out. */
  readonly unknown?: Unknown
}

export interface FoundGaps {
  readonly gaps: (SourcedGap & { sources: string[] })[]
  readonly unknown?: Unknown
}

const usesIn = memoizeWeakly((cluster: Cluster) =>
  memoizeWeakly((templates: Templates): GapUse[] => {
    const described = templates.addedResources()
    const isUndescribed = ({ requests = [] }: GapUse): boolean =>
      !requests.some(({ resource }) => described.has(resource))
    return [
      ...missingRoles(cluster),
      ...unseenPods(cluster),
      ...unlistedPods(cluster),
      ...unseenSettings(cluster),
      ...unknownControllers(cluster, described),
      ...unfollowedPermissions(cluster),
      ...webhookServers(cluster),
      ...uncataloguedPermissions(cluster).filter(isUndescribed),
    ]
  }),
)

/** The same object for the same gaps, so that the engine compiles each worst case once. */
const worstCases = memoizeWeakly((scenario: Scenario) =>
  memoize((without: string): Scenario => {
    const { cluster, templates } = scenario
    const left: string[] = JSON.parse(without)
    const contents = lazy(() =>
      contentsOfUses(cluster, usesIn(cluster)(templates), ({ gap }) => !left.includes(gap.id)),
    )
    const contentsFor = (each: Cluster): ReturnType<Templates['contentsFor']> => [
      ...templates.contentsFor(each),
      contents(),
    ]
    return { ...scenario, templates: { ...templates, asked: templates.worstCase, contentsFor } }
  }),
)

/** With every gap in it. */
export function worstCaseOf(scenario: Scenario): Scenario {
  return worstCases(scenario)('[]')
}

/** With those that can be used in the same way, so that they do not take a round each. */
const gapsByStop = memoizeWeakly(({ cluster, templates }: Scenario): Map<string, Gap[]> => {
  const [table, uses] = [findTable(templates.worstCase(), 'UsedGap'), usesIn(cluster)(templates)]
  const alike = groupBy(uses, ({ like }) => like)
  const gapsLike = memoize((like: string) => alike.get(like)?.map(({ gap }) => gap) ?? [])
  return new Map(
    uses.map(({ gap, like }, number) => [labelOf({ table, row: [nameOfUse(number)] }), like ? gapsLike(like) : [gap]]),
  )
})

/** The gaps that a route of a worst case uses, in order. */
export function gapsOn(scenario: Scenario, stops: readonly string[]): Gap[] {
  return stops.flatMap((stop) => gapsByStop(scenario).get(stop) ?? [])
}

/**
 * Each round takes the first gap of each route out of the model, until no route is left. So the answer holds if all the
 * open gaps that are named are harmless, whatever is true of the others. The assumed ones that matter are named too.
 *
 * `probe` is given the sources that are still in doubt, or nothing in the first round.
 */
export function findGaps(
  scenario: Scenario,
  probe: (worst: Scenario, among?: ReadonlySet<string>) => Probed,
): FoundGaps {
  const ids = distinct(usesIn(scenario.cluster)(scenario.templates).map(({ gap }) => gap.id))
  const assumed = ids.filter((id) => isAssumed({ id }, scenario.conditions.assume))
  let unknown: Unknown | undefined
  const rounds = (without: readonly string[], counts: (id: string) => boolean): FoundGaps['gaps'] => {
    const found: FoundGaps['gaps'] = []
    let among: Set<string> | undefined
    for (;;) {
      const out = distinct([...without, ...found.map(({ id }) => id)])
      if (ids.every((id) => out.includes(id) || !counts(id))) return found
      const probed = probe(worstCases(scenario)(JSON.stringify(out.sort())), among)
      unknown ??= probed.unknown
      if (probed.routes.size === 0) return found
      const isLeft = ({ id }: Gap): boolean => counts(id) && !out.includes(id)
      const firstGapsOf = (source: string): Gap[] =>
        (probed.routes.get(source) ?? [])
          .map((stop) => gapsOn(scenario, [stop]).filter(isLeft))
          .find((gaps) => gaps.length > 0) ?? []
      among = new Set(probed.routes.keys())
      const used = [...among].map((source) => firstGapsOf(source).map((gap) => ({ gap, source })))
      if (used.some((gaps) => gaps.length === 0) && !unknown)
        throw new Error('A route exists at worst and not otherwise, and yet uses no gap.')
      const byGap = groupBy(used.flat(), ({ gap }) => gap)
      if (byGap.size === 0) return found
      for (const [gap, own] of byGap) found.push({ ...gap, sources: own.map(({ source }) => source) })
    }
  }
  const open = rounds(assumed, (id) => !assumed.includes(id))
  const excused = rounds(
    open.map(({ id }) => id),
    (id) => assumed.includes(id),
  )
  return { gaps: [...open, ...excused], ...(unknown && { unknown }) }
}
