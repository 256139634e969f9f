import type { ReachedType } from '../api/reach-graph'

/** The parent of the types that have none. */
export const TOP = -1
const AT_FIRST = 10
const EACH_TIME = 50

/** How many children are shown, for each type that is open. */
export type Opened = ReadonlyMap<number, number>

/** A type, or the stand-in for the children of `parent` that are not shown. */
export interface Cell {
  readonly type?: number
  readonly parent: number
  readonly row: number
  /** The number of steps. */
  readonly column: number
  /** For a type: the types below it, while it is closed. For a stand-in: the children left out. */
  readonly hidden: number
  readonly isLastChild: boolean
}

/** The reached types, each under the one before it on a shortest path. Types are indexes into `types`. */
export class ReachTree {
  private readonly indexes: ReadonlyMap<string, number>
  private readonly parents: readonly number[]
  private readonly children = new Map<number, number[]>()
  private readonly descendants: number[]

  constructor(
    readonly types: readonly ReachedType[],
    readonly isBackward: boolean,
  ) {
    this.indexes = new Map(types.map(({ name }, index) => [name, index]))
    // A path may pass a type that is listed with more steps, or not at all, in a context that no question starts in.
    this.parents = types.map(({ path, steps }) => {
      const nearestFirst = (isBackward ? path : path.toReversed()).map((name) => this.find(name) ?? TOP)
      return nearestFirst.find((other) => (types[other]?.steps ?? steps) < steps) ?? TOP
    })
    this.descendants = types.map(() => 0)
    for (const [type, parent] of this.parents.entries()) {
      if (!this.children.get(parent)?.push(type)) this.children.set(parent, [type])
      for (const above of this.lineage(parent)) this.descendants[above] = this.below(above) + 1
    }
    for (const list of this.children.values()) list.sort((a, b) => this.below(b) - this.below(a))
  }

  find(name: string): number | undefined {
    return this.indexes.get(name)
  }

  at(type: number): ReachedType {
    return this.types[type] as ReachedType
  }

  /** The type and those above it, nearest first. */
  lineage(type: number): number[] {
    return type === TOP ? [] : [type, ...this.lineage(this.parents[type] as number)]
  }

  childrenOf(type: number): readonly number[] {
    return this.children.get(type) ?? []
  }

  /** The types from which one step leads to this one. */
  enteredFrom(type: number): ReachedType[] {
    return this.types.filter(({ next }) => next.includes(type))
  }

  /** A lone start is open. Several are not: their number alone is enough to take in. */
  atFirst(): Opened {
    const [first = TOP, ...others] = this.childrenOf(TOP)
    return new Map([TOP, ...(others.length === 0 ? [first] : [])].map((type) => [type, AT_FIRST]))
  }

  allOpen(): Opened {
    return new Map([...this.children].map(([type, list]) => [type, list.length]))
  }

  /** Opens a type, or shows more children of one that is open. */
  expand(opened: Opened, type: number): Opened {
    const shown = opened.get(type)
    return new Map(opened).set(type, shown === undefined ? AT_FIRST : shown + EACH_TIME)
  }

  collapse(opened: Opened, type: number): Opened {
    return new Map([...opened].filter(([other]) => other !== type))
  }

  /**
   * One row for each leaf. A type shares the row of its first child, so opening it moves nothing above it.
   * The way to `revealed` is drawn whether or not it is open, without its many siblings.
   */
  layOut(opened: Opened, revealed = TOP): Cell[] {
    const wanted = new Set(this.lineage(revealed))
    const cells: Cell[] = []
    let row = 0
    const shownUnder = (type: number): number[] =>
      this.childrenOf(type).filter((child, at) => at < (opened.get(type) ?? 0) || wanted.has(child))
    const place = (parent: number, shown: readonly number[]): void => {
      const rest = this.childrenOf(parent).length - shown.length
      for (const type of shown) {
        const under = shownUnder(type)
        const hidden = under.length > 0 ? 0 : this.below(type)
        cells.push({
          type,
          parent,
          row,
          column: this.at(type).steps,
          hidden,
          isLastChild: !rest && type === shown.at(-1),
        })
        if (under.length > 0) place(type, under)
        else row++
      }
      const column = (this.types[parent]?.steps ?? -1) + 1
      if (rest > 0) cells.push({ parent, row: row++, column, hidden: rest, isLastChild: true })
    }
    place(TOP, shownUnder(TOP))
    return cells
  }

  private below(type: number): number {
    return this.descendants[type] as number
  }
}
