import { printName } from '../language/print-formula'
import { findValues } from './evaluate'
import type { Pattern } from './facts'
import { allTables, isStaticSet, losingWith, supersets, tableOf } from './lookup'
import type { Component, Effect, Fact, Table } from './model'
import { placeOf, type State } from './state'
import { patternOf, type Values, valuesOf } from './values'
import { type PlainEffect, termsOf } from './walk'

/** What one run of `post` clauses does, all read from the state before it. */
export class Update {
  readonly removed: Fact[] = []
  readonly added: Fact[] = []
  readonly destroyed: string[] = []
  /** Why the effects cannot take place, if they cannot. */
  fault?: { effect: Effect; values: Values; cause: string }
  private readonly assigned = new Map<string, string>()

  constructor(private readonly state: State) {}

  addMember(set: Component, name: string): void {
    for (const outer of supersets(set)) this.added.push({ table: tableOf(outer), row: [name] })
  }

  collect(effect: Effect, values: Values): void {
    if (effect.kind === 'for') {
      findValues({ variables: effect.variables, body: effect.where }, true, this.state, values, (inner) => {
        for (const each of effect.effects) this.collect(each, inner)
        return false
      })
      return
    }
    const cause = this.take(effect, values)
    if (cause) this.fault ??= { effect, values: new Map(values), cause }
  }

  /** Returns why the effect cannot take place, if it cannot. */
  private take(effect: PlainEffect, values: Values): string | undefined {
    const { state } = this
    const names = valuesOf(termsOf(effect), state, values)
    if (!names) return 'uses an undefined value'
    if (effect.kind === 'destroy') this.destroy(names[0] as string)
    else if (effect.kind === 'clear')
      for (const table of effect.tables) this.remove(table, patternOf(effect.pattern, state, values))
    else if (effect.kind === 'assign') {
      const args = names.slice(0, effect.args.length)
      const agrees = (table: Table, field: number): boolean =>
        this.assign({ table, row: [...args, names[args.length + field] as string] })
      if (!effect.tables.every(agrees)) return 'sets what another effect sets differently'
    } else if (effect.kind === 'remove') this.remove(effect.table, names)
    else if (effect.table.component.shape !== 'set') this.added.push({ table: effect.table, row: names })
    else {
      const closed = supersets(effect.table.component).find(
        (set) => isStaticSet(set) && !state.has(tableOf(set), names),
      )
      if (closed) return `would add to the static set ${printName(closed.name)}`
      this.addMember(effect.table.component, names[0] as string)
    }
    return undefined
  }

  private remove(from: Table, pattern: Pattern): void {
    for (const table of losingWith(this.state.model.components, from)) {
      for (const row of this.state.match(table, pattern)) this.removed.push({ table, row })
    }
  }

  private assign(fact: Fact): boolean {
    const place = JSON.stringify([fact.table.component.name, fact.table.field, placeOf(fact)])
    const value = fact.row.at(-1) as string
    const earlier = this.assigned.get(place) ?? value
    this.assigned.set(place, value)
    this.added.push(fact)
    return earlier === value
  }

  /** A member of a static set stays in all its sets, and loses only its rows. */
  private destroy(name: string): void {
    const { state } = this
    const stays = state.model.components.some((set) => isStaticSet(set) && state.has(tableOf(set), [name]))
    if (!stays) this.destroyed.push(name)
    for (const table of allTables(state.model).filter(({ component }) => !stays || component.shape !== 'set')) {
      for (const column of table.columns.keys()) {
        const pattern = table.columns.map((_, at) => (at === column ? name : undefined))
        this.remove(table, pattern)
      }
    }
  }
}
