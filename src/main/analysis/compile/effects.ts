import { allTables, isStaticSet, losingWith, supersets, tableOf } from '../../../shared/model/lookup'
import type { Component, Effect as PostEffect, Table, Term } from '../../../shared/model/model'
import type { NameFlow } from '../../../shared/model/name-flow'
import { termsOf } from '../../../shared/model/walk'
import { ANY } from '../core/atoms'
import { type Arg, all, conjoin, type Effect, literal, negate, none, type Query, type Slots, same } from './conditions'
import type { FormulaCompiler, Scope } from './formulas'
import { mayCoincide } from './regress'
import type { Store } from './store'
import { copyEffect, copyQuery } from './substitute'

/** Compiles one run of `post` clauses, in terms of the state that it reads. */
export class EffectCompiler {
  readonly effects: Effect[] = []
  /** What must hold for the effects to take place: every term is defined, and no two assignments clash. */
  readonly requirements: Query[] = []
  private readonly assignments: Effect[] = []

  constructor(
    private readonly store: Store,
    private readonly slots: Slots,
    private readonly formulas: FormulaCompiler,
    private readonly flow: () => NameFlow,
  ) {}

  addMember(set: Component, member: Arg, when?: Query): void {
    for (const outer of supersets(set)) if (outer.dynamic) this.emit(tableOf(outer), [member], true, when)
  }

  /** `loop` stands for the enclosing `for`s. */
  compile(effect: PostEffect, scope: Scope, loop?: Query): void {
    if (effect.kind === 'for') {
      const members = this.formulas.quantify(effect.variables, scope)
      const inner = conjoin([loop ?? all(), members, this.formulas.compile(effect.where, members.scope)])
      for (const each of effect.effects) this.compile(each, members.scope, inner)
      return
    }
    const reading = this.formulas.read(termsOf(effect), scope)
    const { args } = reading
    const when = loop && conjoin([loop, reading])
    if (!loop) this.requirements.push(reading)
    else if (reading.conditions.length > 0) this.forbid(conjoin([loop, all(none(reading))]))

    if (effect.kind === 'destroy') this.destroy(effect.entity, args[0] as Arg, when)
    else if (effect.kind === 'assign') {
      const keys = args.slice(0, effect.args.length)
      for (const [field, table] of effect.tables.entries())
        this.assign(table, keys, args[keys.length + field] as Arg, when)
    } else if (effect.kind === 'clear') {
      const given = [...args]
      const pattern = effect.pattern.map((term) => (term ? (given.shift() as Arg) : ANY))
      for (const table of effect.tables) this.remove(table, pattern, when)
    } else if (effect.kind === 'remove') this.remove(effect.table, args, when)
    else if (effect.table.component.shape !== 'set') this.emit(effect.table, args, true, when)
    else {
      const { component } = effect.table
      for (const set of supersets(component).filter(isStaticSet)) {
        const member = literal(this.store.relation(tableOf(set)), args)
        if (when) this.forbid(conjoin([when, all(negate(member))]))
        else this.requirements.push(all(member))
      }
      this.addMember(component, args[0] as Arg, when)
    }
  }

  private remove(from: Table, pattern: readonly Arg[], when?: Query): void {
    for (const table of losingWith(this.store.model.components, from)) this.emit(table, pattern, false, when)
  }

  private emit(table: Table, args: readonly Arg[], positive: boolean, when?: Query): Effect {
    const effect = copyEffect({ relation: this.store.stored(table), args, positive, when }, this.slots)
    this.effects.push(effect)
    return effect
  }

  private forbid(query: Query): void {
    this.requirements.push(all(none(copyQuery(query, this.slots))))
  }

  private assign(table: Table, keys: readonly Arg[], value: Arg, when?: Query): void {
    this.emit(table, [...keys, ANY], false, when)
    const assignment = this.emit(table, [...keys, value], true, when)
    this.assignments.push(assignment)
    for (const earlier of this.assignments) {
      if (earlier.relation !== assignment.relation || (earlier === assignment && !when)) continue
      if (!mayCoincide(earlier.args.slice(0, -1), assignment.args)) continue
      const other = copyEffect(earlier, this.slots)
      const clash = assignment.args.map((arg, at) => same(arg, other.args[at] as Arg, at < keys.length))
      this.forbid(conjoin([assignment.when ?? all(), other.when ?? all(), all(...clash)]))
    }
  }

  /** A member of a static set stays in all its sets, and loses only its rows. */
  private destroy(term: Term, entity: Arg, when?: Query): void {
    const { store } = this
    const mayHold = (column: Component): boolean => this.flow().mayBeIn(term, column)
    const unprotected = store.model.components
      .filter((set) => isStaticSet(set) && mayHold(set))
      .map((set) => literal(store.relation(tableOf(set)), [entity], false))
    const leavesSets = unprotected.length > 0 ? conjoin([when ?? all(), all(...unprotected)]) : when
    for (const table of allTables(store.model).filter(({ component }) => component.dynamic)) {
      table.columns.forEach((column, place) => {
        const args = table.columns.map((_, at) => (at === place ? entity : ANY))
        if (mayHold(column)) this.emit(table, args, false, table.component.shape === 'set' ? leavesSets : when)
      })
    }
  }
}
