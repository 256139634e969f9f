// solve/ evaluates queries as joins in one state, the world, which is changed in place and can be rolled back.

import {
  type Aggregate,
  type Arg,
  type Binding,
  type Condition,
  type Literal,
  type Query,
  resolve,
  resolveAll,
  slotOf,
  unify,
} from '../compile/conditions'
import { ANY, type Atom, type Row } from '../core/atoms'
import type { Budget } from '../core/budget'
import { RowMap } from '../core/row-map'
import { passesAggregate } from './aggregates'
import { choose, type Estimator } from './choose'
import { type Choice, type JoinNode, JoinPlans } from './join-plan'

/** Returns true to stop the search. */
type Visit = () => boolean

interface Options {
  /** Ignore conditions whose variables nothing can bind, which gives too many solutions rather than too few. */
  readonly lenient?: boolean
  /** Values of the wanted variables that are of no interest, and need not be tested. */
  readonly except?: { get(row: Row): unknown }
}

interface Search extends Options {
  readonly visit: Visit
  /** Solutions that agree on these are the same to the caller. Absent where any one solution will do. */
  readonly wanted?: readonly Arg[]
  seen?: RowMap<{ readonly row: Row }>
  /** For each node, the values with which it has been gone through to the end. */
  done?: Map<JoinNode, RowMap<{ readonly row: Row }>>
  /** The same for the searches that complete a solution, which are gone through to the end only where there is none. */
  failed?: Search['done']
}

const STOP: Visit = () => true
/** With fewer conditions left, doing them again costs no more than remembering them. */
const FEWEST_REMEMBERED = 3

/** Solves queries in the current state as a join, the most selective clause first. It leaves bindings as it found them. */
export class Solver implements Estimator {
  /** Leaves out values that another, interchangeable one stands for. */
  admits?: (atom: Atom, binding: Binding) => boolean
  private readonly plans = new JoinPlans()

  constructor(private readonly budget: Budget) {}

  rows({ relation }: Literal, pattern: Row): number {
    return relation.count(pattern)
  }

  /** All of its free variables must be bound. */
  mayHold(condition: Condition, binding: Binding): boolean {
    if (condition.kind === 'literal') {
      return condition.relation.has(resolveAll(condition.args, binding)) === condition.positive
    }
    if (condition.kind === 'same') {
      return (resolve(condition.args[0], binding) === resolve(condition.args[1], binding)) === condition.positive
    }
    if (condition.kind === 'aggregate') return this.decide(condition, binding)
    for (const query of condition.queries) if (this.solvable(query, binding)) return condition.kind === 'some'
    return condition.kind === 'none'
  }

  solvable(query: Query, binding: Binding): boolean {
    return this.enter(this.plans.first(query, binding), binding, { visit: STOP })
  }

  first(query: Query, binding: Binding, lenient = false): Binding | undefined {
    let found: Binding | undefined
    const visit = (): boolean => {
      found = binding.slice()
      return true
    }
    this.enter(this.plans.first(query, binding), binding, { visit, lenient })
    return found
  }

  /** Visits one solution for each combination of the wanted variables. `visit` must not change the state. */
  each(query: Query, binding: Binding, wanted: readonly Arg[], visit: Visit, options: Options = {}): boolean {
    return this.enter(this.plans.first(query, binding), binding, {
      visit,
      wanted,
      lenient: options.lenient,
      except: options.except,
    })
  }

  /** Every row counts here, also one that an interchangeable row would stand for elsewhere. */
  private decide(condition: Aggregate, binding: Binding): boolean {
    const { admits } = this
    this.admits = undefined
    try {
      return passesAggregate(condition, binding, (query, wanted, visit) => this.each(query, binding, wanted, visit))
    } finally {
      this.admits = admits
    }
  }

  private enter(node: JoinNode, binding: Binding, search: Search): boolean {
    return this.passes(node, binding) && this.descend(node, binding, search)
  }

  private passes({ tests }: JoinNode, binding: Binding): boolean {
    this.budget.tick(tests.length + 1)
    for (const test of tests) if (!this.mayHold(test, binding)) return false
    return true
  }

  /**
   * What follows a node depends only on the values that are still used or wanted. So where some variable is no
   * longer, as after each `exists` of a long precondition, other values for it would only repeat the rest of the join.
   */
  private descend(node: JoinNode, binding: Binding, search: Search): boolean {
    const { wanted = [] } = search
    if (node.rest.length < FEWEST_REMEMBERED || this.admits || node.dropped.every((arg) => wanted.includes(arg)))
      return this.branch(node, binding, search)
    const row = resolveAll([...node.live, ...wanted], binding)
    if (search.done?.get(node)?.get(row)) return false
    if (this.branch(node, binding, search)) return true
    search.done ??= new Map()
    const done = search.done.get(node) ?? new RowMap()
    search.done.set(node, done)
    done.add({ row })
    return false
  }

  private branch(node: JoinNode, binding: Binding, search: Search): boolean {
    const { wanted } = search
    if (wanted?.every((arg) => resolve(arg, binding) !== ANY)) return this.settle(node, binding, search)
    const choice = node.certain ?? (node.rest.length > 0 ? choose(node, binding, this) : undefined)
    if (!choice) {
      if (node.rest.length > 0 && !search.lenient) throw new Error('A variable has no values that can be listed')
      return wanted ? this.settle(node, binding, search) : search.visit()
    }
    const { condition } = choice
    if (condition.kind === 'literal') return this.list(node, choice, condition, binding, search)
    if (condition.kind === 'same') {
      const slot = slotOf(choice.binds[0] as Arg)
      binding[slot] = Math.max(...resolveAll(condition.args, binding))
      const stopped = this.enter(node.after(choice, binding), binding, search)
      binding[slot] = ANY
      return stopped
    }
    return condition.queries.some((_, option) => this.enter(node.after(choice, binding, option), binding, search))
  }

  /** What is wanted is bound, so one way to complete it is enough. */
  private settle(node: JoinNode, binding: Binding, search: Search): boolean {
    const row = resolveAll(search.wanted as Row, binding)
    if (search.seen?.get(row)) return false
    let stopped = false
    const visit = (): boolean => {
      search.seen ??= new RowMap()
      search.seen.add({ row })
      stopped = search.visit()
      return true
    }
    const completion: Search = { visit, lenient: search.lenient, done: search.failed }
    this.descend(node, binding, completion)
    search.failed = completion.done
    return stopped
  }

  private list(node: JoinNode, choice: Choice, { relation, args }: Literal, binding: Binding, search: Search): boolean {
    const { binds } = choice
    const rows = relation.match(resolveAll(args, binding))
    this.budget.tick(this.admits ? rows.length >> 1 : rows.length >> 3)
    for (const { row } of rows) {
      let finished = false
      let stopped = false
      if (this.bind(args, row, binding)) {
        const next = node.after(choice, binding)
        const isExcepted = search.except?.get(resolveAll(search.wanted as Row, binding)) !== undefined
        if (!isExcepted && this.passes(next, binding)) {
          stopped = this.descend(next, binding, search)
          // Another value would only lead the same way again.
          finished = stopped || !(next.uses(binds) || search.wanted?.some((arg) => binds.includes(arg)))
        }
      }
      for (const variable of binds) binding[slotOf(variable)] = ANY
      if (finished) return stopped
    }
    return false
  }

  private bind(args: Row, row: Row, binding: Binding): boolean {
    if (!this.admits) return unify(args, row, binding)
    for (let at = 0; at < args.length; at++) {
      const value = resolve(args[at] as Arg, binding)
      const atom = row[at] as Atom
      if (value === ANY ? !this.admits(atom, binding) : value !== atom) return false
      if (value === ANY) binding[slotOf(args[at] as Arg)] = atom
    }
    return true
  }
}
