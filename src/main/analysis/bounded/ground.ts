import type { Command } from '../../../shared/model/model'
import {
  type Binding,
  type Condition,
  type Effect,
  effectVariables,
  emptyBinding,
  literal,
  type Operator,
  type Query,
  resolve,
  resolveAll,
  slotOf,
  unify,
} from '../compile/conditions'
import { mayCoincide } from '../compile/regress'
import { ANY, type Row } from '../core/atoms'
import type { Relation, StoredFact, StoredRelation } from '../core/relations'
import { RowIndex } from '../core/row-index'
import { RowMap } from '../core/row-map'
import type { Slice } from '../graph/slice'
import type { Approximation } from '../saturation/approximation'
import { type Creation, pool } from '../saturation/creation'
import { Saturation } from '../saturation/saturation'
import { Solver } from '../solve/solver'

/** A formula without variables or quantifiers, negated at its facts only. */
export type Ground =
  | boolean
  | { readonly kind: 'fact'; readonly fact: StoredFact; readonly positive: boolean }
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Ground[] }

/** An operator with values for all that decides its effects. Its other parameters are left to the precondition. */
export interface Action {
  readonly operator: Operator
  readonly binding: Binding
  readonly entities: Row
  readonly pre: Ground
  readonly changes: { readonly fact: StoredFact; readonly positive: boolean; readonly when: Ground }[]
}

/** The part of a model that is searched. */
export interface Scope {
  /** How many entities each command may create. */
  readonly created: number
  /** Where present, a relation of the only atoms that effects may be about. */
  readonly focus?: StoredRelation
}

/** The model has a condition that cannot be spelled out. */
export class NotGroundable extends Error {}

function combine(kind: 'and' | 'or', all: readonly Ground[]): Ground {
  const neutral = kind === 'and'
  if (all.includes(!neutral)) return !neutral
  const parts = all.flatMap((part) => (typeof part === 'boolean' ? [] : part.kind === kind ? part.parts : part))
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral)
}

/** Spells out the steps that may help towards the leak, backwards, with saturation saying which facts can hold at all. */
export class Grounding {
  /** Those far from the leak first. */
  readonly actions: readonly Action[]
  readonly goal: Ground
  private readonly solver: Solver
  private readonly creation: Creation
  private readonly approximation: Approximation
  /** The facts that are read, as being wanted to hold or to be absent. */
  private readonly wanted: { fact: StoredFact; positive: boolean }[] = []
  private readonly seen = [new Set<StoredFact>(), new Set<StoredFact>()] as const

  constructor(
    private readonly slice: Slice,
    { created, focus }: Scope,
  ) {
    const { task, goal } = slice.graph
    this.solver = new Solver(task.budget)
    this.creation = pool(task.store.atoms, created)
    const operators = slice.operators.map((operator) => (focus ? this.focused(operator, focus) : operator))
    const saturation = new Saturation({ task, operators, follows: (effect) => slice.matters(effect) }, this.creation)
    saturation.run()
    this.approximation = saturation.approximation
    this.goal = this.query(goal, emptyBinding(goal.slots), true)
    this.actions = this.findActions(operators).reverse()
    this.fillInChanges()
  }

  private focused(operator: Operator, focus: StoredRelation): Operator {
    for (const atom of this.creation.entities(operator.command as Command, []).flat()) {
      const fact = focus.intern([atom])
      if (!fact.present) focus.toggle(fact)
    }
    const limits = effectVariables(operator).map((variable) => literal(focus, [variable]))
    return { ...operator, conditions: [...operator.conditions, ...limits] }
  }

  private findActions(operators: readonly Operator[]): Action[] {
    const { budget } = this.slice.graph.task
    const writers = new Map<Relation, { operator: Operator; effect: Effect; known: RowMap<{ row: Row }> }[]>()
    for (const operator of operators) {
      const known = new RowMap<{ row: Row }>()
      for (const effect of operator.effects) {
        if (!writers.get(effect.relation)?.push({ operator, effect, known }))
          writers.set(effect.relation, [{ operator, effect, known }])
      }
    }
    const actions: Action[] = []
    for (const { fact, positive } of this.wanted) {
      const candidates = writers.get(fact.relation) ?? []
      budget.tick(candidates.length >> 3)
      for (const { operator, effect, known } of candidates) {
        if (effect.positive !== positive || !mayCoincide(effect.args, fact.row)) continue
        const variables = effectVariables(operator)
        const choices = operator.fresh.length > 0 ? this.creation.entities(operator.command as Command, []) : [[]]
        for (const entities of choices) {
          const given = emptyBinding(operator.slots)
          if (!unify(operator.fresh, entities, given) || !unify(effect.args, fact.row, given)) continue
          for (const local of effect.when?.locals ?? []) given[slotOf(local)] = ANY
          for (const binding of this.solutions(operator, given, variables)) {
            const row = resolveAll([...variables, ...operator.fresh], binding)
            if (known.get(row)) continue
            known.add({ row })
            actions.push({ operator, binding, entities, pre: this.query(operator, binding, true), changes: [] })
            // Whether an effect takes place may help or harm.
            for (const { when } of operator.effects)
              for (const holds of when ? [true, false] : []) this.query(when as Query, binding, holds)
          }
        }
      }
    }
    return actions.filter(({ pre }) => pre !== false)
  }

  /** Now that all facts that are read are known. */
  private fillInChanges(): void {
    const read = new Set([...this.seen[0], ...this.seen[1]])
    const indexes = new Map<Relation, RowIndex<StoredFact>>()
    for (const { operator, binding, changes } of this.actions) {
      for (const { relation, args, positive, when } of operator.effects) {
        const index =
          indexes.get(relation) ??
          new RowIndex<StoredFact>(() => [...read].filter((fact) => fact.relation === relation))
        indexes.set(relation, index)
        for (const fact of index.match(resolveAll(args, binding))) {
          this.slice.graph.task.budget.tick()
          const inner = binding.slice()
          if (unify(args, fact.row, inner))
            changes.push({ fact, positive, when: when ? this.query(when, inner, true) : true })
        }
      }
    }
  }

  /** The binding, extended by each combination of the variables with which the query may ever hold. */
  private solutions(query: Query, binding: Binding, variables: Row): Binding[] {
    const found: Binding[] = []
    const working = binding.slice()
    this.solver.each(this.approximation.possible(query), working, variables, () => {
      const extended = binding.slice()
      for (const variable of variables) extended[slotOf(variable)] = resolve(variable, working)
      this.slice.graph.task.budget.tick(4)
      return !found.push(extended)
    })
    return found
  }

  /** Says that the query has a solution, or with `holds` false that it has none. */
  private query(query: Query, binding: Binding, holds: boolean): Ground {
    const ways = this.solutions(query, binding, query.locals).map((solution) =>
      combine(
        holds ? 'and' : 'or',
        query.conditions.map((each) => this.condition(each, solution, holds)),
      ),
    )
    return combine(holds ? 'or' : 'and', ways)
  }

  private condition(condition: Condition, binding: Binding, holds: boolean): Ground {
    if (!condition.dynamic) return this.solver.mayHold(condition, binding) === holds
    if (condition.kind === 'literal') {
      return this.fact(
        condition.relation as StoredRelation,
        resolveAll(condition.args, binding),
        condition.positive === holds,
      )
    }
    if (condition.kind !== 'some' && condition.kind !== 'none') throw new NotGroundable()
    const solvable = (condition.kind === 'some') === holds
    return combine(
      solvable ? 'or' : 'and',
      condition.queries.map((query) => this.query(query, binding, solvable)),
    )
  }

  private fact(relation: StoredRelation, row: Row, positive: boolean): Ground {
    const bounds = this.approximation.of(relation)
    if (relation.has(row) ? bounds.has(row) : !bounds.adders.some((target) => bounds.covers(target, row))) {
      return relation.has(row) === positive
    }
    const fact = relation.intern(row)
    const seen = this.seen[positive ? 1 : 0]
    if (seen.size < seen.add(fact).size) this.wanted.push({ fact, positive })
    return { kind: 'fact', fact, positive }
  }
}
