import { FactList, type Facts, type Row, rowKey } from '../../model/facts'
import { supersets, tableName, tableOf } from '../../model/lookup'
import type { Component, Table } from '../../model/model'
import { isBetween, numbersIn } from '../../model/numbers'
import { QUOTING_HINT } from '../parse/foreign'
import type { Assignment, ComponentSyntax, Expression } from '../parse/syntax'
import type { Span } from '../span'
import { plural, type Symbols } from './symbols'

interface Contents {
  readonly component: Component
  /** Absent where the whole component is given. */
  readonly call?: Expression & { kind: 'call' }
  readonly tables: readonly Table[]
  readonly value: Expression
}

function partsOf(expression: Expression): readonly Expression[] {
  return expression.kind === 'tuple' ? expression.items : [expression]
}

/** Collects the start state from declarations and `state` blocks, and declares its names as elements. */
export class StartState {
  private readonly rows = new Map<Table, Row[]>()
  private readonly values = new Map<Table, Map<string, string>>()

  constructor(private readonly symbols: Symbols) {}

  read(declarations: readonly ComponentSyntax[], assignments: readonly Assignment[]): Map<Table, Facts> {
    const declared = declarations.flatMap(({ name, contents }) => (contents ? [{ target: name, value: contents }] : []))
    const all = [...declared, ...assignments].flatMap(({ target, value }) => this.resolve(target, value) ?? [])
    // Sets come first, because every other row is checked against them.
    for (const contents of all) if (contents.component.shape === 'set') this.readSet(contents)
    for (const contents of all) {
      if (contents.component.shape === 'relation') this.readRelation(contents)
      else if (contents.component.shape !== 'set') this.readMap(contents)
    }
    return new Map([...this.rows].map(([table, rows]) => [table, new FactList(rows)]))
  }

  private resolve(target: Expression, value: Expression): Contents | undefined {
    const base = target.kind === 'field' ? target.record : target
    if (base.kind !== 'name' && base.kind !== 'call') {
      return this.symbols.report(target, 'expected a set, a relation or a map here')
    }
    const call = base.kind === 'call' ? base : undefined
    const component = this.symbols.component(base.kind === 'call' ? base.callee : base, 'set, relation or map')
    if (!component) return undefined
    if (call && (component.shape === 'set' || component.shape === 'relation')) {
      return this.symbols.report(target, `\`${component.name}\` is not a map`, `write \`${component.name} = { … }\``)
    }
    if (target.kind !== 'field') return { component, call, tables: component.tables, value }
    const table = this.symbols.field(component, target.field)
    return table && { component, call, tables: [table], value }
  }

  private members(value: Expression): readonly Expression[] {
    if (value.kind === 'collection') return value.items
    this.symbols.report(value, 'expected members in braces', 'write `{ … }`')
    return []
  }

  private add(table: Table, row: Row): void {
    const rows = this.rows.get(table)
    if (rows) rows.push(row)
    else this.rows.set(table, [row])
  }

  private readSet({ component, value }: Contents): void {
    const holders = supersets(component)
    if (value.kind === 'range') {
      for (const name of numbersIn(component)) this.addMember(name, holders, value)
      return
    }
    for (const member of this.members(value)) {
      if (member.kind === 'name') this.addMember(member.text, holders, member)
      else this.symbols.report(member, `a member of \`${component.name}\` is a name`, 'put it in double quotes')
    }
  }

  private addMember(name: string, holders: readonly Component[], span: Span): void {
    const { elements } = this.symbols
    const sets = elements.get(name) ?? []
    const joined = holders.filter((set) => !sets.includes(set))
    for (const set of joined) {
      const { numbers } = set
      if (numbers && !isBetween(name, numbers)) {
        this.symbols.report(span, `\`${set.name}\` holds only the numbers ${numbers.low} to ${numbers.high}`)
      }
      this.add(tableOf(set), [name])
    }
    elements.set(name, [...sets, ...joined])
  }

  private readRelation({ component, value }: Contents): void {
    const table = tableOf(component)
    for (const member of this.members(value)) {
      const row = this.row(member, partsOf(member), table.columns, component)
      if (row) this.add(table, row)
    }
  }

  private readMap({ component, call, tables, value }: Contents): void {
    const keySets = tableOf(component).columns.slice(0, -1)
    if (call || keySets.length === 0) {
      this.readEntry(tables, this.row(call ?? value, call?.args ?? [], keySets, component), value)
      return
    }
    for (const entry of this.members(value)) {
      if (entry.kind !== 'entry') this.symbols.report(entry, 'expected `key -> value`')
      else this.readEntry(tables, this.row(entry.left, partsOf(entry.left), keySets, component), entry.right)
    }
  }

  private readEntry(tables: readonly Table[], key: Row | undefined, value: Expression): void {
    const first = tables[0] as Table
    const valueSets = tables.map(({ columns }) => columns.at(-1) as Component)
    if (first.component.shape === 'setMap') {
      for (const member of this.members(value)) {
        const name = this.element(member, valueSets[0] as Component)
        if (key && name !== undefined) this.add(first, key.concat(name))
      }
      return
    }
    const names = this.row(value, partsOf(value), valueSets, first.component)
    if (!key || !names) return
    tables.forEach((table, field) => {
      const given = this.values.get(table) ?? new Map<string, string>()
      this.values.set(table, given)
      const name = names[field] as string
      const earlier = given.get(rowKey(key))
      if (earlier === undefined) {
        given.set(rowKey(key), name)
        this.add(table, key.concat(name))
      } else if (earlier !== name) {
        this.symbols.report(value, `\`${tableName(table)}\` already has the value \`${earlier}\` here`)
      }
    })
  }

  private row(
    whole: Expression,
    parts: readonly Expression[],
    sets: readonly Component[],
    of: Component,
  ): Row | undefined {
    if (parts.length !== sets.length) {
      const wanted = `${plural(sets.length, 'name')} here (${sets.map(({ name }) => name).join(', ')})`
      return this.symbols.report(whole, `\`${of.name}\` takes ${wanted}, not ${parts.length}`)
    }
    const row = parts.map((part, column) => this.element(part, sets[column] as Component))
    return row.includes(undefined) ? undefined : (row as string[])
  }

  private element(expression: Expression, set: Component): string | undefined {
    if (expression.kind !== 'name') {
      const hint = expression.kind === 'sum' ? QUOTING_HINT : undefined
      return this.symbols.report(expression, `expected a member of \`${set.name}\``, hint)
    }
    if (this.symbols.elements.get(expression.text)?.includes(set)) return expression.text
    const members = (): string[] => (this.rows.get(tableOf(set)) ?? []).flat()
    const message = `\`${expression.text}\` is not a member of \`${set.name}\``
    return this.symbols.reportUnknown(expression, message, members, `add it to \`${set.name}\``)
  }
}
