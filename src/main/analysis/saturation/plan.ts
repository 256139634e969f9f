import {
  type Aggregate,
  all,
  type Binding,
  type Condition,
  emptyBinding,
  isVariable,
  none,
  type Operator,
  opposites,
  type Query,
  resolve,
  resolveAll,
  slotOf,
  withLocals,
} from '../compile/conditions'
import type { Atom, Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import { Solver } from '../solve/solver'
import { type Step, stepOf } from '../solve/world'
import { isLeaked, runStep } from '../task/steps'
import type { Task } from '../task/task'
import { storedPart } from './bounds'
import type { Rule } from './rules'
import type { Saturation } from './saturation'
import type { Derived, GrowingRelation } from './tables'

/** The steps behind a derivation of the leak: a relaxed plan. Whether they really run is for the caller to try. */
export interface Plan {
  readonly steps: readonly Step[]
  /** The atoms that the steps and the leak are about. */
  readonly atoms: ReadonlySet<Atom>
  /** Where entities are merged: the rows that it relies on although they hold for some members only. */
  readonly assumptions: readonly Assumption[]
}

interface Assumption {
  readonly relation: Relation
  readonly row: Row
}

/** A few are enough to split classes by. If they are not, the next derivation brings further ones. */
const MOST_POSSIBLE_COUNTEREXAMPLES = 6

interface Use {
  readonly derived: Derived
  /** The fact that was used, which gives the values of wildcards. */
  readonly row: Row
  readonly time: number
}

export function planFor(saturation: Saturation, leak: Derived): Plan {
  const { clock } = saturation.approximation
  try {
    return new Tracer(saturation).trace(leak)
  } finally {
    clock.horizon = clock.round
  }
}

/** Runs those of the steps that are allowed, until there is a leak. One that is refused gets another turn later. */
export function runPlan({ steps }: Plan, task: Task, goal: Operator): Step[] | undefined {
  const taken: Step[] = []
  const created = new Set<number>()
  const take = (step: Step): boolean => {
    const fresh = step.args.filter((_, at) => step.command.parameters[at]?.isNew)
    // A summary can be created once only.
    if (fresh.some((atom) => created.has(atom)) || !runStep(task, step)) return false
    for (const atom of fresh) created.add(atom)
    taken.push(step)
    return true
  }
  return task.world.tentatively(() => {
    for (let waiting = steps; !isLeaked(task, goal); ) {
      const count = taken.length
      waiting = waiting.filter((step) => !isLeaked(task, goal) && !take(step))
      if (taken.length === count) return undefined
    }
    return taken
  })
}

class Tracer {
  private readonly uses: Use[] = []
  private readonly assumptions: Assumption[] = []
  private readonly seen = new Map<Derived, Set<string>>()
  private readonly solver: Solver

  constructor(private readonly saturation: Saturation) {
    this.solver = new Solver(saturation.program.task.budget)
  }

  trace(leak: Derived): Plan {
    const timed: { step: Step; time: number }[] = []
    const atoms = new Set<Atom>()
    this.use({ derived: leak, row: [], time: leak.round })
    for (const { derived, row, time } of this.uses) {
      const { operator, body, effect, creation } = this.saturation.rules[derived.rule] as Rule
      const own = { locals: [...body.locals, ...(creation?.args ?? operator.fresh)], conditions: [] }
      const binding = withLocals(emptyBinding(operator.slots), own, derived.binding)
      effect?.args.forEach((arg, column) => {
        if (isVariable(arg)) binding[slotOf(arg)] = row[column] as Atom
      })
      for (const local of own.locals) atoms.add(resolve(local, binding))
      this.saturation.approximation.clock.horizon = Math.ceil(time) - 1
      for (const condition of body.conditions) this.support(condition, binding)
      if (creation) {
        const made = (creation.relation as GrowingRelation).derivationOf(resolveAll(creation.args, binding)) as Derived
        this.use({ derived: made, row: [], time: made.round })
      } else if (operator.command) timed.push({ step: stepOf(operator, binding), time })
    }
    return {
      steps: timed.sort((a, b) => a.time - b.time).map(({ step }) => step),
      atoms,
      assumptions: this.assumptions,
    }
  }

  private use(use: Use): void {
    const rows = this.seen.get(use.derived) ?? new Set()
    this.seen.set(use.derived, rows)
    if (rows.size < rows.add(use.row.join()).size) this.uses.push(use)
  }

  /** Notes the derived facts by which the condition may hold. */
  private support(condition: Condition, binding: Binding): void {
    if (this.saturation.approximation.start.isSummary) this.noteAssumptions(condition, binding)
    if (!condition.dynamic) return
    if (condition.kind === 'literal')
      this.supportFact(condition.relation, resolveAll(condition.args, binding), condition.positive)
    else if (condition.kind === 'some') condition.queries.some((query) => this.supportQuery(query, binding))
    else if (condition.kind === 'aggregate') this.supportCount(condition, binding)
    else if (condition.kind === 'none') {
      // Each counterexample in the start state has to lose one of its conditions.
      const query = condition.queries[0] as Query
      const counterexamples: Binding[] = []
      const { start } = this.saturation.approximation
      const atStart = start.isSummary ? this.saturation.approximation.certainAtStart(query) : query
      this.solver.each(atStart, binding, query.locals, () => !counterexamples.push(binding.slice()))
      const escapes = query.conditions.filter(({ dynamic }) => dynamic).flatMap(escapesFrom)
      for (const each of counterexamples)
        escapes.some((way) => this.supportQuery(way, withLocals(binding, query, each)))
    }
  }

  /** Goes through the facts by which the condition may hold, and through some by which it may fail. */
  private noteAssumptions(condition: Condition, binding: Binding): void {
    const { approximation } = this.saturation
    if (condition.kind === 'same') return
    if (condition.kind === 'literal') {
      const { relation, args } = condition
      const row = resolveAll(args, binding)
      if (approximation.start.possible(relation).has(row) && !approximation.start.certain(relation).has(row))
        this.assumptions.push({ relation, row })
      return
    }
    const most = condition.kind === 'some' ? 1 : MOST_POSSIBLE_COUNTEREXAMPLES
    for (const query of condition.queries) {
      const [working, solutions] = [binding.slice(), [] as Binding[]]
      const keep = (): boolean => solutions.push(withLocals(binding, query, working)) >= most
      this.solver.each(approximation.possible(query), working, query.locals, keep)
      for (const solution of solutions) for (const each of query.conditions) this.noteAssumptions(each, solution)
      if (condition.kind === 'some' && solutions.length > 0) return
    }
  }

  /** Against a plain number, just enough rows. Otherwise all, and trimming drops the rest. */
  private supportCount({ test, queries: [query, others], heads: [head] }: Aggregate, binding: Binding): void {
    if (test === 'chain' || !query || !head) return
    const rows: Binding[] = []
    const working = binding.slice()
    const possible = this.saturation.approximation.possible(query)
    this.solver.each(possible, working, head, () => rows.push(withLocals(binding, query, working)) >= test && !others)
    for (const row of rows) for (const each of query.conditions) this.support(each, row)
  }

  private supportQuery(query: Query, binding: Binding): boolean {
    const solution = this.solver.first(this.saturation.approximation.possible(query), binding)
    if (solution) for (const each of query.conditions) this.support(each, withLocals(binding, query, solution))
    return solution !== undefined
  }

  private supportFact(relation: Relation, row: Row, positive: boolean): void {
    const { approximation } = this.saturation
    const bounds = approximation.of(relation)
    if (positive ? approximation.start.possible(relation).has(row) : !bounds.isGiven(row)) return
    const uses = (positive ? bounds.adders : bounds.removers)
      .filter((target) => bounds.covers(target, row))
      .map(({ wildcards, rows }): Use => {
        const derived = rows.derivationOf(storedPart(row, wildcards)) as Derived
        // The step must wait for the entity that fills a wildcard.
        const waits = wildcards.flatMap((sets = [], column) =>
          sets.map(
            (set) => (set.dynamic && approximation.of(set).possible.derivationOf([row[column] as Atom])?.round) || 0,
          ),
        )
        return { derived, row, time: Math.max(derived.round, ...waits.map((round) => round + 0.5)) }
      })
    const [earliest] = uses.sort((a, b) => a.time - b.time)
    if (earliest) this.use(earliest)
  }
}

/** A count fails at the latest when it has no rows. */
function escapesFrom(condition: Condition): readonly Query[] {
  return condition.kind === 'aggregate' ? [all(none(condition.queries[0] as Query))] : opposites(condition)
}
