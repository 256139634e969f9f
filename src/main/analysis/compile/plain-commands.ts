import { tableOf } from '../../../shared/model/lookup'
import type { Command, Formula, Parameter, Stage, Term } from '../../../shared/model/model'
import { type Arg, type Condition, type Effect, literal, type Operator, variableAt } from './conditions'
import type { Store } from './store'

const NOTHING_FRESH: readonly Arg[] = []

/**
 * A short cut for commands that only test and change rows of their parameters. Generated policies have
 * them by the hundred thousand and share parameters and clauses, so each shared part is compiled once.
 */
export class PlainCommandCompiler {
  private readonly args: readonly Arg[]
  private readonly memberships: readonly Condition[]
  private readonly clauses = new Map<Formula, Condition>()
  private readonly effects = new Map<readonly Stage[], Effect[]>()

  constructor(
    private readonly store: Store,
    private readonly parameters: readonly Parameter[],
  ) {
    this.args = parameters.map((_, slot) => variableAt(slot))
    this.memberships = parameters.map(({ set }, slot) => literal(store.relation(tableOf(set)), [variableAt(slot)]))
  }

  /** Nothing where the command is not that plain. */
  compile(command: Command): Operator | undefined {
    const effects = this.effects.get(command.stages) ?? this.compileEffects(command.stages)
    if (!effects) return undefined
    const clauses = command.pre.map((clause) => this.clauses.get(clause) ?? this.compileClause(clause))
    if (clauses.includes(undefined)) return undefined
    const conditions = this.memberships.concat(clauses as Condition[])
    const { args } = this
    return { command, args, fresh: NOTHING_FRESH, locals: args, conditions, effects, slots: args.length, isPlain: true }
  }

  private row(terms: readonly Term[]): Arg[] | undefined {
    const row: Arg[] = []
    for (const term of terms) {
      if (term.kind === 'apply') return undefined
      const isElement = term.kind === 'element'
      row.push(
        isElement
          ? this.store.atoms.intern(term.name)
          : variableAt(this.parameters.indexOf(term.variable as Parameter)),
      )
    }
    return row
  }

  private compileClause(clause: Formula): Condition | undefined {
    if (clause.kind !== 'member' || !clause.table.component.dynamic) return undefined
    const row = this.row(clause.args)
    const condition = row && literal(this.store.relation(clause.table), row, !clause.negated)
    if (condition) this.clauses.set(clause, condition)
    return condition
  }

  private compileEffects(stages: readonly Stage[]): Effect[] | undefined {
    const [stage, further] = stages
    if (stage?.kind !== 'post' || further || this.parameters.some(({ isNew }) => isNew)) return undefined
    const effects: Effect[] = []
    for (const effect of stage.effects) {
      if ((effect.kind !== 'add' && effect.kind !== 'remove') || effect.table.component.shape === 'set')
        return undefined
      if (effect.table.component.isChained) return undefined
      const args = this.row(effect.args)
      if (!args) return undefined
      effects.push({
        relation: this.store.stored(effect.table),
        args,
        positive: effect.kind === 'add',
        when: undefined,
      })
    }
    this.effects.set(stages, effects)
    return effects
  }
}
