import { ANY, type Atom, type Row } from '../core/atoms'
import { RowMap } from '../core/row-map'

/** For each column of a literal: the only values that can lead anywhere, or nothing where any can. */
export type Demand = readonly (ReadonlySet<Atom> | undefined)[]

/** Stands for all the values that no demand names, since they behave alike. */
const OTHER = ANY - 1

/** Finds the items whose demand a row meets. */
export class Dispatch<Item> {
  private readonly columns: (readonly [column: number, values: ReadonlySet<Atom>])[] = []
  private readonly known = new RowMap<{ readonly row: Row; readonly items: readonly Item[] }>()
  private readonly key: number[] = []

  constructor(private readonly all: readonly { readonly item: Item; readonly demand: Demand }[]) {
    for (const column of all[0]?.demand.keys() ?? []) {
      const values = new Set(all.flatMap(({ demand }) => [...(demand[column] ?? [])]))
      if (all.some(({ demand }) => demand[column])) this.columns.push([column, values])
    }
  }

  /** A wildcard in the row meets any demand. */
  itemsFor(row: Row): readonly Item[] {
    const { key, columns } = this
    for (let at = 0; at < columns.length; at++) {
      const [column, values] = columns[at] as (typeof columns)[number]
      const atom = row[column] as Atom
      key[at] = atom === ANY || values.has(atom) ? atom : OTHER
    }
    const known = this.known.get(key)
    if (known) return known.items
    const items: Item[] = []
    for (const { item, demand } of this.all)
      if (columns.every(([at]) => row[at] === ANY || (demand[at]?.has(row[at] as Atom) ?? true))) items.push(item)
    return this.known.add({ row: key.slice(), items }).items
  }
}
