// compile/ turns the model's formulas and commands into the engine's own form (conditions.ts): flat queries over
// interned facts, and operators with one precondition and simultaneous effects.

import { tableOf } from '../../../shared/model/lookup'
import type { Command, Parameter, Effect as PostEffect } from '../../../shared/model/model'
import type { NameFlow } from '../../../shared/model/name-flow'
import { createdBy } from '../../../shared/model/walk'
import type { Budget } from '../core/budget'
import { ClosureKeeper } from './closures'
import { type Arg, all, conjoin, type Effect, literal, type Operator, type Query, Slots } from './conditions'
import { keeping } from './constraints'
import { EffectCompiler } from './effects'
import { FormulaCompiler, type Scope, scopeOf } from './formulas'
import { Regression, sequence } from './regress'
import { Simplifier } from './simplify'
import type { Store } from './store'

/** Flattens a command: what its later stages ask and do is restated for the state before the first. */
export class CommandCompiler {
  private readonly slots = new Slots()
  private readonly formulas: FormulaCompiler
  private readonly pre: Query[] = []
  private soFar: Regression

  constructor(
    private readonly store: Store,
    private readonly budget: Budget,
    private readonly flow: () => NameFlow,
  ) {
    this.formulas = new FormulaCompiler(store, this.slots)
    this.soFar = this.regression([])
  }

  /** Nothing where the command can never run. */
  compile(command: Command): Operator | undefined {
    const { slots, formulas, budget } = this
    const args = command.parameters.map(() => slots.next())
    const fresh = args.filter((_, at) => command.parameters[at]?.isNew)
    this.pre.push({ locals: args.filter((arg) => !fresh.includes(arg)), conditions: [] })
    this.inline(command, args)
    for (const constraint of this.store.model.constraints) {
      this.pre.push(all(...keeping(constraint, this.soFar, { formulas, slots, budget })))
    }
    const operator = { ...conjoin(this.pre), command, args, fresh, effects: this.soFar.effects, slots: slots.count }
    return new Simplifier(slots, budget).operator(operator)
  }

  private regression(effects: readonly Effect[]): Regression {
    return new Regression(effects, this.slots, this.budget)
  }

  /** Later stages copy these conditions many times over, so what is left in them now is multiplied. */
  private simplified(effects: readonly Effect[]): readonly Effect[] {
    const { slots, budget } = this
    const bare = { ...all(), args: [], fresh: [], effects, slots: slots.count }
    return new Simplifier(slots, budget).operator(bare)?.effects ?? effects
  }

  private require(query: Query): void {
    this.pre.push(this.soFar.query(query))
  }

  private inline(command: Command, args: readonly Arg[]): void {
    const scope = scopeOf(command.parameters, args)
    command.parameters.forEach(({ isNew, set }, at) => {
      if (!isNew) this.require(all(literal(this.store.relation(tableOf(set)), [args[at] as Arg])))
    })
    for (const clause of command.pre) this.require(this.formulas.compile(clause, scope))
    const [first, ...later] = command.stages
    this.apply(first?.kind === 'post' ? first.effects : [], createdBy(command), scope)
    for (const stage of first?.kind === 'post' ? later : command.stages) {
      if (stage.kind === 'post') this.apply(stage.effects, [], scope)
      else {
        const reading = this.formulas.read(stage.args, scope)
        this.require(reading)
        this.inline(stage.command, reading.args)
      }
    }
  }

  private apply(post: readonly PostEffect[], created: readonly Parameter[], scope: Scope): void {
    const stage = new EffectCompiler(this.store, this.slots, this.formulas, this.flow)
    for (const parameter of created) stage.addMember(parameter.set, scope.variables.get(parameter) as Arg)
    for (const effect of post) stage.compile(effect, scope)
    for (const requirement of stage.requirements) this.require(requirement)
    const restated = stage.effects.map((effect) => ({ ...effect, when: effect.when && this.soFar.query(effect.when) }))
    // Closures follow from all the stages so far at once: composing each stage's upkeep would multiply it.
    const earlier = this.soFar.effects.filter(({ relation }) => !relation.table.closureOf)
    const joined = sequence(earlier, this.regression(restated))
    const effects = earlier.length > 0 ? this.simplified(joined) : joined
    const upkeep = [...new Set(effects.map(({ relation }) => relation))].flatMap((pairs) => {
      const closure = this.store.keptClosure(pairs.table)
      return closure ? new ClosureKeeper(pairs, closure, effects, this.slots, this.budget).effects() : []
    })
    this.soFar = this.regression([...effects, ...upkeep])
  }
}
