import { tableOf } from '../../../shared/model/lookup'
import type { Component } from '../../../shared/model/model'
import {
  type Arg,
  type Binding,
  type Condition,
  isMembership,
  type Literal,
  type Operator,
  resolve,
  resolveAll,
} from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import type { CDG } from '../graph/cdg'
import { choose, type Estimator } from '../solve/choose'
import type { Choice, JoinNode } from '../solve/join-plan'
import type { RelaxationOptions } from './options'
import type { Summaries } from './summaries'

export const SMALL_SET = 4
const LARGE = 1e10
/** When broadening: how many rows steps are taken to add for each gap of a pattern, and to one with nothing but gaps. */
const ROWS_PER_GAP = 4
const ROWS_OF_AN_OPEN_PATTERN = 1000
const MUCH_SMALLER = 4

/** Whether the condition lists the values of one of the command's parameters. */
export function isParameterSet(condition: Condition, { command, args }: Operator): condition is Literal {
  return command !== undefined && isMembership(condition) && args.includes(condition.args[0] as Arg)
}

/** Which clause the relaxation takes next. Besides the rows that a clause has now, it weighs those that steps may add. */
export class JoinOrder implements Estimator {
  constructor(
    private readonly graph: CDG,
    private readonly summaries: Summaries,
    private readonly options: RelaxationOptions,
  ) {}

  next(node: JoinNode, operator: Operator, binding: Binding): Choice | undefined {
    const best = choose(node, binding, this)
    if (!this.options.focus || (best && this.hasFewRows(best, binding))) return best
    // With a focus, a parameter has few values, however large its set is.
    return node.choices.find(({ condition }) => isParameterSet(condition, operator)) ?? best
  }

  /** A small set that can grow, such as an attacker's accounts. Its present members are worth a try before all else. */
  smallSet({ choices }: JoinNode): Choice | undefined {
    return choices.find(
      ({ condition }) =>
        isMembership(condition) && this.isSupported(condition) && condition.relation.count([ANY]) <= SMALL_SET,
    )
  }

  /** A gap whose value has to be in a set far smaller than its column's, so that asking with the gap would mostly bring misses. */
  narrowGap({ rest }: JoinNode, { relation, args }: Literal, pattern: Row): { at: number; set: Relation } | undefined {
    for (const each of rest) {
      if (!isMembership(each) || this.isSupported(each)) continue
      const at = args.indexOf(each.args[0] as Arg)
      const column = pattern[at] === ANY ? relation.table.columns[at] : undefined
      if (column && each.relation.count([ANY]) * MUCH_SMALLER <= this.sizeOf(column)) return { at, set: each.relation }
    }
    return undefined
  }

  rows(condition: Literal, pattern: Row): number {
    const { relation } = condition
    // With alternatives left unsplit, weighing them can be most of the work.
    if (this.graph.isLifted) this.graph.task.budget.tick()
    const present = relation.count(pattern)
    if (this.options.broadens && this.isSupported(condition)) {
      // The present rows are gone through first, so they count for more than all that steps could add.
      const gaps = pattern.filter((atom) => atom === ANY).length
      return present + (gaps === pattern.length ? ROWS_OF_AN_OPEN_PATTERN : ROWS_PER_GAP ** gaps)
    }
    // Going through a set would ask for the other clauses once for each member, rather than once for all.
    if (isMembership(condition) && present > SMALL_SET) return LARGE + present
    if (!this.isSupported(condition)) return present
    const { columns, component } = relation.table
    if (isMembership(condition) || (component.shape === 'function' && pattern.indexOf(ANY) === pattern.length - 1))
      return present + 2
    return columns.reduce((most, set, at) => (pattern[at] === ANY ? most * (this.sizeOf(set) + 2) : most), 1)
  }

  mayHold(condition: Condition, binding: Binding): boolean {
    if (condition.kind === 'literal' && this.isSupported(condition)) return true
    if (condition.kind === 'literal') return this.graph.task.solver.mayHold(condition, binding)
    if (condition.dynamic) return true
    // Two mentions of a summary may be one entity or two, so nothing that compares them is ruled out.
    const isVague = condition.free.some((arg) => this.summaries.has(resolve(arg, binding)))
    return (
      (isVague && !(condition.kind === 'same' && condition.positive)) ||
      this.graph.task.solver.mayHold(condition, binding)
    )
  }

  /** Whether some step may bring such a fact about. */
  isSupported(condition: Literal): boolean {
    return condition.dynamic && this.options.supporters(this.graph.needs.of(condition)).length > 0
  }

  private hasFewRows({ condition, binds }: Choice, binding: Binding): boolean {
    if (condition.kind !== 'literal' || binds.length === condition.args.length) return false
    return condition.relation.count(resolveAll(condition.args, binding)) <= SMALL_SET
  }

  private sizeOf(set: Component): number {
    return this.graph.task.store.stored(tableOf(set)).count([ANY])
  }
}
