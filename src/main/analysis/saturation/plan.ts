import {
  type Aggregate,
  all,
  type Binding,
  type Condition,
  emptyBinding,
  isVariable,
  negate,
  none,
  type Query,
  resolve,
  resolveAll,
  slotOf,
} from '../compile/conditions'
import type { Atom, Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import { Solver } from '../solve/solver'
import { type Step, stepOf } from '../solve/world'
import { storedPart } from './bounds'
import type { Rule } from './rules'
import type { Saturation } from './saturation'
import type { Derived, GrowingRelation } from './tables'

/** The steps behind a derivation of the leak: a relaxed plan. Whether they really run is for the caller to try. */
export interface Plan {
  readonly steps: readonly Step[]
  /** The atoms that the steps and the leak are about. */
  readonly atoms: ReadonlySet<Atom>
}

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

/** The binding, with the values that the solution has for the query's own locals and for no inner one. */
function withLocals(binding: Binding, { locals }: Query, solution: Binding): Binding {
  const extended = binding.slice()
  for (const local of locals) extended[slotOf(local)] = resolve(local, solution)
  return extended
}

class Tracer {
  private readonly uses: Use[] = []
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
    return { steps: timed.sort((a, b) => a.time - b.time).map(({ step }) => step), atoms }
  }

  private use(use: Use): void {
    const rows = this.seen.get(use.derived) ?? new Set()
    this.seen.set(use.derived, rows)
    if (rows.size < rows.add(use.row.join()).size) this.uses.push(use)
  }

  /** Notes the derived facts by which the condition may hold. */
  private support(condition: Condition, binding: Binding): void {
    if (!condition.dynamic) return
    if (condition.kind === 'literal')
      this.supportFact(condition.relation, resolveAll(condition.args, binding), condition.positive)
    else if (condition.kind === 'some') condition.queries.some((query) => this.supportQuery(query, binding))
    else if (condition.kind === 'aggregate') this.supportCount(condition, binding)
    else if (condition.kind === 'none') {
      // Each counterexample in the start state has to lose one of its conditions.
      const query = condition.queries[0] as Query
      const counterexamples: Binding[] = []
      this.solver.each(query, binding, query.locals, () => !counterexamples.push(binding.slice()))
      const escapes = query.conditions.filter(({ dynamic }) => dynamic).flatMap(opposites)
      for (const each of counterexamples)
        escapes.some((way) => this.supportQuery(way, withLocals(binding, query, each)))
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
    if (positive ? relation.has(row) : !bounds.isGiven(row)) return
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

/** The queries of which one has a solution where the condition fails. */
function opposites(condition: Condition): readonly Query[] {
  if (condition.kind === 'none') return condition.queries
  if (condition.kind === 'aggregate') return [all(none(condition.queries[0] as Query))]
  return [condition.kind === 'some' ? all(...condition.queries.map(none)) : all(negate(condition))]
}
