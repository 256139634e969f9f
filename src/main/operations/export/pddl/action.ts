import { tableOf } from '../../../../shared/model/lookup'
import type { Command, Effect, Model, Stage } from '../../../../shared/model/model'
import { createdBy } from '../../../../shared/model/walk'
import { and, type Expression, exists, FALSE, forall, not, or, TRUE } from './expression'
import { flatten, openingScope, type Scope, translate, withValues } from './formulas'
import { type Place, Updates } from './updates'
import type { Vocabulary } from './vocabulary'

export interface Action {
  readonly parameters: readonly string[]
  readonly precondition: Expression
  readonly effect: Expression
}

/** The predicates that hand out the spare objects in order: the next one to take, and which follows which. */
export interface Spares {
  readonly next: string
  readonly follows: string
}

/**
 * One action for one step. The stages of a composed command, and the constraints after it, are each said in terms
 * of the state before the step, so that a plan is a witness step for step.
 */
export function toAction(model: Model, command: Command, vocabulary: Vocabulary, spares: Spares): Action {
  vocabulary.begin(`The command ${command.name}`)
  const parameters = command.parameters.map(({ name }) => vocabulary.variable(name))
  const step = new Step(model, openingScope(vocabulary))
  step.run(command, (scope) => ({
    variables: [],
    guard: TRUE,
    inner: withValues(scope, command.parameters, parameters),
  }))
  const conditions = [...step.conditions, ...model.constraints.map(({ formula }) => translate(formula, step.scope))]
  const effects = step.effects()

  const fresh = parameters.filter((_, position) => command.parameters[position]?.isNew)
  const [first, last] = [fresh[0], fresh.at(-1)]
  if (first && last) {
    const after = vocabulary.variable('after')
    conditions.push(
      [spares.next, first],
      ...fresh.slice(1).map((name, at) => [spares.follows, name, fresh[at] as string]),
    )
    effects.push(
      not([spares.next, first]),
      forall([after], ['when', [spares.follows, after, last], [spares.next, after]]),
    )
  }
  return { parameters, precondition: and(conditions), effect: and(effects) }
}

/** Gives a command's parameters their values, and looks at the state through the scope that it is handed. */
type Frame = (scope: Scope) => ReturnType<Place>

class Step {
  readonly conditions: Expression[] = []
  private readonly runs: Updates[] = []

  constructor(
    private readonly model: Model,
    /** The state after the stages so far. */
    public scope: Scope,
  ) {}

  run(command: Command, frame: Frame): void {
    const { variables, guard, inner } = frame(this.scope)
    const members = command.parameters
      .filter(({ isNew }) => !isNew)
      .map((parameter) => inner.has(tableOf(parameter.set), [inner.values.get(parameter) as string]))
    const clauses = command.pre.map((clause) => translate(clause, inner))
    this.conditions.push(exists(variables, and([guard, ...members, ...clauses])))

    const arrivals = createdBy(command).map(
      (variable): Effect => ({ kind: 'add', table: tableOf(variable.set), args: [{ kind: 'variable', variable }] }),
    )
    const [opening, ...rest] = command.stages
    const stages: Stage[] =
      opening?.kind === 'post'
        ? [{ kind: 'post', effects: [...arrivals, ...opening.effects] }, ...rest]
        : [{ kind: 'post', effects: arrivals }, ...command.stages]
    for (const stage of stages) {
      if (stage.kind === 'post') this.post(stage.effects, frame)
      else this.call(stage, frame)
    }
  }

  /** Removals stand as they are, since PDDL adds after it removes. An addition must outlast the later stages. */
  effects(): Expression[] {
    const { vocabulary } = this.scope
    return this.runs.flatMap((run, position) =>
      run.all.flatMap(({ op, table, rows }) => {
        const { variables, guard, row } = rows()
        const atom = vocabulary.atom(table, row)
        const later = op === 'remove' ? [] : this.runs.slice(position + 1)
        // Naming the row among the conditions spares a planner from trying every object.
        const present = op === 'remove' && variables.length > 0 ? [atom] : []
        const when = and([guard, ...present, ...later.map((each) => not(each.touches('remove', table, row)))])
        const literal = op === 'remove' ? not(atom) : atom
        return when === FALSE ? [] : [forall(variables, when === TRUE ? literal : ['when', when, literal])]
      }),
    )
  }

  private call({ command, args }: Stage & { kind: 'do' }, frame: Frame): void {
    const atCall = this.scope
    this.run(command, (scope) => {
      const outer = frame(atCall)
      const { variables, guard, row } = flatten(outer.inner, args)
      const inner = withValues(scope, command.parameters, row)
      return { variables: [...outer.variables, ...variables], guard: and([outer.guard, guard]), inner }
    })
  }

  private post(effects: readonly Effect[], frame: Frame): void {
    const before = this.scope
    const run = new Updates(this.model)
    for (const effect of effects) run.collect(effect, () => frame(before))
    this.conditions.push(...run.conditions())
    this.runs.push(run)
    this.scope = {
      ...before,
      has: (table, row) =>
        or([run.touches('add', table, row), and([before.has(table, row), not(run.touches('remove', table, row))])]),
    }
  }
}
