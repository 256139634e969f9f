import { type Arg, type Binding, effectVariables, type Operator } from '../compile/conditions'
import type { Task } from '../compile/task'
import { ANY, type Atom, type Row } from '../core/atoms'
import type { Fact } from '../core/relations'
import { RowMap } from '../core/row-map'
import { type Mark, type Step, stepOf } from '../solve/world'
import type { Symmetry } from './symmetry'

/** A state, as the facts in which it differs from where the search began. */
export interface Node {
  /** Equal only for states that are the same, or mirror images. */
  readonly row: Row
  readonly index: number
  readonly changes: readonly Fact[]
  readonly created: number
  readonly depth: number
  readonly parent?: Node
  readonly step?: Step
}

/** An operator to try in every state, perhaps with some variables given. */
export interface Move {
  readonly operator: Operator
  readonly given?: Binding
}

export interface Reductions {
  /** Changes to other facts are left out. */
  readonly matters?: (fact: Fact) => boolean
  readonly symmetry?: Symmetry
}

export interface Successor<M> {
  readonly node: Node
  readonly isNew: boolean
  readonly move: M
  readonly step: Step
}

/** The states that some moves lead to from the world's present one. The caller restores the world afterwards. */
export class StateSpace<M extends Move = Move> {
  readonly nodes: Node[] = []
  private readonly known = new RowMap<Node>()
  private readonly base: Mark
  private readonly wanted = new Map<Operator, readonly Arg[]>()

  constructor(
    readonly task: Task,
    private readonly moves: readonly M[],
    private readonly reductions: Reductions = {},
  ) {
    this.base = task.world.mark()
  }

  /** Adds a state to start from. */
  root(changes: readonly Fact[] = []): Node {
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

  successors(parent: Node): Successor<M>[] {
    const { solver, world } = this.task
    const { matters, symmetry } = this.reductions
    this.enter(parent)
    const found: Successor<M>[] = []
    const changed = changedAtoms(parent)
    solver.admits = symmetry && ((atom, binding) => symmetry.admits(atom, binding, changed))
    try {
      for (const move of this.moves) {
        const { operator, given } = move
        const binding = world.opening(operator)
        if (given)
          for (let slot = 0; slot < given.length; slot++) if (given[slot] !== ANY) binding[slot] = given[slot] as Atom
        solver.each(operator, binding, this.wantedOf(operator), () => {
          // An effect reaches every member of a kind, not only the one that stands for it.
          const { admits } = solver
          solver.admits = undefined
          const changes = matters ? world.changes(operator, binding).filter(matters) : world.changes(operator, binding)
          solver.admits = admits
          if (changes.length === 0) return false
          const [count, step] = [this.nodes.length, stepOf(operator, binding)]
          const node = this.intern(
            combine(parent.changes, changes),
            parent.created + operator.fresh.length,
            parent,
            step,
          )
          found.push({ node, isNew: node.index === count, move, step })
          return false
        })
      }
    } finally {
      solver.admits = undefined
    }
    return found
  }

  private wantedOf(operator: Operator): readonly Arg[] {
    const wanted = this.wanted.get(operator) ?? effectVariables(operator)
    this.wanted.set(operator, wanted)
    return wanted
  }

  private intern(changes: readonly Fact[], created: number, parent?: Node, step?: Step): Node {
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
function combine(earlier: readonly Fact[], later: readonly Fact[]): Fact[] {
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
