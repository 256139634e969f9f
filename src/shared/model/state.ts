import { type Facts, fits, NO_FACTS, type Pattern, type Row, rowKey } from './facts'
import { tableOf } from './lookup'
import type { Component, Fact, Model, Table } from './model'

type Overrides = ReadonlyMap<string, Row | undefined>

/** A function has one place for each list of arguments; any other table has one for each row. */
export function placeOf({ table, row }: Fact): string {
  return rowKey(table.component.shape === 'function' ? row.slice(0, -1) : row)
}

/** A protection state q. It never changes: it is the start state, and what has been overridden since. */
export class State {
  private readonly memberLists = new Map<Component, readonly string[]>()
  readonly initial: State

  private constructor(
    readonly model: Model,
    private readonly overrides: ReadonlyMap<Table, Overrides>,
    /** Every name that `new` has taken. */
    readonly created: ReadonlySet<string>,
    initial?: State,
  ) {
    this.initial = initial ?? this
  }

  static start(model: Model): State {
    return new State(model, new Map(), new Set())
  }

  has(table: Table, row: Row): boolean {
    if (table.component.shape === 'function') return this.value(table, row.slice(0, -1)) === row.at(-1)
    const overrides = this.overrides.get(table)
    const key = overrides ? rowKey(row) : ''
    return overrides?.has(key) ? overrides.get(key) !== undefined : this.startFacts(table).has(row)
  }

  value(table: Table, args: Row): string | undefined {
    const overrides = this.overrides.get(table)
    if (overrides?.has(rowKey(args))) return overrides.get(rowKey(args))?.at(-1)
    const [row] = this.startFacts(table).match([...args, undefined])
    return row?.at(-1)
  }

  rows(table: Table): Row[] {
    return this.match(
      table,
      table.columns.map(() => undefined),
    )
  }

  match(table: Table, pattern: Pattern): Row[] {
    if (!pattern.includes(undefined)) return this.has(table, pattern as Row) ? [pattern as Row] : []
    const start = [...this.startFacts(table).match(pattern)]
    const overrides = this.overrides.get(table)
    if (!overrides) return start
    const added = [...overrides.values()].filter((row): row is Row => row !== undefined && fits(row, pattern))
    return [...start.filter((row) => !overrides.has(placeOf({ table, row }))), ...added]
  }

  /** Roughly how many rows `match` would give, or `Infinity` where it cannot list them. */
  estimate(table: Table, pattern: Pattern): number {
    if (!pattern.includes(undefined)) return 1
    return this.startFacts(table).estimate(pattern) + (this.overrides.get(table)?.size ?? 0)
  }

  members(set: Component): readonly string[] {
    if (this !== this.initial && !this.overrides.has(tableOf(set))) return this.initial.members(set)
    const members = this.memberLists.get(set) ?? this.rows(tableOf(set)).map(([name]) => name as string)
    this.memberLists.set(set, members)
    return members
  }

  /** The facts that hold either here or in the start state, but not in both. */
  differences(): Fact[] {
    return [...this.overrides.keys()].flatMap((table) =>
      [...this.rows(table), ...this.initial.rows(table)]
        .filter((row) => this.has(table, row) !== this.initial.has(table, row))
        .map((row) => ({ table, row })),
    )
  }

  /** Whether the name has ever been in use, so that `new` may not take it. */
  isUsed(name: string): boolean {
    const inStartSet = (set: Component): boolean => set.shape === 'set' && this.initial.has(tableOf(set), [name])
    return this.created.has(name) || this.model.components.some(inStartSet)
  }

  /** The next state. Removals come before additions. */
  after(removed: readonly Fact[], added: readonly Fact[], created: readonly string[]): State {
    const copies = new Map<Table, Map<string, Row | undefined>>()
    const override = (fact: Fact, row: Row | undefined): void => {
      const copy = copies.get(fact.table) ?? new Map(this.overrides.get(fact.table))
      copies.set(fact.table, copy.set(placeOf(fact), row))
    }
    for (const fact of removed) override(fact, undefined)
    for (const fact of added) override(fact, fact.row)
    const names = created.length > 0 ? new Set([...this.created, ...created]) : this.created
    return new State(this.model, new Map([...this.overrides, ...copies]), names, this.initial)
  }

  private startFacts(table: Table): Facts {
    return this.model.start.get(table) ?? NO_FACTS
  }
}
