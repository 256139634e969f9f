import { resolveAll } from '../compile/conditions'
import { ANY } from '../core/atoms'
import { sameRow } from '../core/row-map'
import type { Ground } from './predicate'
import type { Application, Route } from './route'

/** A step that needs no other before it. */
export interface Opening {
  /** The step comes last, after the free rules that it builds on. */
  readonly applications: Route
  readonly gives: readonly Ground[]
}

function isAmong(facts: readonly Ground[], { predicate, row }: Ground): boolean {
  return facts.some((fact) => fact.predicate === predicate && sameRow(fact.row, row))
}

/** The steps of a route that could be its first. */
export function openingsOf(route: Route): Opening[] {
  const later: Ground[] = []
  const free: Application[] = []
  const openings: Opening[] = []
  for (const application of route) {
    const { rule, binding, premises, supplies } = application
    const isEarly = !premises.some((premise) => isAmong(later, premise))
    if (rule.step || !isEarly) later.push(...supplies)
    else free.push(application)
    if (!rule.step || !isEarly) continue
    const heads = rule.heads.map(({ predicate, args }) => ({ predicate, row: resolveAll(args, binding) }))
    openings.push({ applications: [...free, application], gives: heads.filter(({ row }) => !row.includes(ANY)) })
  }
  return openings
}

/** An opening, and then a route that starts with what it gives. */
export function continued(applications: Route, gives: readonly Ground[], rest: Route): Route {
  const supplies = gives.filter((fact) => rest.some(({ premises }) => isAmong(premises, fact)))
  return [...applications.slice(0, -1), { ...(applications.at(-1) as Application), supplies }, ...rest]
}
