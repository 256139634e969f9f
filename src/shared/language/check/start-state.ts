import type { Facts, Row } from '../../model/facts'
import { supersets, tableName, tableOf } from '../../model/lookup'
import type { Component, Table } from '../../model/model'
import { isBetween, numbersIn } from '../../model/numbers'
import { MOST_DIAGNOSTICS } from '../diagnostics'
import type { Cursor } from '../parse/cursor'
import { parseMember } from '../parse/expressions'
import { QUOTING_HINT } from '../parse/foreign'
import { parseAssignment, parseEntryAt } from '../parse/parse'
import { PlainEntries } from '../parse/plain-entries'
import type { ComponentSyntax, Expression, PlainRun, StateSyntax } from '../parse/syntax'
import type { Span } from '../span'
import type { Admission } from './admission'
import { StartRows } from './start-rows'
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

function isLoneName({ value, count }: PlainEntries): boolean {
  return value === 'none' && count === 1
}

/** Collects the start state from declarations and `state` blocks, and declares its names as elements. */
export class StartState {
  private readonly rows = new StartRows()

  constructor(
    private readonly symbols: Symbols,
    private readonly admission: Admission,
  ) {}

  read(declarations: readonly ComponentSyntax[], states: readonly StateSyntax[]): Map<Table, Facts> {
    const declared = declarations.flatMap(({ name, contents }) => (contents ? [{ target: name, value: contents }] : []))
    const stated = states.flatMap(({ assignments, runs }) =>
      [...assignments, ...runs].sort((a, b) => a.start - b.start),
    )
    const all = [...declared, ...stated].flatMap((each): Contents | PlainRun | [] =>
      'target' in each ? (this.resolve(each.target, each.value) ?? []) : each,
    )
    // Sets come first, because every other row is checked against them.
    for (const each of all) if ('component' in each && each.component.shape === 'set') this.readSet(each)
    for (const each of all) {
      if ('entries' in each) this.readAssignments(each)
      else this.readRows(each)
    }
    return this.rows.finish()
  }

  private readRows(contents: Contents): void {
    if (contents.component.shape === 'relation') this.readRelation(contents)
    else if (contents.component.shape !== 'set') this.readMap(contents)
  }

  private readAssignments(run: PlainRun): void {
    const accepts = (entry: PlainEntries): boolean => {
      const { tables = [] } = this.symbols.components.get(entry.component) ?? {}
      const named = entry.field === undefined ? tables : tables.filter(({ field }) => field === entry.field)
      return named.length > 0 && named[0]?.component.shape !== 'set' && this.rows.addPlain(named, entry)
    }
    for (const { target, value } of this.refusedIn(run, accepts, parseAssignment)) {
      const contents = this.resolve(target, value)
      if (contents) this.readRows(contents)
    }
  }

  /** Offers each entry of the run to `accepts`, and gives the syntax of those that it refuses. */
  private *refusedIn<Entry>(
    { source, entries, start, end }: PlainRun,
    accepts: (entry: PlainEntries) => boolean,
    rule: (cursor: Cursor) => Entry,
  ): Iterable<Entry> {
    const entry = new PlainEntries(source.text, entries, start)
    while (entry.end < end && entry.next()) {
      if (!accepts(entry) && this.symbols.diagnostics.length < MOST_DIAGNOSTICS)
        yield parseEntryAt(source, entry.start, rule)
    }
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

  /** Without the plain ones that `accepts` deals with. */
  private *members(value: Expression, accepts: (entry: PlainEntries) => boolean): Iterable<Expression> {
    if (value.kind !== 'collection') this.symbols.report(value, 'expected members in braces', 'write `{ … }`')
    for (const item of value.kind === 'collection' ? value.items : []) {
      if (item.kind === 'run') yield* this.refusedIn(item, accepts, parseMember)
      else yield item
    }
  }

  private readSet({ component, value }: Contents): void {
    const holders = supersets(component)
    if (value.kind === 'range') {
      for (const name of numbersIn(component)) this.addMember(name, holders, value)
      return
    }
    const accepts = (entry: PlainEntries): boolean => {
      const [name = ''] = entry.names
      if (!isLoneName(entry) || holders.some(({ numbers }) => numbers && !isBetween(name, numbers))) return false
      this.addMember(name, holders, value)
      return true
    }
    for (const member of this.members(value, accepts)) {
      if (member.kind !== 'name')
        this.symbols.report(member, `a member of \`${component.name}\` is a name`, 'put it in double quotes')
      else if (this.admission.offer(member, member.text, component, 'listing') !== false)
        this.addMember(member.text, holders, member)
    }
  }

  private addMember(name: string, holders: readonly Component[], span: Span): void {
    const { elements } = this.symbols
    const sets = elements.get(name) ?? []
    const joined = holders.filter((set) => !sets.includes(set))
    elements.set(name, [...sets, ...joined])
    this.rows.declare(name, elements.get(name) as Component[])
    for (const set of joined) {
      const { numbers } = set
      if (numbers && !isBetween(name, numbers)) {
        this.symbols.report(span, `\`${set.name}\` holds only the numbers ${numbers.low} to ${numbers.high}`)
      }
      this.rows.add(tableOf(set), [name])
    }
  }

  private readRelation({ component, value }: Contents): void {
    const table = tableOf(component)
    for (const member of this.members(value, (entry) => this.rows.addPlain([table], entry))) {
      const row = this.row(member, partsOf(member), table.columns, component)
      if (row) this.rows.add(table, row)
    }
  }

  private readMap({ component, call, tables, value }: Contents): void {
    const keySets = tableOf(component).columns.slice(0, -1)
    if (call || keySets.length === 0) {
      this.readEntry(tables, this.row(call ?? value, call?.args ?? [], keySets, component), value)
      return
    }
    for (const entry of this.members(value, (each) => this.rows.addPlain(tables, each))) {
      if (entry.kind !== 'entry') this.symbols.report(entry, 'expected `key -> value`')
      else this.readEntry(tables, this.row(entry.left, partsOf(entry.left), keySets, component), entry.right)
    }
  }

  private readEntry(tables: readonly Table[], key: Row | undefined, value: Expression): void {
    const first = tables[0] as Table
    const valueSets = tables.map(({ columns }) => columns.at(-1) as Component)
    if (first.component.shape === 'setMap') {
      const accepts = (entry: PlainEntries): boolean => {
        const [name = ''] = entry.names
        if (!isLoneName(entry) || !this.isMember(name, valueSets[0] as Component)) return false
        if (key) this.rows.add(first, key.concat(name))
        return true
      }
      for (const member of this.members(value, accepts)) {
        const name = this.element(member, valueSets[0] as Component)
        if (key && name !== undefined) this.rows.add(first, key.concat(name))
      }
      return
    }
    const names = this.row(value, partsOf(value), valueSets, first.component)
    if (!key || !names) return
    tables.forEach((table, field) => {
      const earlier = this.rows.assign(table, key, names[field] as string)
      if (earlier !== names[field]) {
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

  private isMember(name: string, set: Component): boolean {
    return this.symbols.elements.get(name)?.includes(set) === true
  }

  private element(expression: Expression, set: Component): string | undefined {
    if (expression.kind !== 'name') {
      const hint = expression.kind === 'sum' ? QUOTING_HINT : undefined
      return this.symbols.report(expression, `expected a member of \`${set.name}\``, hint)
    }
    if (this.isMember(expression.text, set)) return expression.text
    const taker = this.admission.offer(expression, expression.text, set)
    if (taker === false) return undefined
    if (taker === set) {
      this.addMember(expression.text, supersets(set), expression)
      return expression.text
    }
    const members = (): string[] => this.rows.membersOf(set)
    const message = `\`${expression.text}\` is not a member of \`${set.name}\``
    return this.symbols.reportUnknown(expression, message, members, `add it to \`${set.name}\``)
  }
}
