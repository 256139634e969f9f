import type { Table } from '../../../shared/model/model'
import { ANY, type Atom, type Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import { matches, sameRow } from '../core/row-map'
import { type Clock, GrowingRelation } from './tables'

/** For each column: nothing where its value is stored, or else the sets of which any common member fits. */
export type Wildcards = readonly (readonly Relation[] | undefined)[]

/** What effects of one shape have added or removed. "Give anything to anyone" is one row here, not millions. */
export interface Target {
  readonly wildcards: Wildcards
  /** Has the stored columns only. */
  readonly rows: GrowingRelation
}

export const storedPart = <Item>(row: readonly Item[], wildcards: Wildcards): Item[] =>
  row.filter((_, column) => !wildcards[column])

/**
 * Two bounds on a dynamic relation, over all reachable states. Its `adders` say which facts may ever hold.
 * As a relation, it has the facts that always hold: those of the start state, or given to an entity at its
 * creation, that nothing removes.
 */
export class Bounds implements Relation {
  readonly aspect = 'current'
  readonly dynamic = true
  readonly table: Table
  /** The start state's rows, and those that were added one by one. */
  readonly possible: GrowingRelation
  readonly adders: Target[]
  readonly removers: Target[] = []
  /** When some rows last stopped being given at every creation. */
  changedIn = 0
  private readonly innate = new Map<Atom, { readonly row: Row }[]>()

  constructor(
    possibleAtStart: Relation,
    private readonly start: Relation,
    private readonly clock: Clock,
    private readonly mayBeIn: (set: Relation, atom: Atom) => boolean,
  ) {
    this.table = start.table
    this.possible = new GrowingRelation(clock, possibleAtStart)
    this.adders = [{ wildcards: [], rows: this.possible }]
  }

  target(wildcards: Wildcards, positive: boolean): Target {
    const targets = positive ? this.adders : this.removers
    const isAlike = (target: Target): boolean =>
      wildcards.every((sets, column) => {
        const others = target.wildcards[column]
        return sets && others
          ? sets.length === others.length && sets.every((set) => others.includes(set))
          : sets === others
      })
    const known = targets.find(isAlike)
    if (known) return known
    const target = { wildcards, rows: new GrowingRelation(this.clock) }
    targets.push(target)
    return target
  }

  covers({ wildcards, rows }: Target, row: Row): boolean {
    return (
      rows.has(storedPart(row, wildcards)) &&
      wildcards.every((sets = [], column) => sets.every((set) => this.mayBeIn(set, row[column] as Atom)))
    )
  }

  /** Of the rows that the entity is created with, only those that each of its creations gives are kept. */
  noteCreation(entity: Atom, rows: readonly Row[]): void {
    const known = this.innate.get(entity)
    const kept = known?.filter(({ row }) => rows.some((other) => sameRow(other, row))) ?? rows.map((row) => ({ row }))
    if (known && kept.length < known.length) this.changedIn = this.clock.round + 1
    this.innate.set(entity, kept)
  }

  has(row: Row): boolean {
    return this.isGiven(row) && !this.isRemovable(row)
  }

  /** Whether the row holds until something removes it. */
  isGiven(row: Row): boolean {
    return this.start.has(row) || this.innateRows(row).length > 0
  }

  match(pattern: Row): readonly { readonly row: Row }[] {
    const innate = this.innateRows(pattern)
    const rows = innate.length > 0 ? innate : this.start.match(pattern)
    return this.removers.length > 0 ? rows.filter(({ row }) => !this.isRemovable(row)) : rows
  }

  count(pattern: Row): number {
    return this.innateRows(pattern).length + this.start.count(pattern)
  }

  private isRemovable(row: Row): boolean {
    return this.removers.some((target) => this.covers(target, row))
  }

  /** Only for an entity that the pattern names: it is not certain that any other has been created. */
  private innateRows(pattern: Row): readonly { readonly row: Row }[] {
    if (this.innate.size === 0) return []
    return pattern.flatMap((atom) =>
      atom === ANY ? [] : (this.innate.get(atom) ?? []).filter(({ row }) => matches(row, pattern)),
    )
  }
}
