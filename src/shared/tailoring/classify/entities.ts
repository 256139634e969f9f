import { tableOf } from '../../model/lookup'
import type { Component, Table } from '../../model/model'
import { outermost, setOf, type Usage } from '../usage/usage'
import { code, namesOf } from '../words'

/** The column that holds the label or right. A relation does not say, so its use decides. */
export function valueColumn(table: Table, usage: Usage): number {
  const last = table.columns.length - 1
  if (table.component.shape !== 'relation') return last
  const score = (set: Component, column: number): number =>
    (set.category === 'ES' || set.dynamic ? 0 : 8) +
    (set.category === 'AR' ? 4 : 0) +
    (set.category === 'LS' ? 2 : 0) +
    (usage.hasConstants(table, column) ? 1 : 0)
  const scores = table.columns.map(score)
  return scores.lastIndexOf(Math.max(...scores))
}

export function splitColumns(table: Table, usage: Usage): { keys: Component[]; value: Component } {
  const column = valueColumn(table, usage)
  return { keys: table.columns.toSpliced(column, 1), value: table.columns[column] as Component }
}

/** The sets whose use shows them to hold entities, each with the reason. */
export function findEntitySets(usage: Usage): Map<Component, string> {
  const { components } = usage.model
  const sets = components.filter(({ shape }) => shape === 'set')
  const tables = components
    .flatMap((component) => (component.shape === 'set' ? [] : component.tables))
    .map((table) => ({ component: table.component, ...splitColumns(table, usage) }))
  const attached = new Set(
    tables.flatMap(({ keys, value }) =>
      keys.some((key) => outermost(key) === outermost(value)) ? [] : outermost(value),
    ),
  )
  const found = new Map<Component, string>()
  const holdsEntities = (set: Component): boolean => (set.category ? set.category === 'ES' : found.has(set))
  const note = (reasonFor: (set: Component) => string | undefined): void => {
    for (const set of sets) {
      const reason = found.get(set) ?? reasonFor(set)
      if (reason) found.set(set, reason)
    }
  }

  note((set) => {
    const creators = usage.writersOf(tableOf(set)).filter(({ write }) => write.kind === 'create')
    const destroyers = usage.destroyersOf(set)
    if (creators.length > 0) return `Its members are created by ${namesOf(creators.map(({ command }) => command))}.`
    return destroyers.length > 0 ? `Its members are destroyed by ${namesOf(destroyers)}.` : undefined
  })
  note((set) => {
    if (attached.has(outermost(set))) return undefined
    const about = tables.find(
      ({ component, keys, value }) => keys.includes(set) && (value !== set || component.dynamic),
    )
    return about && `${code(about.component.name)} says something about its members, and they label nothing else.`
  })
  note((set) => {
    const isGiven = tables.some(
      ({ component, keys, value }) => value === set && !keys.includes(set) && component.shape !== 'function',
    )
    const graph = tables.find(({ component, keys, value }) => component.dynamic && value === set && keys.includes(set))
    return graph && !isGiven
      ? `${code(graph.component.name)} links its members with each other, and changes.`
      : undefined
  })
  // As users are in RBAC with sessions: a session's owner, but also given roles, on which further rules hang.
  note((set) => {
    const isRuledOn = (labels: Component): boolean => tables.some(({ keys }) => keys.includes(labels))
    const isOnlyOwner = tables.every(({ component, value }) => value !== set || component.shape === 'function')
    const assignment = tables.find(
      ({ component, keys, value }) =>
        component.dynamic && keys.length === 1 && keys[0] === set && value !== set && isRuledOn(value),
    )
    return isOnlyOwner && assignment
      ? `Its members have changing labels of their own, in ${code(assignment.component.name)}.`
      : undefined
  })
  note((set) => {
    const matrix = tables.find(
      ({ keys }) => keys.includes(set) && keys.some((key) => key !== set && holdsEntities(key)),
    )
    return matrix && `${code(matrix.component.name)} pairs its members directly with other entities.`
  })
  note((set) => {
    const relative = sets.find((other) => other !== set && outermost(other) === outermost(set) && holdsEntities(other))
    if (relative) return `It shares its members with the entity set ${code(relative.name)}.`
    const sources = usage.writersOf(tableOf(set)).flatMap(({ write }) => write.row.flatMap((term) => setOf(term) ?? []))
    const source = sources.find((other) => other !== set && holdsEntities(other))
    return source && `Members of the entity set ${code(source.name)} join or leave it.`
  })
  return found
}
