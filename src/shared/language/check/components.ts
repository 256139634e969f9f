import { DEEPEST_NESTING, MOST_NUMBERS } from '../../api/limits'
import type { Component, Table } from '../../model/model'
import { numberOf } from '../../model/numbers'
import type { ComponentSyntax } from '../parse/syntax'
import type { Symbols, Writable } from './symbols'

function shapeOf({ kind, result }: ComponentSyntax): Component['shape'] {
  if (kind !== 'map') return kind
  return result?.kind === 'set' ? 'setMap' : 'function'
}

function numbersOf(symbols: Symbols, { contents, declared }: ComponentSyntax): Component['numbers'] {
  if (contents?.kind !== 'range') return undefined
  if (declared?.value === 'dynamic')
    symbols.report(declared, 'a set of numbers is static', 'let a `set … within` it change')
  const [low, high] = [contents.low, contents.high].map(
    (end) => numberOf(end.text) ?? symbols.report(end, 'expected a whole number, without a leading zero'),
  )
  if (low === undefined || high === undefined) return { low: 0, high: 0 }
  if (high < low) symbols.report(contents, 'this range is empty', `write \`${high}..${low}\``)
  else if (high - low >= MOST_NUMBERS) symbols.report(contents, `this range has more than ${MOST_NUMBERS} numbers`)
  else return { low, high }
  return { low, high: low }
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
    const numbers = numbersOf(symbols, syntax)
    const component: Writable<Component> = {
      name: name.text,
      shape: shapeOf(syntax),
      category: syntax.category?.value,
      declared: numbers ? 'static' : syntax.declared?.value,
      ...(numbers && { numbers }),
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
