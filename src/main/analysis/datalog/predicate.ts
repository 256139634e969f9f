import type { Table } from '../../../shared/model/model'
import { ANY, type Atom, type Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import { mix, RowMap } from '../core/row-map'
import type { Rule } from './rule'
import type { Rows, StaticRelation } from './static-relation'

/** A derived fact. It may be non-ground: `ANY` in its row stands for every value that its partition admits there. */
export interface Tuple {
  readonly row: Row
  readonly partition: Partition
  /** Tuples are numbered as they are derived, which is in order of cost. */
  readonly id: number
  readonly cost: number
  /** The rule that first gave it. Absent for a fact that was given. */
  readonly rule: Rule | undefined
  /** The rule's premises are among the tuples up to this one. */
  readonly horizon: number
}

/** For each column: nothing where the value is stored, or else the static sets whose every common member fits. */
export type Wildcards = readonly (readonly Relation[] | undefined)[]

export interface Ground {
  readonly predicate: Predicate
  readonly row: Row
}

const NO_TUPLES: readonly Tuple[] = []

const FIRST_SLOTS = 8

/** Finds a partition's tuples by some columns. It catches up when it is asked, so an index that a run never uses is free. */
export class Index {
  /** A hash table of buckets. The first tuple of each serves as its key. */
  private slots: (Tuple[] | undefined)[] = new Array(FIRST_SLOTS).fill(undefined)
  private buckets = 0
  private indexed = 0

  constructor(
    private readonly partition: Partition,
    private readonly columns: readonly number[],
  ) {}

  /** The tuples that agree with the pattern in those columns, the oldest first. The list is live. */
  find(pattern: Row): readonly Tuple[] {
    const { tuples } = this.partition
    if (tuples.length === 0 || this.columns.length === 0) return tuples
    while (this.indexed < tuples.length) this.add(tuples[this.indexed++] as Tuple)
    return this.slots[this.slotFor(pattern)] ?? NO_TUPLES
  }

  clear(): void {
    if (this.indexed > 0) this.slots = new Array(FIRST_SLOTS).fill(undefined)
    this.indexed = this.buckets = 0
  }

  private add(tuple: Tuple): void {
    const old = this.slots
    const slot = this.slotFor(tuple.row)
    if (old[slot]?.push(tuple)) return
    old[slot] = [tuple]
    if (++this.buckets * 2 <= old.length) return
    this.slots = new Array(old.length * 4).fill(undefined)
    for (const bucket of old) if (bucket) this.slots[this.slotFor((bucket[0] as Tuple).row)] = bucket
  }

  private slotFor(row: Row): number {
    const { slots, columns } = this
    const mask = slots.length - 1
    let hash = 1
    for (let at = 0; at < columns.length; at++) hash = mix(hash, row[columns[at] as number] as number)
    probing: for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const key = slots[slot]?.[0]?.row
      for (let at = 0; key && at < columns.length; at++)
        if (key[columns[at] as number] !== row[columns[at] as number]) continue probing
      return slot
    }
  }
}

/** The tuples of a predicate that have the same wildcards. */
export class Partition {
  tuples: Tuple[] = []
  private byRow = new RowMap<Tuple>()
  private readonly indexes = new Map<string, Index>()
  private readonly key: number[] = []
  private widened?: Partition
  private readonly member = [ANY]

  constructor(
    readonly predicate: Predicate,
    readonly wildcards: Wildcards,
  ) {}

  /** The partition that has wildcards in a definition's guarded columns too. */
  get pooled(): Partition {
    const { predicate, wildcards } = this
    this.widened ??= predicate.partitionFor(
      predicate.guards.map((sets, column) => (sets.length > 0 ? [] : wildcards[column])),
    )
    return this.widened
  }

  indexOn(columns: readonly number[]): Index {
    const index = this.indexes.get(`${columns}`) ?? new Index(this, columns)
    this.indexes.set(`${columns}`, index)
    return index
  }

  add(tuple: Tuple): void {
    this.tuples.push(this.byRow.add(tuple))
  }

  /** Its tuple that stands for all that the row does. `theirs` says what the gaps in the row stand for. */
  covering(row: Row, theirs?: Wildcards): Tuple | undefined {
    const { key, wildcards, member } = this
    if (this.tuples.length === 0) return undefined
    for (let column = 0; column < row.length; column++) {
      const atom = row[column] as Atom
      const sets = wildcards[column]
      if (!sets && atom === ANY) return undefined
      key[column] = sets ? ANY : atom
      if (!sets) continue
      member[0] = atom
      for (const set of sets) if (!(atom === ANY ? theirs?.[column]?.includes(set) : set.has(member))) return undefined
    }
    return this.byRow.get(key)
  }

  clear(): void {
    if (this.tuples.length === 0) return
    this.tuples = []
    this.byRow = new RowMap()
    for (const index of this.indexes.values()) index.clear()
  }
}

/** What a predicate's rows are: those of a table of the model, those taken out of one, or the program's own. */
export type PredicateKind = 'table' | 'removed' | 'definition' | 'auxiliary'

/** A relation that grows during a run, on top of its rows in the start state. Only a `Join` can read it. */
export class Predicate implements Relation {
  readonly aspect = 'current'
  readonly dynamic = true
  /** The first has no wildcards. */
  readonly partitions: Partition[] = [new Partition(this, [])]
  /** For each column of a definition, the sets that a stored value is known to be in. */
  guards: readonly (readonly Predicate[])[] = []
  /** For a predicate that is derived on demand: derives the tuples that fit the pattern. */
  demand?: (pattern: Row, isAboutOneActor: boolean) => void
  /** Whether that has been done, for this pattern or a more general one. */
  isDemanded?: (pattern: Row) => boolean

  constructor(
    readonly kind: PredicateKind,
    readonly table: Table,
    /** Absent where it starts empty. */
    readonly start?: StaticRelation,
  ) {}

  partitionFor(wildcards: Wildcards): Partition {
    const isAlike = (partition: Partition): boolean =>
      wildcards.every((sets, column) => {
        const others = partition.wildcards[column]
        return sets && others
          ? sets.length === others.length && sets.every((set) => others.includes(set))
          : sets === others
      })
    const known = this.partitions.find(isAlike)
    if (known) return known
    this.partitions.push(new Partition(this, wildcards))
    return this.partitions.at(-1) as Partition
  }

  /** The oldest tuple that stands for the row. */
  covering(row: Row): Tuple | undefined {
    let oldest: Tuple | undefined
    for (const partition of this.partitions) {
      const tuple = partition.covering(row)
      if (tuple && (!oldest || tuple.id < oldest.id)) oldest = tuple
    }
    return oldest
  }

  has(row: Row, wildcards?: Wildcards): boolean {
    for (const partition of this.partitions) if (partition.covering(row, wildcards)) return true
    return this.start !== undefined && !row.includes(ANY) && this.start.has(row)
  }

  match(): Rows {
    throw new Error(`The rows of ${this.table.component.name} are read by a join`)
  }

  count(): number {
    return Number.POSITIVE_INFINITY
  }

  clear(): void {
    for (const partition of this.partitions) partition.clear()
  }
}

/** The ground rows that a tuple stands for. */
export function rowsOf({ row, partition }: Tuple): Row[] {
  return row.reduce<Row[]>(
    (rows, atom, column) => {
      const [first, ...others] = partition.wildcards[column] ?? []
      const members = first?.match([ANY]).filter((each) => others.every((set) => set.has(each.row))) ?? []
      const atoms = atom === ANY ? members.map((each) => each.row[0] as Atom) : [atom]
      return rows.flatMap((before) => atoms.map((each) => [...before, each]))
    },
    [[]],
  )
}
