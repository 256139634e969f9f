import {
  type Arg,
  type Binding,
  type Compound,
  type Condition,
  isMembership,
  opposites,
  type Query,
  resolve,
  some,
} from '../compile/conditions'
import { ANY } from '../core/atoms'

/** A condition that can bind further variables. */
export interface Choice {
  readonly condition: Condition
  /** The variables that it would bind. */
  readonly binds: readonly Arg[]
  /** It only lists a set for a variable that nothing else narrows down, which is best left for last. */
  readonly idle: boolean
  /** What follows it: one node, or one for each alternative of a `some`. */
  readonly next: (JoinNode | undefined)[]
}

function generates(condition: Condition): boolean {
  return 'positive' in condition ? condition.positive : condition.kind === 'some'
}

function hasOneRow(condition: Condition, isUnbound: (arg: Arg) => boolean): boolean {
  if (condition.kind !== 'literal') return false
  const { relation, args } = condition
  const { shape } = relation.table.component
  if (shape === 'set') return !relation.dynamic && relation.count([ANY]) <= 1
  return shape === 'function' && relation.aspect !== 'closure' && !args.slice(0, -1).some(isUnbound)
}

/** Equalities first, then single rows, then what needs a search of its own. */
const TEST_ORDER: Record<Condition['kind'], number> = { same: 0, literal: 1, some: 2, none: 2, aggregate: 3 }

/**
 * A point in solving a query: what can be tested with the variables bound so far, and the choices for
 * going on. It depends on which variables are bound and not on their values, so it is worked out once.
 */
export class JoinNode {
  readonly tests: Condition[] = []
  readonly rest: Condition[] = []
  readonly choices: Choice[] = []
  /** A choice that has at most one row in any real state, so that there is no need to weigh the others. */
  readonly certain?: Choice
  private liveVariables?: readonly Arg[]
  private droppedVariables?: readonly Arg[]
  private refutations?: Map<Compound, JoinNode>

  /** With `branchAlways`, dynamic alternatives are choices even when they bind nothing. */
  constructor(
    conditions: readonly Condition[],
    binding: Binding,
    private readonly branchAlways = false,
    /** The variables of the choice that led here. */
    private readonly justBound: readonly Arg[] = [],
  ) {
    const isUnbound = (arg: Arg): boolean => resolve(arg, binding) === ANY
    for (const condition of conditions) {
      const waits = condition.free.some(isUnbound) || (branchAlways && condition.kind === 'some' && condition.dynamic)
      ;(waits ? this.rest : this.tests).push(condition)
    }
    if (this.tests.length > 1) this.tests.sort((a, b) => TEST_ORDER[a.kind] - TEST_ORDER[b.kind])
    for (const condition of this.rest) {
      if (!generates(condition) || (condition.kind === 'same' && condition.args.every(isUnbound))) continue
      const binds = condition.free.filter(isUnbound)
      const narrows = (other: Condition): boolean =>
        generates(other) && !isMembership(other) && other.free.includes(binds[0] as Arg)
      this.choices.push({ condition, binds, idle: isMembership(condition) && !this.rest.some(narrows), next: [] })
    }
    // What is partly bound already tends to have few rows, and a choice with one row ends the weighing.
    const boundCount = ({ condition, binds }: Choice): number => condition.free.length - binds.length
    if (this.choices.length > 2) this.choices.sort((a, b) => Math.sign(boundCount(b)) - Math.sign(boundCount(a)))
    this.certain = this.choices.find(({ condition }) => hasOneRow(condition, isUnbound))
  }

  /** The node once the choice has bound its variables, or has taken its alternative number `option`. */
  after(choice: Choice, binding: Binding, option = 0): JoinNode {
    let node = choice.next[option]
    if (!node) {
      const { condition } = choice
      const taken = condition.kind === 'some' ? (condition.queries[option] as Query).conditions : []
      const rest = this.rest.filter((each) => each !== condition)
      node = new JoinNode([...taken, ...rest], binding, this.branchAlways, condition.free)
      choice.next[option] = node
    }
    return node
  }

  /**
   * For a `none` among the tests that fails: the node that asks for its counterexample to lose a condition, and then
   * for all that is left here. The binding has the counterexample's values.
   */
  refuting(test: Compound, binding: Binding): JoinNode {
    this.refutations ??= new Map()
    let node = this.refutations.get(test)
    if (!node) {
      const ways = (test.queries[0] as Query).conditions.filter(({ dynamic }) => dynamic).flatMap(opposites)
      const later = this.tests.slice(this.tests.indexOf(test) + 1)
      node = new JoinNode([some(ways), ...later, ...this.rest], binding, this.branchAlways)
      this.refutations.set(test, node)
    }
    return node
  }

  /** The variables of the conditions that are still open. */
  get live(): readonly Arg[] {
    this.liveVariables ??= [...new Set(this.rest.flatMap(({ free }) => free))]
    return this.liveVariables
  }

  /** The variables that were tested here for the last time. */
  get dropped(): readonly Arg[] {
    this.droppedVariables ??= this.tests
      .flatMap(({ free }) => free)
      .concat(this.justBound)
      .filter((arg) => !this.live.includes(arg))
    return this.droppedVariables
  }

  /** Whether any condition that is still open uses one of the variables. */
  uses(variables: readonly Arg[]): boolean {
    for (const { free } of this.rest) for (const arg of free) if (variables.includes(arg)) return true
    return false
  }
}

/** The first node of each query, by which of its variables are bound at the outset. */
export class JoinPlans {
  private readonly nodes = new Map<Query, Map<number | string, JoinNode>>()

  constructor(private readonly branchAlways = false) {}

  first(query: Query, binding: Binding): JoinNode {
    let byBound = this.nodes.get(query)
    if (!byBound) {
      byBound = new Map()
      this.nodes.set(query, byBound)
    }
    const bound = boundAmong(query.locals, binding)
    let node = byBound.get(bound)
    if (!node) {
      node = new JoinNode(query.conditions, binding, this.branchAlways)
      byBound.set(bound, node)
    }
    return node
  }
}

function boundAmong(variables: readonly Arg[], binding: Binding): number | string {
  if (variables.length > 30) return variables.map((arg) => (resolve(arg, binding) === ANY ? 0 : 1)).join('')
  let bits = 0
  for (let at = 0; at < variables.length; at++) if (resolve(variables[at] as Arg, binding) !== ANY) bits |= 1 << at
  return bits
}
