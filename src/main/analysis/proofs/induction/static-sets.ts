import { supersets, tableOf } from '../../../../shared/model/lookup'
import { type Arg, type Condition, isVariable, type Literal } from '../../compile/conditions'
import { ANY, type Atom } from '../../core/atoms'
import { type Relation, StoredRelation } from '../../core/relations'
import type { CDG } from '../../graph/cdg'

type Column = readonly [relation: Relation, at: number]

/** Remembers how static sets lie to each other, and which columns keep to theirs. The world must be in the start state. */
export class StaticSets {
  private readonly comparisons = new Map<Relation, Map<Relation, boolean | undefined>>()
  private readonly ranges = new Map<Relation, Map<number, Relation | undefined>>()

  constructor(private readonly graph: CDG) {}

  /** True where `other` has every member of `set`, and false where it has none. */
  compare(set: Relation, other: Relation): boolean | undefined {
    const byOther = this.comparisons.get(set) ?? new Map<Relation, boolean | undefined>()
    this.comparisons.set(set, byOther)
    if (!byOther.has(other) && set.count([ANY]) < Number.POSITIVE_INFINITY) {
      const members = set.match([ANY])
      const shared = members.filter(({ row }) => other.has(row)).length
      byOther.set(other, shared === 0 || shared === members.length ? shared > 0 : undefined)
    }
    return byOther.get(other)
  }

  /** A static set that has every value which the column ever holds. Its declaration alone does not promise that. */
  rangeOf(relation: Relation, at: number): Relation | undefined {
    const byColumn = this.ranges.get(relation) ?? new Map<number, Relation | undefined>()
    this.ranges.set(relation, byColumn)
    if (!byColumn.has(at)) {
      const set = this.declaredRange([relation, at])
      byColumn.set(at, set && this.keepsTo(set, [relation, at]) ? set : undefined)
    }
    return byColumn.get(at)
  }

  private declaredRange([{ table }, at]: Column): Relation | undefined {
    const declared = table.component.shape === 'set' ? table.component : table.columns[at]
    const set = declared && supersets(declared).find(({ dynamic }) => !dynamic)
    return set && this.graph.task.store.relation(tableOf(set))
  }

  /** Follows the values back through the columns that they are copied from. */
  private keepsTo(set: Relation, first: Column): boolean {
    const { task } = this.graph
    const columns = [first]
    const follow = (source: Column | undefined): boolean => {
      if (source && !columns.some(([relation, at]) => relation === source[0] && at === source[1])) columns.push(source)
      return source !== undefined
    }
    for (const [relation, at] of columns) {
      if (!(relation instanceof StoredRelation)) return false
      const facts = relation.facts()
      task.budget.tick(facts.length >> 2)
      if (!facts.every(({ row }) => set.has([row[at] as Atom]))) return false
      const { closureOf, columns: all } = relation.table
      if (closureOf) follow([task.store.relation(closureOf), at])
      if (closureOf || !relation.dynamic) continue
      for (const operator of this.graph.writersOf({ relation, row: all.map(() => ANY), positive: true })) {
        for (const { args, when } of operator.effects.filter((each) => each.relation === relation && each.positive)) {
          const arg = args[at] as Arg
          const conditions = [...operator.conditions, ...(when?.conditions ?? [])]
          if (!(isVariable(arg) ? follow(this.sourceOf(arg, conditions, set)) : set.has([arg]))) return false
        }
      }
    }
    return true
  }

  /** A column that the conditions take the variable from, and that is meant to lie within the set. */
  private sourceOf(variable: Arg, conditions: readonly Condition[], set: Relation): Column | undefined {
    return conditions
      .filter((each): each is Literal => each.kind === 'literal' && each.positive && each.args.includes(variable))
      .sort((a, b) => Number(a.dynamic) - Number(b.dynamic) || a.args.length - b.args.length)
      .map(({ relation, args }): Column => [relation, args.indexOf(variable)])
      .find((column) => {
        const range = this.declaredRange(column)
        return range !== undefined && this.compare(range, set) === true
      })
  }
}
