import type { Table } from '../../../shared/model/model'
import type { Binding } from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import { RowIndex } from '../core/row-index'
import { RowMap } from '../core/row-map'

type Rows = readonly { readonly row: Row }[]

/** The table of a relation that is no part of the model. */
export const AUXILIARY: Table = {
  component: { name: 'auxiliary', shape: 'relation', dynamic: true, tables: [] },
  columns: [],
}

/** A row, and how it was first derived. */
export interface Derived {
  readonly row: Row
  readonly round: number
  /** The number of the rule, and the values of its variables. */
  readonly rule: number
  readonly binding: Binding
}

export interface Clock {
  /** The last round that has ended. */
  round: number
  /** Later rows are hidden, so that a derivation can be traced through what was known at its time. */
  horizon: number
}

/** Rows that are only ever added, on top of those of the start state. A row is seen once its round has ended. */
export class GrowingRelation implements Relation {
  readonly aspect = 'current'
  readonly dynamic = true
  readonly table: Table
  /** The rows of the round in which it last grew. */
  readonly latest = new Delta()
  changedIn = 0
  private readonly derived = new RowMap<Derived>()
  private readonly ended: Derived[] = []
  private pending: Derived[] = []
  private readonly index = new RowIndex<Derived>(() => this.ended)

  constructor(
    private readonly clock: Clock,
    private readonly start?: Relation,
  ) {
    this.table = start?.table ?? AUXILIARY
  }

  /** Rows of the running round count too. */
  isKnown(row: Row): boolean {
    return this.derived.get(row) !== undefined || this.start?.has(row) === true
  }

  derivationOf(row: Row): Derived | undefined {
    const derived = this.derived.get(row)
    return derived && derived.round <= this.clock.horizon ? derived : undefined
  }

  add(derived: Derived): void {
    this.pending.push(this.derived.add(derived))
  }

  /** Gives the rows that are new. */
  endRound(): Rows {
    const { pending } = this
    for (const derived of pending) {
      this.ended.push(derived)
      this.index.add(derived)
    }
    this.latest.replace(pending)
    this.pending = []
    this.changedIn = this.clock.round
    return pending
  }

  has(row: Row): boolean {
    return this.derivationOf(row) !== undefined || this.start?.has(row) === true
  }

  match(pattern: Row): Rows {
    if (this.ended.length === 0) return this.start?.match(pattern) ?? []
    if (!pattern.includes(ANY)) return this.has(pattern) ? [{ row: pattern }] : []
    const { horizon } = this.clock
    const all = this.index.match(pattern)
    const derived = horizon >= this.changedIn ? all : all.filter(({ round }) => round <= horizon)
    const given = this.start?.match(pattern) ?? []
    return given.length > 0 && derived.length > 0 ? [...given, ...derived] : derived.length > 0 ? derived : given
  }

  count(pattern: Row): number {
    return (this.start?.count(pattern) ?? 0) + (this.ended.length > 0 ? this.index.match(pattern).length : 0)
  }
}

/** What is new in a relation: semi-naive evaluation joins only this with the rest. */
class Delta implements Relation {
  readonly table = AUXILIARY
  readonly aspect = 'current'
  readonly dynamic = true
  private index = new RowIndex<Derived>(() => [])

  replace(rows: readonly Derived[]): void {
    this.index = new RowIndex(() => rows)
  }

  has(row: Row): boolean {
    return this.count(row) > 0
  }

  match(pattern: Row): Rows {
    return this.index.match(pattern)
  }

  count(pattern: Row): number {
    return this.match(pattern).length
  }
}

/** A relation that can be asked about a row, but not listed. */
export function testOnly(has: (row: Row) => boolean): Relation {
  return {
    table: AUXILIARY,
    aspect: 'current',
    dynamic: false,
    has,
    match: (row) => (has(row) ? [{ row }] : []),
    count: (row) => (row.includes(ANY) ? Number.POSITIVE_INFINITY : Number(has(row))),
  }
}
