import { FactList, type Facts, type Pattern, type Row } from './facts'
import { supersets, tableOf } from './lookup'
import type { Component, Order, Sign, Table } from './model'

export const COMPARISONS: Readonly<Record<Order | '=' | '!=', (left: number, right: number) => boolean>> = {
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '=': (left, right) => left === right,
  '!=': (left, right) => left !== right,
}

/** A number has one spelling, since it is a name too: no sign and no leading zero. */
export function numberOf(name: string | undefined): number | undefined {
  return name !== undefined && /^(0|[1-9]\d{0,14})$/.test(name) ? Number(name) : undefined
}

export function numbersBetween(low: number, high: number): string[] {
  return Array.from({ length: high - low + 1 }, (_, offset) => String(low + offset))
}

export function isBetween(name: string, { low, high }: { low: number; high: number }): boolean {
  const number = numberOf(name)
  return number !== undefined && number >= low && number <= high
}

/** The `set N = 0..5` that the set is, or lies within. */
export function numberSetOf(set: Component): Component | undefined {
  return supersets(set).find(({ numbers }) => numbers)
}

export function numbersIn({ numbers }: Component): string[] {
  return numbers ? numbersBetween(numbers.low, numbers.high) : []
}

export function undeclaredTable(
  name: string,
  shape: Component['shape'],
  columns?: Component[],
  operator?: Order | Sign,
): Table {
  const tables: Table[] = []
  const component: Component = { name, shape, declared: 'static', dynamic: false, tables }
  tables.push({ component, columns: columns ?? [component], operator })
  return tableOf(component)
}

/** The set of all the model's numbers. A map's value may come from another set than its column's, so any can be an operand. */
export function numberTable(components: Iterable<Component>): {
  table: Table
  names: ReadonlySet<string>
  facts: FactList
} {
  const names = new Set([...components].flatMap(numbersIn))
  return { table: undeclaredTable('Number', 'set'), names, facts: new FactList(Array.from(names, (name) => [name])) }
}

/** The rows `[a, b]` for each of the numbers `b` and every whole number `a` below it. */
export class NumbersBelow implements Facts {
  constructor(private readonly numbers: ReadonlySet<string>) {}

  has([a, b]: Row): boolean {
    return this.numbers.has(b as string) && (numberOf(a) ?? Number.POSITIVE_INFINITY) < Number(b)
  }

  *match([a, b]: Pattern): Iterable<Row> {
    for (const bound of b === undefined ? this.numbers : [b]) {
      const smaller = a === undefined && this.numbers.has(bound) ? numbersBetween(0, Number(bound) - 1) : [a as string]
      for (const each of smaller) if (this.has([each, bound])) yield [each, bound]
    }
  }

  estimate([a, b]: Pattern): number {
    return b === undefined ? this.numbers.size ** (a === undefined ? 2 : 1) : (numberOf(b) ?? 0)
  }
}

/** The rows `[a, b]` of an order, or `[a, b, result]` of a sum, over the numbers that each column may hold. */
export class Arithmetic implements Facts {
  constructor(
    private readonly operator: Order | Sign,
    private readonly columns: readonly ReadonlySet<string>[],
  ) {}

  has(row: Row): boolean {
    if (!row.every((name, column) => this.columns[column]?.has(name))) return false
    const [a, b, result] = row.map(Number) as [number, number, number]
    const { operator } = this
    return operator === '+' ? a + b === result : operator === '-' ? a - b === result : COMPARISONS[operator](a, b)
  }

  *match(pattern: Pattern): Iterable<Row> {
    const [first, second, derived] = this.byChoices(pattern) as [number, number, number?]
    for (const one of this.choices(pattern, first)) {
      for (const other of this.choices(pattern, second)) {
        const row = pattern.with(first, one).with(second, other) as string[]
        if (derived !== undefined) row[derived] ??= String(this.solve(row, derived))
        if (this.has(row)) yield row
      }
    }
  }

  estimate(pattern: Pattern): number {
    const [first, second] = this.byChoices(pattern) as [number, number]
    return this.choices(pattern, first).size * this.choices(pattern, second).size
  }

  private choices(pattern: Pattern, column: number): ReadonlySet<string> {
    const name = pattern[column]
    return name === undefined ? (this.columns[column] as ReadonlySet<string>) : new Set([name])
  }

  /** The columns, those with the fewest choices first: in a sum, two of them settle the third. */
  private byChoices(pattern: Pattern): number[] {
    return [...pattern.keys()].sort((a, b) => this.choices(pattern, a).size - this.choices(pattern, b).size)
  }

  private solve(row: Pattern, column: number): number {
    const [a, b, result] = row.map(Number) as [number, number, number]
    const sign = this.operator === '+' ? 1 : -1
    return [result - sign * b, sign * (result - a), a + sign * b][column] as number
  }
}
