// The title and the detail of a finding.

import type { Effort } from '../../../shared/api/who'
import { formatCount, inWords, plural } from '../../../shared/reports/words'
import { distinct } from '../../families/collections'
import type { ReportedRoute } from './reported-routes'

export function effortSentence({ steps, exploits, victims = 0 }: Effort): string {
  if (exploits === undefined) return plural(steps, 'step')
  const flaws = exploits === 1 ? 'a flaw in one program' : `flaws in ${exploits} programs`
  const given = [exploits > 0 && flaws, victims > 0 && (victims === 1 ? 'a victim' : `${victims} victims`)].filter(
    Boolean,
  )
  return `${plural(steps, 'step')}${given.length > 0 ? `, given ${given.join(' and ')}` : ', by the policy alone'}`
}

export function subjectOf([first, second, ...rest]: readonly string[], noun: string): string {
  if (rest.length > 0) return `${first} and ${formatCount(rest.length + 1)} other ${noun}s`
  return second === undefined ? `${first}` : `${first} and ${second}`
}

/** Here and below, `routes` are those of one finding, the most telling first. */
export function titleOf(routes: readonly ReportedRoute[], noun: string): string {
  const [{ target, way }] = routes as [ReportedRoute]
  const subject = (some: readonly ReportedRoute[]): string =>
    subjectOf(
      some.map(({ actor }) => actor.name),
      noun,
    )
  if (way.steps > 0 || target.partOf)
    return `${subject(routes)} can ${target.phrase}${way.through ? ` through ${way.through}` : ''}.`
  const holders = routes.filter((route) => route.way.steps === 0)
  const more = routes.length - holders.length
  const others = `, and ${formatCount(more)} more can through ${holders.length === 1 ? 'it' : 'them'}`
  return `${subject(holders)} can already ${target.phrase}${more > 0 ? others : ''}.`
}

export function detailOf(routes: readonly ReportedRoute[], noun: string): string {
  const [{ actor, way, isAlternative }] = routes as [ReportedRoute]
  const counts = new Map<string, number>()
  for (const { exposure } of routes.map((each) => each.actor)) {
    if (exposure && exposure !== noun) counts.set(exposure, (counts.get(exposure) ?? 0) + 1)
  }
  const kinds = inWords(
    [...counts].map(([exposure, count]) => plural(count, exposure, exposure.replace(/ that .*|$/, 's$&'))),
  )
  const within = routes.every((each) => each.way.within)
    ? distinct(routes.flatMap((each) => each.way.within ?? []))
    : []
  const aside = routes.flatMap((each) => (each.way.isAside ? each.actor.name : []))
  return [
    way.steps === 0 ? 'The policy grants it outright.' : `${actor.name} needs ${effortSentence(way)}.`,
    way.advice,
    isAlternative && 'Its cheapest route is expected, and this one is not.',
    counts.size > 0 && (routes.length === 1 ? `Exposed as: ${actor.exposure}.` : `Among them: ${kinds}.`),
    within.length > 0 && `Found in ${inWords(within)}.`,
    way.isAside
      ? 'It takes the tests or examples, and is not in the install itself.'
      : aside.length > 0 && `Only with the tests or examples: ${inWords(aside)}.`,
  ]
    .filter(Boolean)
    .join(' ')
}
