export type Row = readonly string[]

/** A row with gaps, which match any name. */
export type Pattern = readonly (string | undefined)[]

/**
 * The rows of a table. An importer may implement this as an indexed view of a static table, so that
 * the rows are never listed. Sets and dynamic tables are always a `FactList`.
 */
export interface Facts {
  has(row: Row): boolean
  /** The whole rows that fit the pattern. The engine asks only where `estimate` is finite. */
  match(pattern: Pattern): Iterable<Row>
  /**
   * Roughly how many rows fit a pattern that has gaps, or `Infinity` where they cannot be listed. It
   * must be quick, and only orders the joins: it never decides a result. A function's view must be able
   * to list the value for given arguments.
   */
  estimate(pattern: Pattern): number
  /**
   * As `match`, for a view whose rows are costly to work out. It may leave out each row whose name in the column is not
   * wanted. A name that one `isWanted` function has refused stays refused, so the view may remember that.
   */
  matchWanted?(pattern: Pattern, column: number, isWanted: (name: string) => boolean): Iterable<Row>
}

/** Differs for different rows of one length, whatever their names hold. */
export function rowKey(row: Row): string {
  if (row.length === 1) return row[0] as string
  let key = ''
  for (const name of row) key += `${name.length}:${name}`
  return key
}

export function fits(row: Row, pattern: Pattern): boolean {
  return pattern.every((name, column) => name === undefined || name === row[column])
}

interface Group {
  readonly rows: Row[]
  keys?: Set<string>
}

/** Listed rows. They are indexed on first use, since a replay looks at few of them. */
export class FactList implements Facts {
  /** Whether `has` works out its answer, so that the rows are costly to list and may be only those worth trying. */
  readonly isComputed: boolean = false
  /** For each column, the rows by the name in it. */
  private readonly groups: Map<string, Group>[] = []
  /** For a table of one column. */
  private members?: Set<string | undefined>

  constructor(private readonly listed: readonly Row[]) {}

  get rows(): readonly Row[] {
    return this.listed
  }

  get size(): number {
    return this.rows.length
  }

  has(row: Row): boolean {
    if (row.length === 1) {
      this.members ??= new Set(this.rows.map(([name]) => name))
      return this.members.has(row[0])
    }
    const group = this.group(0, row[0] as string)
    if (!group) return false
    if (group.rows.length <= 8) return group.rows.some((other) => fits(other, row))
    group.keys ??= new Set(group.rows.map(rowKey))
    return group.keys.has(rowKey(row))
  }

  match(pattern: Pattern): Row[] {
    return this.candidates(pattern).filter((row) => fits(row, pattern))
  }

  estimate(pattern: Pattern): number {
    return this.candidates(pattern).length
  }

  private candidates(pattern: Pattern): readonly Row[] {
    const column = pattern.findIndex((name) => name !== undefined)
    return column < 0 ? this.rows : (this.group(column, pattern[column] as string)?.rows ?? [])
  }

  private group(column: number, name: string): Group | undefined {
    let groups = this.groups[column]
    if (!groups) {
      groups = new Map()
      this.groups[column] = groups
      for (const row of this.rows) {
        const group = groups.get(row[column] as string)
        if (group) group.rows.push(row)
        else groups.set(row[column] as string, { rows: [row] })
      }
    }
    return groups.get(name)
  }
}

export const NO_FACTS: Facts = new FactList([])
