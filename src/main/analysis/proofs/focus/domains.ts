import { type Arg, type Condition, isVariable, type Operator, type Query } from '../../compile/conditions'
import { ANY } from '../../core/atoms'
import type { Budget } from '../../core/budget'
import type { Relation } from '../../core/relations'

/** Atoms (0 and up), `ANY` for every name of the start state, and origins (below `ANY`) for the entities made there. */
export type Domain = ReadonlySet<number>

/** A larger static table is not gone through. */
const MOST_LISTED = 20_000

export const isOrigin = (value: number): boolean => value < ANY

function intersect(first: Domain, second: Domain): Domain {
  const fitsIn = (other: Domain) => (value: number) => other.has(value) || (!isOrigin(value) && other.has(ANY))
  return new Set([...[...first].filter(fitsIn(second)), ...[...second].filter(fitsIn(first))])
}

/** What each column and variable can ever hold, with one value for all that a `new` parameter creates. */
export class Domains {
  private readonly origins = new Map<Operator, number[]>()
  private readonly everything = new Set([ANY])
  private readonly columns = new Map<Relation, Set<number>[]>()

  /** The world must be in the start state. */
  constructor(
    operators: readonly Operator[],
    private readonly budget: Budget,
  ) {
    for (const operator of operators) {
      const origins = operator.fresh.map((_, at) => ANY - this.everything.size - at)
      this.origins.set(operator, origins)
      for (const origin of origins) this.everything.add(origin)
    }
    while (operators.filter((operator) => this.spread(operator)).length > 0);
  }

  originOf(operator: Operator, fresh: Arg): number | undefined {
    return this.origins.get(operator)?.[operator.fresh.indexOf(fresh)]
  }

  column(relation: Relation, args: readonly Arg[], at: number): Set<number> {
    let columns = this.columns.get(relation)
    if (!columns) {
      const pattern = args.map(() => ANY)
      const rows = relation.count(pattern) > MOST_LISTED ? [{ row: pattern }] : relation.match(pattern)
      this.budget.tick(rows.length)
      columns = pattern.map((_, place) => new Set(rows.map(({ row }) => row[place] as number)))
      this.columns.set(relation, columns)
    }
    return columns[at] as Set<number>
  }

  /** The values that the variable can have where the conditions hold. */
  of(variable: Arg, conditions: readonly Condition[]): Domain {
    let domain: Domain = this.everything
    for (const condition of conditions) {
      if (!condition.free.includes(variable)) continue
      this.budget.tick(1 + (domain.size >> 2))
      if (condition.kind === 'some') {
        const branches = condition.queries.flatMap((branch: Query) => [...this.of(variable, branch.conditions)])
        domain = intersect(domain, new Set(branches))
      } else if (condition.kind === 'literal' && condition.positive) {
        const { relation, args } = condition
        domain = intersect(domain, this.column(relation, args, args.indexOf(variable)))
      } else if (condition.kind === 'same' && condition.positive && !condition.args.every(isVariable)) {
        domain = intersect(domain, new Set(condition.args.filter((arg) => !isVariable(arg))))
      }
    }
    return domain
  }

  /** Whether the operator brings any column a value that it did not have. */
  private spread(operator: Operator): boolean {
    let isGrown = false
    for (const { relation, args, positive, when } of operator.effects) {
      const conditions = [...operator.conditions, ...(when?.conditions ?? [])]
      for (const [at, arg] of positive ? args.entries() : []) {
        const column = this.column(relation, args, at)
        const before = column.size
        const origin = this.originOf(operator, arg)
        const values = origin === undefined && isVariable(arg) ? this.of(arg, conditions) : [origin ?? arg]
        for (const value of values) column.add(value)
        isGrown ||= column.size > before
      }
    }
    return isGrown
  }
}
