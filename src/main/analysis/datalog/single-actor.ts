import { supersets, tableOf } from '../../../shared/model/lookup'
import {
  type Arg,
  all,
  type Condition,
  conjoin,
  emptyBinding,
  type Literal,
  literal,
  none,
  type Query,
  resolve,
  resolveAll,
  type Slots,
  same,
  some,
  unify,
  variableAt,
} from '../compile/conditions'
import { mayCoincide } from '../compile/regress'
import { copyQuery, type Substitution } from '../compile/substitute'
import { ANY, type Row } from '../core/atoms'
import type { Budget } from '../core/budget'
import { RowMap, sameRow } from '../core/row-map'
import { Join } from './join'
import { PlanNode } from './plan'
import type { Ground } from './predicate'
import { type Partition, Predicate } from './predicate'
import type { Program } from './program'
import type { Achiever } from './regression'
import type { Application } from './route'
import { forallParts, type Head, occurrencesIn, predicateOf, type Rule, slotsOf } from './rule'
import { RuleSet } from './rule-set'

/** A step that the actor takes first, for a further premise of its next one. */
interface SideStep {
  readonly rule: Application['rule']
  readonly gives: Head
}

/** What a reversed rule was made from. */
interface Origin {
  readonly rule: Rule
  readonly head: Head
  /** The one premise that the actor has to have. */
  readonly lead: Head
  readonly side?: SideStep
}

/** A side step is looked for only where the start state seldom has its fact already. */
const FEW_START_ROWS = 16

/**
 * The steps that one actor can take alone, as rules that run backwards: a fact is wanted if a step leads from it to a
 * wanted fact. Evaluating them is Dijkstra's algorithm from the goal, and gives a real route for every start at once.
 * Routes on which several actors pool their rights are left out, so a start that is not found is not ruled out.
 */
export class SingleActorRules {
  readonly rules: RuleSet
  private readonly wanted = new Map<Predicate, Predicate>()
  private readonly tabled = new Map<Predicate, Predicate>()
  private readonly origins = new Map<Rule, Origin>()
  /** The rows that definitions have given on demand are kept from one run to the next, and paid for by the current one. */
  budget: Budget

  /** `starts` are the predicates in which sources have their facts. */
  constructor(
    private readonly program: Program,
    private readonly starts: ReadonlySet<Predicate>,
    budget: Budget,
  ) {
    this.budget = budget
    const forwards = program.rules.all.filter(({ heads }) => heads[0]?.predicate.kind !== 'definition')
    const steps = forwards.flatMap((rule) => this.reversed(rule))
    const given = new Set(forwards.flatMap(({ heads }) => heads.map(({ predicate }) => predicate)))
    const inclusions = [...given].flatMap((inner) =>
      [...given]
        .filter((outer) => outer !== inner && implies(inner, outer))
        .map((outer) => this.inclusion(inner, outer)),
    )
    this.rules = new RuleSet([...steps, ...inclusions])
  }

  /** The predicate whose rows are the wanted rows of this one. */
  wanting(predicate: Predicate): Predicate {
    const wanted = this.wanted.get(predicate) ?? new Predicate('auxiliary', predicate.table)
    this.wanted.set(predicate, wanted)
    return wanted
  }

  /** An instance of a reversed rule as the steps that it stands for. */
  applicationsOf({ rule: reversed, binding }: Achiever): Application[] {
    const origin = this.origins.get(reversed)
    if (!origin) return []
    const { rule, head, lead, side } = origin
    const ground = ({ predicate, args }: Head): Ground => ({ predicate, row: resolveAll(args, binding) })
    const first = side ? [{ rule: side.rule, binding, premises: [ground(lead)], supplies: [ground(side.gives)] }] : []
    const premises = [ground(lead), ...first.flatMap(({ supplies }) => supplies)]
    return [
      ...first,
      { rule, binding, premises, supplies: rule.heads.filter((each) => entails(head, each)).map(ground) },
    ]
  }

  /** To come into the inner set is one way into the outer one, so a step that adds to both is reversed only once. */
  private inclusion(inner: Predicate, outer: Predicate): Rule {
    const args = [variableAt(0)]
    return {
      heads: [{ predicate: this.wanting(inner), args }],
      body: all(literal(this.wanting(outer), args), ...this.inColumns({ predicate: inner, args })),
      opening: emptyBinding(1),
      cost: 0,
      negates: new Set(),
      isInexact: false,
    }
  }

  private reversed(rule: Rule): Rule[] {
    if (rule.opening.some((atom) => atom !== ANY)) return []
    const slots = slotsOf(rule)
    const body = this.unfolded(rule.body, slots)
    const isCertainLead = (predicate: Predicate): boolean =>
      !predicate.start && body.conditions.some((each) => each.kind === 'literal' && each.relation === predicate)
    const variants = occurrencesIn(body, slots).flatMap(({ literal: place, rest, isUnderForall }) => {
      const lead = { predicate: predicateOf(place), args: place.args }
      // Every other place where that predicate is read must be met by the same fact anyway.
      const isRepeat = isCertainLead(lead.predicate) && !body.conditions.includes(place)
      if (isUnderForall || isRepeat || lead.predicate.kind === 'definition') return []
      const others = rest()
      const query = this.alone(others, lead)
      return [...(query ? [{ lead, query }] : []), ...this.withSideSteps(others, lead, slots)]
    })
    const heads = rule.heads.filter(
      (head) => !rule.heads.some((other) => other.predicate !== head.predicate && entails(other, head)),
    )
    return heads.flatMap((head) =>
      variants.map(({ lead, query, ...more }) => {
        const side = 'side' in more ? (more.side as SideStep) : undefined
        const reversed: Rule = {
          heads: [{ predicate: this.wanting(lead.predicate), args: lead.args }],
          body: conjoin([all(literal(this.wanting(head.predicate), head.args), ...this.inColumns(lead)), query]),
          opening: emptyBinding(slots.count),
          cost: rule.cost + (side?.rule.cost ?? 0),
          negates: rule.negates,
          isInexact: rule.isInexact,
        }
        this.origins.set(reversed, { rule, head, lead, side })
        return reversed
      }),
    )
  }

  /** A member of a set is in the static set around it, which may be far smaller than what a parameter ranges over. */
  private inColumns({ predicate, args }: Head): readonly Condition[] {
    const { relaxation, task } = this.program
    const outer = predicate.kind === 'table' && supersets(predicate.table.component).find(({ dynamic }) => !dynamic)
    return outer ? [literal(relaxation.atStart(task.store.relation(tableOf(outer))), args)] : []
  }

  private withSideSteps(rest: Query, lead: Head, slots: Slots): { lead: Head; query: Query; side: SideStep }[] {
    return occurrencesIn(rest, slots).flatMap(({ literal: place, rest: others, isUnderForall }) => {
      const predicate = predicateOf(place)
      const startRows = predicate.start?.count(place.args.map(() => ANY)) ?? 0
      if (isUnderForall || predicate.kind !== 'table' || this.starts.has(predicate) || startRows > FEW_START_ROWS)
        return []
      const remaining = this.alone(others(), lead)
      return this.program.rules.giving(predicate).flatMap(({ rule, head }) => {
        const { step, opening } = rule
        if (!remaining || !step || !mayCoincide(head.args, place.args) || opening.some((atom) => atom !== ANY))
          return []
        const renaming: Substitution = new Map(opening.map((_, slot) => [variableAt(slot), slots.next()]))
        const renamed = (args: readonly Arg[]): Arg[] => args.map((arg) => renaming.get(arg) ?? arg)
        const [args, gives] = [renamed(step.args), renamed(head.args)]
        const query = this.alone(this.unfolded(copyQuery(rule.body, slots, renaming), slots), lead)
        if (!query) return []
        const meeting = all(...gives.map((arg, column) => same(arg, place.args[column] as Arg)))
        const isNeeded = predicate.start ? all(literal(predicate.start, place.args, false)) : all()
        const side = { rule: { ...rule, step: { ...step, args } }, gives: { predicate, args: place.args } }
        return { lead, query: conjoin([isNeeded, meeting, query, remaining]), side }
      })
    })
  }

  /** Puts their bodies in place of the definitions that do not say whose they are. */
  private unfolded({ locals, conditions }: Query, slots: Slots): Query {
    const unfold = (condition: Condition): Condition => {
      if (condition.kind === 'some') return some(condition.queries.map((query) => this.unfolded(query, slots)))
      if (condition.kind !== 'literal' || !condition.dynamic || !isUnguardedDefinition(predicateOf(condition)))
        return condition
      return some(
        this.program.rules.giving(predicateOf(condition)).map(({ rule, head }) => {
          const values: Substitution = new Map(head.args.map((arg, column) => [arg, condition.args[column] as Arg]))
          return this.unfolded(copyQuery(rule.body, slots, values), slots)
        }),
      )
    }
    return { locals, conditions: conditions.map(unfold) }
  }

  /** The query for someone who has the start state and the lead, and nothing else. `undefined` is false. */
  private alone({ locals, conditions }: Query, lead?: Head): Query | undefined {
    const parts: Query[] = [{ locals, conditions: [] }]
    for (const condition of conditions) {
      const options = condition.dynamic ? this.optionsFor(condition, lead) : [all(condition)]
      if (options.length === 0) return undefined
      parts.push(options.length === 1 ? (options[0] as Query) : all(some(options)))
    }
    return conjoin(parts)
  }

  private optionsFor(condition: Condition, lead?: Head): Query[] {
    if (condition.kind === 'some') return condition.queries.flatMap((query) => this.alone(query, lead) ?? [])
    if (condition.kind === 'none') {
      const { range, body } = forallParts(condition)
      const met = this.alone(body, lead)
      return [all(none(met ? conjoin([range, all(none(met))]) : range))]
    }
    const { args } = condition as Literal
    const predicate = predicateOf(condition as Literal)
    if (predicate.kind === 'definition')
      return isUnguardedDefinition(predicate) ? [] : [all(literal(this.table(predicate), args))]
    return [
      ...(lead && implies(lead.predicate, predicate)
        ? [all(...args.map((arg, at) => same(arg, lead.args[at] as Arg)))]
        : []),
      ...(predicate.start ? [all(literal(predicate.start, args))] : []),
    ]
  }

  /** A definition's rows for whoever meets its guards and has nothing else, worked out once for each pattern (tabling). */
  private table(definition: Predicate): Predicate {
    const known = this.tabled.get(definition)
    if (known) return known
    const predicate = new Predicate('definition', definition.table)
    this.tabled.set(definition, predicate)
    const [giver] = this.program.rules.giving(definition)
    const filters: readonly Condition[] = giver?.rule.filters ?? []
    const body = giver && this.alone(all(...giver.rule.body.conditions.filter((each) => !filters.includes(each))))
    const demanded = new RowMap<{ readonly row: Row }>()
    const plans = new Map<string, PlanNode>()
    const shapes: (readonly boolean[])[] = []
    const key: number[] = []
    predicate.isDemanded = (pattern): boolean =>
      shapes.some((isOpen) => {
        for (let column = 0; column < pattern.length; column++) {
          if (!isOpen[column] && pattern[column] === ANY) return false
          key[column] = isOpen[column] ? ANY : (pattern[column] as number)
        }
        return demanded.get(key) !== undefined
      })
    predicate.demand = (given, isAboutOneActor): void => {
      if (!giver || !body || predicate.isDemanded?.(given)) return
      // Going backwards asks who has something, so the answer for one actor is seldom worth a call of its own.
      const pattern = given.map((atom, column) => (definition.guards[column]?.length && !isAboutOneActor ? ANY : atom))
      const { args } = giver.head
      const join = new Join(this.budget)
      join.isAboutOneActor = isAboutOneActor
      join.binding = giver.rule.opening.slice()
      unify(args, pattern, join.binding)
      const shape = `${pattern.map((atom) => atom === ANY)}`
      const plan =
        plans.get(shape) ??
        new PlanNode({ heads: [{ predicate, args }], derives: 'wildcards' }, body.conditions, join.binding)
      if (!plans.has(shape)) shapes.push(pattern.map((atom) => atom === ANY))
      plans.set(shape, plan)
      join.visit = (node): void => {
        const [partition] = node.targetsFor(join.binding) as [Partition]
        const row = args.map((arg) => resolve(arg, join.binding))
        if (!predicate.has(row, partition.wildcards))
          partition.add({ row, partition, id: 0, cost: 0, rule: undefined, horizon: 0 })
      }
      join.solve(plan)
      demanded.add({ row: pattern })
    }
    return predicate
  }
}

function isUnguardedDefinition({ kind, guards }: Predicate): boolean {
  return kind === 'definition' && guards.every((sets) => sets.length === 0)
}

function entails(one: Head, other: Head): boolean {
  return implies(one.predicate, other.predicate) && sameRow(one.args, other.args)
}

/** Whether each row of the one is a row of the other. */
export function implies(one: Predicate, other: Predicate): boolean {
  return (
    one === other || (one.kind === 'table' && supersets(one.table.component).slice(1).includes(other.table.component))
  )
}
