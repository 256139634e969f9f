import { type Arg, type Binding, effectVariables, type Operator, resolveAll } from '../compile/conditions'
import type { Atom, Row } from '../core/atoms'
import type { StoredFact } from '../core/relations'
import { RowMap } from '../core/row-map'
import { type Mark, type Step, stepOf } from '../solve/world'
import type { Task } from '../task/task'
import type { Symmetry } from './symmetry'

/** A state, as the facts in which it differs from where the search began. */
export interface Node {
  /** Equal only for states that are the same, or mirror images. */
  readonly row: Row
  readonly index: number
  readonly changes: readonly StoredFact[]
  readonly created: number
  readonly depth: number
  readonly parent?: Node
  readonly step?: Step
}

/** An operator to try in every state. */
export interface Move {
  readonly operator: Operator
  /** Values for some variables of an operator that creates nothing. */
  readonly given?: Binding
  /** A quick test that rules out most states. */
  readonly mayRun?: () => boolean
  /** The state that it leads to depends on its arguments alone, not on the state that it leaves. */
  readonly isAbsolute?: boolean
}

export interface Reductions {
  /** Changes to other facts are left out. */
  readonly matters?: (fact: StoredFact) => boolean
  readonly symmetry?: Symmetry
}

export interface Edge {
  readonly from: Node
  readonly to: Node
  readonly step: Step
}

/** A state that was not known before, and the move that led to it. */
export interface Discovery<M> {
  readonly node: Node
  readonly move: M
}

/** The states that some moves lead to from the world's present one. The caller restores the world afterwards. */
export class StateSpace<M extends Move = Move> {
  readonly nodes: Node[] = []
  /** Told of every step, also to a known state. Without it, such steps are not even tested where that can be avoided. */
  onStep?: (from: Node, to: Node, step: Step) => void
  private readonly known = new RowMap<Node>()
  private readonly base: Mark
  private readonly wanted = new Map<Operator, readonly Arg[]>()
  private readonly outcomes = new Map<Operator, RowMap<{ readonly row: Row; readonly node: Node }>>()

  constructor(
    readonly task: Task,
    private readonly moves: readonly M[],
    private readonly reductions: Reductions = {},
  ) {
    this.base = task.world.mark()
    for (const { operator, isAbsolute } of moves) if (isAbsolute) this.outcomes.set(operator, new RowMap())
  }

  /** Adds a state to start from. */
  root(changes: readonly StoredFact[] = []): Node {
    return this.intern(changes, this.base.created)
  }

  /** Puts the world into the node's state. */
  enter({ changes, created }: Node): void {
    const { world, budget } = this.task
    world.rollback(this.base)
    world.toggle(changes)
    world.created = created
    budget.tick(2 * changes.length)
  }

  expand(parent: Node): Discovery<M>[] {
    const { solver } = this.task
    const { symmetry } = this.reductions
    this.enter(parent)
    const found: Discovery<M>[] = []
    const changed = symmetry && changedAtoms(parent)
    solver.admits = changed && ((atom, binding) => symmetry.admits(atom, binding, changed))
    try {
      for (const move of this.moves) this.tryMove(parent, move, found)
    } finally {
      solver.admits = undefined
    }
    return found
  }

  private tryMove(parent: Node, move: M, found: Discovery<M>[]): void {
    const { operator, given } = move
    if (move.mayRun?.() === false) return
    const binding = given?.slice() ?? this.task.world.opening(operator)
    const wanted = this.wantedOf(operator)
    const outcomes = this.outcomes.get(operator)
    const visit = (): boolean => {
      const count = this.nodes.length
      const step = stepOf(operator, binding)
      const row = outcomes && resolveAll(wanted, binding)
      const known = row && outcomes.get(row)?.node
      const node = known ?? this.nodeAfter(parent, operator, binding, step)
      if (row && !known) outcomes.add({ row, node })
      if (node.index === count) found.push({ node, move })
      if (node !== parent) this.onStep?.(parent, node, step)
      return false
    }
    this.task.solver.each(operator, binding, wanted, visit, { except: this.onStep ? undefined : outcomes })
  }

  private nodeAfter(parent: Node, operator: Operator, binding: Binding, step: Step): Node {
    const { solver, world } = this.task
    const { matters } = this.reductions
    // An effect reaches every member of a kind, not only the one that stands for it.
    const { admits } = solver
    solver.admits = undefined
    const changes = matters ? world.changes(operator, binding).filter(matters) : world.changes(operator, binding)
    solver.admits = admits
    if (changes.length === 0) return parent
    return this.intern(combine(parent.changes, changes), parent.created + operator.fresh.length, parent, step)
  }

  private wantedOf(operator: Operator): readonly Arg[] {
    const wanted = this.wanted.get(operator) ?? effectVariables(operator)
    this.wanted.set(operator, wanted)
    return wanted
  }

  private intern(changes: readonly StoredFact[], created: number, parent?: Node, step?: Step): Node {
    this.task.budget.tick(8 + 3 * changes.length)
    const row = (this.reductions.symmetry?.canonical(changes) ?? changes).map(({ id }) => id).sort((a, b) => a - b)
    const known = this.known.get(row)
    if (known) return known
    const node = { row, index: this.nodes.length, changes, created, depth: parent ? parent.depth + 1 : 0, parent, step }
    this.nodes.push(node)
    return this.known.add(node)
  }
}

/** A fact that changes twice is as it was. */
function combine(earlier: readonly StoredFact[], later: readonly StoredFact[]): StoredFact[] {
  const combined = new Set(earlier)
  for (const fact of later) if (!combined.delete(fact)) combined.add(fact)
  return [...combined]
}

export function changedAtoms({ changes }: Node): Set<Atom> {
  const atoms = new Set<Atom>()
  for (const { row } of changes) for (const atom of row) atoms.add(atom)
  return atoms
}

export function stepsTo(node: Node): Step[] {
  const steps: Step[] = []
  for (let at: Node | undefined = node; at?.step; at = at.parent) steps.push(at.step)
  return steps.reverse()
}
