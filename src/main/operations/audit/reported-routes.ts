// Which of a source's routes an audit's findings tell of. The others follow from these, and are only in the exposures.

import { byEffort, byExploitsAndVictims, type Effort } from '../../../shared/api/who'
import { effortOf } from '../../../shared/audit/exposures'
import type { Actor, ExplainedWay, Explainer, Target, Way, Ways, Worth } from '../../families/actors'

/** The sources that can get one target. */
export interface TargetWays extends Pick<Ways, 'atLeast'> {
  readonly target: Target
  readonly ways: ReadonlyMap<string, Way>
  readonly unaided: ReadonlyMap<string, Way>
  readonly explain?: Explainer
}

export interface ReportedRoute {
  readonly actor: Actor
  readonly target: Target
  readonly way: ExplainedWay
  score: number
  /** Whether it is reported only because the source's cheapest route is expected. */
  readonly isAlternative: boolean
  /** Whether that expected route takes fewer exploits or victims. */
  readonly isCostlier: boolean
  /** The ids of the other targets that the same cause gives this source. */
  leadsTo?: string[]
}

export const POINTS: Record<Worth, number> = { everything: 3, high: 2, medium: 1, low: 0 }
const MOST_POINTS_LOST = 2
const LEAST_FOR_CROSSINGS = 3
/** A route counts though its source has an easier one by design, but it is not the first thing to close. */
const MOST_FOR_ALTERNATIVES = 3

function scoreOf(
  target: Target,
  { exposure, isUntrusted }: Actor,
  { exploits = 0, victims = 0, isCrossing }: ExplainedWay,
): number {
  const lost = Math.min(exploits + victims, MOST_POINTS_LOST)
  const score = POINTS[target.isMarked ? 'everything' : target.worth] + (isUntrusted ? 2 : exposure ? 1 : 0) - lost
  return isCrossing ? Math.max(score, LEAST_FOR_CROSSINGS) : score
}

/** Nothing where the source has the target outright. A part has a cause even then, which it may share with other parts. */
export function causeOf({ target, way: { steps, cause, through = '' } }: ReportedRoute): string | undefined {
  return steps === 0 && !target.partOf ? undefined : (cause ?? through)
}

function isHeldByDesign({ heldByDesign }: Target, { name }: Actor, { steps }: Way): boolean {
  return steps === 0 && (heldByDesign === true || !!heldByDesign?.includes(name))
}

/** `byDesign` is an expected way by which the source gets everything at no greater cost. */
function routesFor(searched: TargetWays, actor: Actor, way: Way, byDesign?: Way, limit?: Effort): ReportedRoute[] {
  const { target, explain } = searched
  const ways: readonly ExplainedWay[] = explain?.(actor, way, { hasEverything: !!byDesign, limit }) ?? [way]
  return ways
    .filter((each) => !isHeldByDesign(target, actor, each) && !(byDesign && each.expected))
    .map((each) => {
      const isAlternative = byEffort(byDesign ?? way, each) < 0
      const isCostlier = byExploitsAndVictims(byDesign ?? way, each) < 0
      const score = Math.min(scoreOf(target, actor, each), isAlternative ? MOST_FOR_ALTERNATIVES : Number.MAX_VALUE)
      return { actor, target, way: each, score, isAlternative, isCostlier }
    })
}

function isOpen({ way }: ReportedRoute): boolean {
  return way.expected === undefined
}

function isCovered(way: Way, by: Way | undefined): boolean {
  return !!by && (!by.isAside || !!way.isAside) && byExploitsAndVictims(by, way) <= 0
}

/** A source's way to one target. */
interface TargetWay {
  readonly searched: TargetWays
  readonly way: Way
}

/** A source's cheapest routes to everything. */
interface ToEverything {
  readonly open?: ReportedRoute
  /** Present where that is cheaper. */
  readonly byDesign?: Way
  /** Absent for a way that is by design, and not even worth a finding. */
  readonly expected?: ReportedRoute
}

/** Of targets that are equally cheap, the earlier is taken. */
function toEverything(ways: readonly TargetWay[], actor: Actor): ToEverything {
  let { open, byDesign, expected }: ToEverything = {}
  for (const { searched, way } of ways.toSorted((a, b) => byEffort(a.way, b.way))) {
    if (open && byEffort(open.way, way) <= 0) break
    for (const route of routesFor(searched, actor, way, byDesign, open?.way)) {
      if (!isOpen(route)) expected = route
      else if (!open || byEffort(route.way, open.way) < 0) open = route
    }
    if (expected || isHeldByDesign(searched.target, actor, way)) byDesign ??= way
  }
  return { open, byDesign, expected }
}

/**
 * A source that can get everything is reported under one such target, and under a lesser one only if that takes fewer
 * exploits or victims. Where it gets everything by design, a route that is not expected may take as many.
 */
function routesOfKind(all: readonly TargetWays[], actor: Actor, kind: 'ways' | 'unaided'): ReportedRoute[] {
  const own = all.flatMap((searched): TargetWay | [] => {
    const way = searched[kind].get(actor.name)
    return way ? { searched, way } : []
  })
  const isEverything = ({ searched }: TargetWay): boolean => searched.target.worth === 'everything'
  const { open, byDesign, expected } = toEverything(own.filter(isEverything), actor)
  const limit = byDesign && { ...effortOf(byDesign), steps: Number.MAX_SAFE_INTEGER }
  const lesser = own.flatMap(({ searched, way }) => {
    if (searched.target.isMarked) return routesFor(searched, actor, way)
    // A route that may not be the cheapest cannot be a finding's, whose question must come to the same cost.
    const isInDoubt = byEffort(searched.atLeast?.get(actor.name) ?? way, way) < 0
    if (isEverything({ searched, way }) || isInDoubt || isCovered(way, open?.way)) return []
    if (limit && byEffort(limit, way) < 0) return []
    return routesFor(searched, actor, way, isCovered(way, byDesign) ? byDesign : undefined, limit).filter(
      (route) => !isCovered(route.way, open?.way),
    )
  })
  return [...(open ? [open] : []), ...(expected ? [expected] : []), ...lesser]
}

/** Whether the later route says nothing that the earlier one does not. */
function follows(later: ReportedRoute, earlier: ReportedRoute): boolean {
  if (later.target.isMarked || later.target.isStated || later.target === earlier.target) return false
  if (earlier.way.isAside && !later.way.isAside) return false
  if (!earlier.target.isMarked && later.way.joins?.includes(earlier.target.id))
    return byExploitsAndVictims(earlier.way, later.way) <= 0
  if ((later.score > earlier.score && !later.target.partOf) || later.way.expected !== earlier.way.expected) return false
  if (earlier.target.isMarked) return false
  const cause = causeOf(later)
  if (cause === undefined && earlier.way.uses === later.target.id) return true
  if (earlier.target.implies?.includes(later.target.id)) return byExploitsAndVictims(earlier.way, later.way) <= 0
  return cause !== undefined && cause === causeOf(earlier)
}

/** `searched` has the worthiest targets first, and of the parts the nearest to this source. */
export function reportedRoutes(searched: readonly TargetWays[], actor: Actor): ReportedRoute[] {
  const reported: ReportedRoute[] = []
  const unaided = routesOfKind(searched, actor, 'unaided').filter(isOpen)
  for (const route of [...routesOfKind(searched, actor, 'ways'), ...unaided]) {
    const earlier = reported.find((each) => follows(route, each))
    if (!earlier) reported.push(route)
    else {
      earlier.leadsTo ??= []
      earlier.leadsTo.push(route.target.id)
      if (!route.way.expected) earlier.score = Math.max(earlier.score, route.score)
    }
  }
  return reported
}
