import { tableOf } from '../../../shared/model/lookup'
import { mentionsOf } from '../compile/mentions'
import { ANY, type Atom, type Row } from '../core/atoms'
import type { Budget } from '../core/budget'
import { type Relation, ViewRelation } from '../core/relations'
import { RowMap } from '../core/row-map'
import { Partition } from './partition'
import type { Program } from './program'
import { ListedRelation, type StartState } from './start-state'

const isListable = (relation: Relation): boolean => !(relation instanceof ViewRelation) || relation.aspect === 'closure'

const rowsOf = (relation: Relation): readonly { readonly row: Row }[] =>
  relation.match(relation.table.columns.map(() => ANY))

/** A table of millions of rows uses up the turn before it is unpacked. A closure's size is known only afterwards. */
function countedRowsOf(relation: Relation, budget: Budget): readonly { readonly row: Row }[] {
  const isClosure = relation instanceof ViewRelation
  if (!isClosure) budget.tick(relation.count(relation.table.columns.map(() => ANY)) >> 2)
  const rows = rowsOf(relation)
  if (isClosure) budget.tick(rows.length >> 2)
  return rows
}

/**
 * Entities that are in the same sets begin in one class, if there are at least `fewest` of them. Those that a
 * condition or an effect names stay alone, and so do those of a computed table, which is then read as it is.
 */
export function partitionBySets({ task, operators, goal }: Program, fewest: number): Partition {
  const { store, model, budget } = task
  const { relations, constants } = mentionsOf(goal ? [goal, ...operators] : operators)
  const membersOf = (set: Relation): Atom[] => rowsOf(set).map(({ row }) => row[0] as Atom)
  const sets = model.components.filter(({ shape }) => shape === 'set').map((set) => store.relation(tableOf(set)))
  const members = sets.map(membersOf)
  const entities = [...new Set(members.flat())]
  budget.tick(entities.length)
  const partition = new Partition(entities)
  for (const each of members) partition.separate(each)
  partition.isolate(constants)
  for (const { table } of [...relations].filter((relation) => !isListable(relation)))
    for (const set of table.columns) partition.isolate(membersOf(store.relation(tableOf(set))))
  partition.isolate(entities.filter((atom) => partition.sizeOf(atom) < fewest))
  return partition
}

/** A row of representatives, and the rows of the start state that it stands for. */
interface Image {
  readonly row: Row
  readonly originals: Row[]
}

/**
 * The start state with each class of a partition merged into its representative (canonical abstraction, as in TVLA).
 * Any real run maps to a run on representatives in which every condition is possible, so what saturation cannot
 * derive here never happens. The partition must not be split while this is in use.
 */
export class Quotient implements StartState {
  private readonly images = new Map<Relation, { possible: ListedRelation<Image>; certain: ListedRelation<Image> }>()

  constructor(
    private readonly partition: Partition,
    private readonly budget: Budget,
  ) {}

  readonly isSummary = (atom: Atom): boolean => this.partition.sizeOf(atom) > 1

  possible(relation: Relation): Relation {
    return isListable(relation) ? this.imageOf(relation).possible : relation
  }

  certain(relation: Relation): Relation {
    return isListable(relation) ? this.imageOf(relation).certain : relation
  }

  /** The rows of the start state behind a row that is possible but not certain. */
  originals(relation: Relation, row: Row): readonly Row[] {
    return this.imageOf(relation).possible.match(row)[0]?.originals ?? []
  }

  private imageOf(relation: Relation): { possible: ListedRelation<Image>; certain: ListedRelation<Image> } {
    const known = this.images.get(relation)
    if (known) return known
    const { partition } = this
    const rows = countedRowsOf(relation, this.budget)
    const byRow = new RowMap<Image>()
    const images: Image[] = []
    const merged = relation.table.columns.map(() => ANY)
    for (const { row } of rows) {
      for (let at = 0; at < row.length; at++) merged[at] = partition.representative(row[at] as Atom)
      const image = byRow.get(merged)
      if (image) image.originals.push(row)
      else images.push(byRow.add({ row: merged.slice(), originals: [row] }))
    }
    const holdsForAll = ({ row, originals }: Image): boolean =>
      originals.length === row.reduce((product, atom) => product * partition.sizeOf(atom), 1)
    const made = {
      possible: new ListedRelation(relation, images),
      certain: new ListedRelation(relation, images.filter(holdsForAll)),
    }
    this.images.set(relation, made)
    return made
  }
}

/**
 * The part of the start state that is about some entities only. The others still stand in the way wherever a fact
 * has to be absent. It is good for finding leaks, and proves nothing.
 */
export function restrictedStart(isKept: (atom: Atom) => boolean, budget: Budget): StartState {
  const parts = new Map<Relation, Relation>()
  const restrict = (relation: Relation): Relation => {
    const rows = countedRowsOf(relation, budget)
    return new ListedRelation(
      relation,
      rows.filter(({ row }) => row.every(isKept)),
    )
  }
  return {
    certain: (relation) => relation,
    possible(relation: Relation): Relation {
      const part = parts.get(relation) ?? (isListable(relation) ? restrict(relation) : relation)
      parts.set(relation, part)
      return part
    },
  }
}
