// datalog/ evaluates a model that mostly grows as a Datalog program with costs. program.ts turns commands into rules,
// evaluation.ts derives facts in order of cost, regression.ts reads routes off them, and all-sources.ts shares the
// work among many starts. Start with docs/engine.md.

import type { DerivationProblem } from '../../../shared/model/derivation'
import type { Command, Formula, Table } from '../../../shared/model/model'
import { peel } from '../../../shared/model/walk'
import {
  type Arg,
  all,
  type Binding,
  conjoin,
  type Effect,
  eachLiteral,
  effectVariables,
  emptyBinding,
  type Literal,
  literal,
  type Operator,
  type Query,
  Slots,
  slotOf,
  some,
  variableAt,
} from '../compile/conditions'
import { FormulaCompiler, scopeOf } from '../compile/formulas'
import { mayCoincide } from '../compile/regress'
import { Simplifier } from '../compile/simplify'
import { ANY, type Atom } from '../core/atoms'
import type { Budget } from '../core/budget'
import { Task } from '../task/task'
import { COSTS, costBeyond, type Takes } from './costs'
import { Definitions, type KeptDefinition } from './definitions'
import { hasEmptyParameter, withoutEmptyTables } from './empty-tables'
import { isLate, lateCases } from './late-effects'
import type { Ground } from './predicate'
import { Predicate } from './predicate'
import { type Assumed, Relaxation } from './relaxation'
import { type Head, predicateOf, type Rule, splitAtForalls } from './rule'
import { RuleSet } from './rule-set'
import { auxiliaryTable } from './static-relation'

const NEVER = some([])

/** A command under the conditions in which its step takes one thing. */
interface Case {
  readonly command: Command
  readonly takes: Takes
  readonly operator: Operator
}

/** A model and its leak as rules. Runs take turns on its predicates, and share what it knows of the static relations. */
export class Program {
  readonly task: Task
  readonly relaxation: Relaxation
  /** One column where each value is a goal, and otherwise none. */
  readonly goal = new Predicate('auxiliary', auxiliaryTable('leak'))
  readonly leak: Operator
  /** In the model's order, which decides between equally cheap steps. */
  readonly rules: RuleSet
  /** Whether some definition says what each of the attacker's identities has. */
  readonly canPool: boolean
  /** What matters where the identities have each other's rights, and what is then taken to hold. */
  readonly pooled: { readonly rules: ReadonlySet<Rule>; readonly given: readonly Ground[] }
  /** All but those of the steps that only pool rights. Absent where the family declares none. */
  readonly unpooled?: ReadonlySet<Rule>
  /** No route may cost this much. */
  readonly limit: number
  /** For each command, the predicates that its steps may add to, followed or not. */
  readonly additions = new Map<Command, ReadonlySet<Predicate>>()
  /** The predicates that a step takes rows from, or adds to only under a condition. */
  readonly irregular = new Set<Predicate>()
  /** Whether a route may pay twice for what one step does, so that only h^max is a sure lower bound on its cost. */
  splitsSteps = false
  private readonly summaries = new Map<Command, readonly Atom[]>()

  constructor(
    readonly problem: DerivationProblem,
    budget: Budget,
  ) {
    const { model, leak, isPerValue, mostExploits, followsEveryStep } = problem
    this.task = new Task(model, budget)
    this.limit = costBeyond(mostExploits)
    const definitions = new Definitions(model)
    const cases = model.commands.flatMap((command) =>
      command.internal || hasEmptyParameter(command, model) ? [] : this.casesOf(command, definitions),
    )
    this.leak = this.task.condition(definitions.rewrite(leak.formula))
    if (isPerValue && peel('exists', leak.formula).variables.length === 0)
      throw new Error(`The leak ${leak.name} has no variable`)

    const removals = cases.flatMap(({ operator }) => operator.effects.filter(({ positive }) => !positive))
    const removable = new Set(removals.map(({ relation }) => relation.table))
    const isDefinition = (table: Table): boolean => definitions.kept.some((each) => each.table === table)
    this.relaxation = new Relaxation(this.task.store, (table) => removable.has(table), isDefinition)
    for (const each of cases) this.noteEffects(each)

    const goal = this.rule([{ predicate: this.goal, args: this.leak.args.slice(0, isPerValue ? 1 : 0) }], this.leak)
    const others = [
      ...definitions.kept.flatMap((each) => this.definitionRule(each) ?? []),
      ...cases.flatMap((each) => this.stepRules(each)),
      ...model.components.flatMap(({ tables }) => tables.flatMap((table) => this.closureRules(table))),
    ].filter(({ body }) => !body.conditions.includes(NEVER))
    const rules = (followsEveryStep ? [goal, ...others] : relevantTo(goal, others)).map(splitAtForalls)
    // A `forall` is tried for many values in vain, so those steps wait for the others of their cost, which may end the run.
    this.rules = new RuleSet(
      [...rules.flatMap(({ plain }) => plain), ...rules.flatMap(({ quantified }) => quantified)],
      this.goal,
    )
    this.canPool = [...this.rules.predicates].some(({ guards }) => guards.some((sets) => sets.length > 0))
    const { commands = [], quantified = [], full = [] } = problem.pooling ?? {}
    const isOf = (names: readonly string[], { step }: Rule): boolean => !!step && names.includes(step.command.name)
    const kept = rules.flatMap((each) => [...each.plain, ...each.quantified.filter((rule) => !isOf(quantified, rule))])
    const given = full.map((table) => ({
      predicate: this.relaxation.predicate(this.task.store.relation(table)),
      row: table.columns.map(() => ANY),
    }))
    const addsNothing = ({ heads }: Rule): boolean =>
      heads.every((head) => given.some(({ predicate }) => predicate === head.predicate))
    const plain = kept.filter((rule) => !isOf(commands, rule))
    this.pooled = { rules: new Set(plain.filter((rule) => !addsNothing(rule))), given }
    this.unpooled = problem.pooling && new Set(plain)
  }

  /** The same program less some commands. It shares the predicates, and what is known of the static relations. */
  without(commands: readonly string[]): Program {
    const kept = this.rules.all.filter(({ step }) => !step || !commands.includes(step.command.name))
    return Object.assign(Object.create(this), { rules: new RuleSet(kept, this.goal) })
  }

  private casesOf(command: Command, definitions: Definitions): Case[] {
    const pre = command.pre.map((clause) => definitions.rewrite(clause))
    const always: Formula = { kind: 'truth', value: true }
    const clauses = [...(command.takes ?? []), { what: 'nothing', when: always } as const]
    return clauses.flatMap(({ what, when }, at) => {
      const earlier = clauses.slice(0, at).map(({ when: body }): Formula => ({ kind: 'not', body }))
      const operator = this.task.operator({ ...command, pre: [...earlier, when, ...pre] })
      return operator ? { command, takes: what, operator } : []
    })
  }

  private noteEffects({ command, operator }: Case): void {
    const { relaxation } = this
    const effects = operator.effects.filter(({ relation }) => !relation.table.closureOf)
    const added = effects.flatMap(({ relation, positive }) => (positive ? relaxation.predicate(relation) : []))
    this.additions.set(command, new Set([...(this.additions.get(command) ?? []), ...added]))
    for (const { relation, positive, when } of effects)
      if (!positive || when) this.irregular.add(relaxation.predicate(relation))
    if (this.summaries.has(command)) return
    const created = command.parameters.filter(({ isNew }) => isNew)
    const summaries = created.map(({ set }) => this.task.store.atoms.invent(`a new ${set.name}`))
    this.summaries.set(command, summaries)
    for (const summary of summaries) relaxation.summaries.add(summary)
  }

  private rule(heads: readonly Head[], query: Query & { slots: number }): Rule {
    const assumed: Assumed = { negates: new Set(), isInexact: false }
    const body = withoutEmptyTables(this.relaxation.possible(query, assumed)) ?? all(NEVER)
    return { heads, body, opening: emptyBinding(query.slots), cost: 0, ...assumed }
  }

  private definitionRule({ table, parameters, body, guards }: KeptDefinition): Rule | undefined {
    const { store, budget } = this.task
    const slots = new Slots()
    const args = parameters.map(() => slots.next())
    const compiled = new FormulaCompiler(store, slots).compile(body, scopeOf(parameters, args))
    const query = new Simplifier(slots, budget).query(compiled, [])
    const predicate = this.relaxation.predicate(store.relation(table))
    predicate.guards = parameters.map((parameter) =>
      guards.flatMap(({ variable, set }) =>
        variable === parameter ? this.relaxation.predicate(store.relation(set)) : [],
      ),
    )
    if (!query) return undefined
    const rule = this.rule([{ predicate, args }], { ...query, slots: slots.count })
    const filters = rule.body.conditions.filter(
      (each): each is Literal =>
        each.kind === 'literal' && !!predicate.guards[args.indexOf(each.args[0] as Arg)]?.includes(predicateOf(each)),
    )
    return { ...rule, filters }
  }

  /**
   * One rule has all the effects that are sure. Those under a static condition follow, for free, from a row which says
   * that the step was taken. One under a dynamic condition needs that at the time of the step, and has its own rule.
   */
  private stepRules({ command, takes, operator }: Case): Rule[] {
    const effects = operator.effects.filter(({ relation }) => !relation.table.closureOf)
    const headOf = ({ relation, positive, args }: Effect): Head => ({
      predicate: this.relaxation.predicate(relation, positive),
      args,
    })
    const following = effects.filter((effect) => effect.when && !isLate(effect))
    const taken: Head = {
      predicate: new Predicate('auxiliary', auxiliaryTable(command.name)),
      args: effectVariables({ ...operator, effects: following }),
    }
    const sure = [...effects.filter(({ when }) => !when).map(headOf), ...(following.length > 0 ? [taken] : [])]
    const opened = (rule: Rule): Rule => ({ ...rule, opening: this.withSummaries(rule.opening, command, operator) })
    const stepRule = (heads: readonly Head[], query: Query & { slots: number; args: readonly Arg[] }): Rule => {
      const rule = opened(this.rule(heads, query))
      const isInexact = rule.isInexact || operator.fresh.length > 0 || effects.some(({ positive }) => !positive)
      return { ...rule, isInexact, cost: COSTS[takes], step: { command, args: query.args, takes } }
    }
    const late = lateCases(operator, effects, this.task.budget)
    this.splitsSteps ||= late.overlap || (late.cases.length > 0 && following.length > 0)
    return [
      ...(late.otherwise === operator ? [stepRule(sure, operator)] : []),
      ...[...late.cases, ...(late.otherwise && late.otherwise !== operator ? [late.otherwise] : [])].map((each) =>
        stepRule(each.effects.map(headOf), each),
      ),
      ...following.map((effect) => {
        const rule = opened(this.rule([headOf(effect)], { ...(effect.when as Query), slots: operator.slots }))
        return { ...rule, body: conjoin([all(literal(taken.predicate, taken.args)), rule.body]) }
      }),
    ]
  }

  private withSummaries(opening: Binding, command: Command, { fresh }: Operator): Binding {
    for (const [at, variable] of fresh.entries()) opening[slotOf(variable)] = this.summaries.get(command)?.[at] as Atom
    return opening
  }

  private closureRules(table: Table): Rule[] {
    const { store } = this.task
    const closure = store.keptClosure(table)
    if (!closure) return []
    const [x, y, z] = [0, 1, 2].map(variableAt) as [Arg, Arg, Arg]
    const pairs = store.relation(table)
    return [[literal(pairs, [x, y])], [literal(pairs, [x, z]), literal(closure, [z, y])]].map((conditions) =>
      this.rule([{ predicate: this.relaxation.predicate(closure), args: [x, y] }], {
        locals: [],
        conditions,
        slots: 3,
      }),
    )
  }
}

/**
 * Backward slicing: a rule matters only if one of its heads can match a literal in the body of one that does. Its other
 * heads are kept where some body reads or negates them.
 */
function relevantTo(goal: Rule, rules: readonly Rule[]): Rule[] {
  const read = new Map<Predicate, (readonly Arg[])[]>()
  const negated = new Set<Predicate>()
  const isRead = ({ predicate, args }: Head): boolean =>
    read.get(predicate)?.some((row) => mayCoincide(row, args)) === true
  const relevant = new Set([goal])
  for (const { body, negates } of relevant) {
    for (const predicate of negates) negated.add(predicate)
    for (const condition of body.conditions) {
      eachLiteral(condition, (found) => {
        if (found.dynamic && !read.get(predicateOf(found))?.push(found.args)) read.set(predicateOf(found), [found.args])
      })
    }
    for (const rule of rules) if (!relevant.has(rule) && rule.heads.some(isRead)) relevant.add(rule)
  }
  const withHeads = (rule: Rule): Rule => ({
    ...rule,
    heads: rule.heads.filter((head) => isRead(head) || negated.has(head.predicate)),
  })
  return [goal, ...rules.filter((rule) => relevant.has(rule)).map(withHeads)]
}
