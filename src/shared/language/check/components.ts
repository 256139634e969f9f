import { DEEPEST_NESTING } from '../../api/limits'
import type { Component, Table } from '../../model/model'
import type { ComponentSyntax } from '../parse/syntax'
import type { Symbols, Writable } from './symbols'

function shapeOf({ kind, result }: ComponentSyntax): Component['shape'] {
  if (kind !== 'map') return kind
  return result?.kind === 'set' ? 'setMap' : 'function'
}

/** It stops just past the limit, so that a chain of any length is refused at once. */
function outerSets(set: Component): Component[] {
  const outer: Component[] = []
  for (let next = set.within; next && outer.length <= DEEPEST_NESTING; next = next.within) outer.push(next)
  return outer
}

/** Declares sets, relations and maps, in any order. */
export function declareComponents(symbols: Symbols, declarations: readonly ComponentSyntax[]): void {
  const declared = new Map<ComponentSyntax, Writable<Component>>()
  for (const syntax of declarations) {
    const { name, source, start, end } = syntax
    if (symbols.components.has(name.text)) {
      symbols.report(name, `\`${name.text}\` is declared twice`)
      continue
    }
    const component: Writable<Component> = {
      name: name.text,
      shape: shapeOf(syntax),
      category: syntax.category?.value,
      declared: syntax.declared?.value,
      dynamic: syntax.declared?.value === 'dynamic',
      tables: [],
      span: { source, start, end },
    }
    symbols.components.set(name.text, component)
    declared.set(syntax, component)
  }
  for (const [syntax, component] of declared) {
    const outer = syntax.within && symbols.set(syntax.within)
    if (syntax.within && outer && [outer, ...outerSets(outer)].includes(component)) {
      symbols.report(syntax.within, `\`${component.name}\` would lie within itself`)
    } else component.within = outer
    component.tables = tablesOf(symbols, syntax, component)
  }
  for (const [{ within }, component] of declared) {
    if (!within || outerSets(component).length <= DEEPEST_NESTING) continue
    symbols.report(within, `\`${component.name}\` lies more than ${DEEPEST_NESTING} levels deep`)
    component.within = undefined
  }
  for (const { name, tables } of declared.values()) {
    if (tables.length > 0) continue
    symbols.components.delete(name)
    symbols.broken.add(name)
  }
}

/** No tables where the declaration is faulty. */
function tablesOf(symbols: Symbols, syntax: ComponentSyntax, component: Component): Table[] {
  if (syntax.kind === 'set') return [{ component, columns: [component] }]
  const { result } = syntax
  const keys = syntax.columns.flatMap((name) => symbols.set(name) ?? [])
  const complete = keys.length === syntax.columns.length
  if (!result) return complete ? [{ component, columns: keys }] : []
  if (result.kind !== 'record') {
    const value = symbols.set(result.set)
    return complete && value ? [{ component, columns: [...keys, value] }] : []
  }
  const fields = symbols.bind(result.fields, []).variables
  if (!complete || fields.length < result.fields.length) return []
  return fields.map(({ name, set }) => ({ component, field: name, columns: [...keys, set] }))
}
