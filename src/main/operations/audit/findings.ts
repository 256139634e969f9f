// From who can get what to a short ranked list: one finding for each cause, and the expected ones last.

import { createHash } from 'node:crypto'
import type { AuditFinding, Severity } from '../../../shared/api/audit'
import type { Question } from '../../../shared/api/question'
import { byEffort, byExploitsAndVictims } from '../../../shared/api/who'
import type { Actor, Target } from '../../families/actors'
import { byName, groupBy } from '../../families/collections'
import { detailOf, titleOf } from './finding-words'
import { causeOf, POINTS, type ReportedRoute, reportedRoutes, type TargetWays } from './reported-routes'

/** The routes of one finding. */
interface Group {
  readonly target: Target
  /** Empty where the sources have the target outright. */
  readonly cause: string
  readonly expected?: string
  /** The most telling first, and one for each source. */
  readonly routes: ReportedRoute[]
  readonly score: number
}

export function findingId(target: string, cause: string): string {
  return createHash('sha256')
    .update(JSON.stringify([target, cause]))
    .digest('hex')
    .slice(0, 12)
}

function severityOf(score: number): Severity {
  return score >= 4 ? 'critical' : score === 3 ? 'high' : score === 2 ? 'medium' : 'low'
}

function falseFirst(a: boolean | undefined, b: boolean | undefined): number {
  return Number(!!a) - Number(!!b)
}

/** Routes are listed in their sources' order of precedence, which decides between equals. */
function mostTellingFirst(a: ReportedRoute, b: ReportedRoute): number {
  return (
    falseFirst(a.way.isAside, b.way.isAside) ||
    falseFirst(a.way.isUsual, b.way.isUsual) ||
    b.score - a.score ||
    falseFirst(b.actor.isUntrusted, a.actor.isUntrusted) ||
    falseFirst(a.isAlternative, b.isAlternative) ||
    byEffort(a.way, b.way)
  )
}

/** Of findings that are otherwise alike, the one with the longer route is the less likely to be known. */
function leastObviousFirst(a: ReportedRoute, b: ReportedRoute): number {
  return (
    falseFirst(a.way.isUsual, b.way.isUsual) ||
    falseFirst(b.actor.isUntrusted, a.actor.isUntrusted) ||
    byExploitsAndVictims(a.way, b.way) ||
    b.way.steps - a.way.steps
  )
}

function byPrecedence(a: Actor, b: Actor): number {
  return (a.precedence ?? 0) - (b.precedence ?? 0) || byName(a.name, b.name)
}

function highestScore(routes: readonly ReportedRoute[]): number {
  return routes.reduce((highest, { score }) => Math.max(highest, score), Number.NEGATIVE_INFINITY)
}

function oneForEachSource(routes: readonly ReportedRoute[]): ReportedRoute[] {
  const seen = new Set<Actor>()
  return routes.filter(({ actor }) => !seen.has(actor) && seen.add(actor))
}

/**
 * No change to a cause takes the target from a source that also has it by design. So where others show the same cause
 * as severely, such a source is left out, unless it comes to the cause by itself and as easily as by design.
 */
function groupOf(all: readonly ReportedRoute[]): Group {
  const shown = highestScore(all.filter(({ isAlternative }) => !isAlternative))
  const routes = all.filter(
    ({ isAlternative, isCostlier, way, score }) => !(isAlternative && (isCostlier || way.isIndirect) && score <= shown),
  )
  const [first] = routes.sort(mostTellingFirst) as [ReportedRoute]
  const { target, way } = first
  const score = highestScore(routes)
  const cause = causeOf(first) === undefined ? '' : `through ${causeOf(first)}`
  return { target, cause, expected: way.expected, routes: oneForEachSource(routes), score }
}

/** Those who get a target through one who should not have it join that one's finding, unless they make it worse. */
function withFollowers(groups: readonly Group[]): Group[] {
  const outright = new Map(groups.flatMap((each) => (each.cause === '' && !each.expected ? [[each.target, each]] : [])))
  const joined = groupBy(groups, (group) => {
    const holders = outright.get(group.target)
    const holder = group.routes[0]?.way.holder
    if (!holders || group.target.isMarked || group.score > holders.score) return group
    return holders.routes.some(({ actor }) => actor.name === holder) ? holders : group
  })
  return [...joined].map(([group, parts]) => {
    if (parts.length === 1) return group
    const followers = parts
      .flatMap((part) => (part === group ? [] : part.routes))
      .filter(({ isAlternative }) => !isAlternative)
    return {
      ...group,
      routes: oneForEachSource([
        ...group.routes,
        ...followers.sort((a, b) => mostTellingFirst(a, b) || byPrecedence(a.actor, b.actor)),
      ]),
    }
  })
}

function worstFirst(groups: readonly Group[], targets: readonly Target[]): Group[] {
  const places = new Map(targets.map((target, at) => [target, at]))
  return groups
    .map((group) => ({
      ...group,
      first: group.routes[0] as ReportedRoute,
      isAlternative: group.routes.every(({ isAlternative }) => isAlternative),
      exposed: group.routes.filter(({ score }) => score === group.score).length,
    }))
    .sort(
      (a, b) =>
        falseFirst(!!a.expected, !!b.expected) ||
        falseFirst(a.first.way.isAside, b.first.way.isAside) ||
        b.score - a.score ||
        falseFirst(a.isAlternative, b.isAlternative) ||
        POINTS[b.target.worth] - POINTS[a.target.worth] ||
        b.exposed - a.exposed ||
        (places.get(a.target) as number) - (places.get(b.target) as number) ||
        leastObviousFirst(a.first, b.first) ||
        byPrecedence(a.first.actor, b.first.actor) ||
        byName(a.cause, b.cause),
    )
}

/** A cluster has a part for each namespace, and a source gets few of them, so each source is given only its own. */
function targetsBySource(searched: readonly TargetWays[]): (actor: Actor) => TargetWays[] {
  const wholes = searched.filter(({ target }) => !target.partOf)
  const reached = searched.flatMap((part) =>
    part.target.partOf ? Array.from(part.ways, ([name, way]) => ({ name, way, part })) : [],
  )
  const parts = groupBy(
    reached.sort((a, b) => byEffort(a.way, b.way)),
    ({ name }) => name,
  )
  return ({ name }) => [...wholes, ...(parts.get(name) ?? []).map(({ part }) => part)]
}

/** `noun` is what the sources are called. */
export function rankFindings(
  searched: readonly TargetWays[],
  sources: readonly Actor[],
  noun: string,
  conditions: Question,
): AuditFinding[] {
  const targets = searched.map(({ target }) => target)
  const names = new Set(sources.map(({ name }) => name))
  // A detour that only takes over another source is reported of that one.
  const isDetour = ({ isCostlier, way }: ReportedRoute): boolean =>
    isCostlier && !!way.isIndirect && names.has(way.route[0] as string)
  const targetsOf = targetsBySource(searched)
  const reported = sources
    .toSorted(byPrecedence)
    .flatMap((actor) => reportedRoutes(targetsOf(actor), actor).filter((route) => !isDetour(route)))
  const groups = [...groupBy(reported, ({ target }) => target).values()]
    .flatMap((routes) => [...groupBy(routes, causeOf).values()])
    .flatMap((routes) => [...groupBy(routes, ({ way }) => way.expected).values()])
    .map(groupOf)
  const taken = new Set<string>()
  return worstFirst(withFollowers(groups), targets).map((group) => {
    const { target, cause, expected, routes, score } = group
    const [{ actor, way }] = routes as [ReportedRoute]
    const { steps, exploits, victims, route, aim, without } = way
    // A cause that is expected of some sources and not of others is several findings, and the first has the plain id.
    const plain = findingId(target.id, cause)
    const id = taken.has(plain) ? findingId(target.id, `${cause}, since ${expected}`) : plain
    taken.add(id)
    const further = new Set(routes.flatMap(({ leadsTo }) => leadsTo ?? []))
    return {
      id,
      severity: severityOf(score),
      title: titleOf(routes, noun),
      detail: detailOf(routes, noun),
      sources: routes.map((each) => each.actor.name),
      target: target.id,
      ...(further.size > 0 && { leadsTo: targets.flatMap((each) => (further.has(each.id) ? each.id : [])) }),
      ...(expected && { expected }),
      ...(routes.every((each) => each.way.addedWith) && { addedWith: way.addedWith }),
      ...{ through: cause ? way.through : undefined, steps, exploits, victims, route },
      question: {
        from: actor.name,
        ...aim,
        ...conditions,
        ...(without && { exclude: [...(conditions.exclude ?? []), ...without] }),
      },
    }
  })
}
