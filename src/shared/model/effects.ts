import { findValues, holds, type Values, valuesOf } from './evaluate'
import { subsets, supersets, tableOf } from './lookup'
import type { Component, Effect, Fact, Term } from './model'
import { placeOf, type State } from './state'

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
    for (const outer of supersets(set)) if (outer.dynamic) this.added.push({ table: tableOf(outer), row: [name] })
  }

  collect(effect: Effect, values: Values): void {
    const { state } = this
    if (effect.kind === 'for') {
      findValues(effect.variables, state, values, (inner) => {
        if (holds(effect.where, state, inner)) for (const each of effect.effects) this.collect(each, inner)
        return false
      })
      return
    }
    const refuse = (cause: string): void => {
      this.fault ??= { effect, values: new Map(values), cause }
    }
    const names = valuesOf(termsOf(effect), state, values)
    if (!names) refuse('uses an undefined value')
    else if (effect.kind === 'destroy') this.destroy(names[0] as string)
    else if (effect.kind === 'assign') {
      const args = names.slice(0, effect.args.length)
      effect.tables.forEach((table, field) => {
        if (!this.assign({ table, row: [...args, names[args.length + field] as string] })) {
          refuse('sets what another effect sets differently')
        }
      })
    } else if (effect.table.component.shape !== 'set') {
      this[effect.kind === 'add' ? 'added' : 'removed'].push({ table: effect.table, row: names })
    } else if (effect.kind === 'add') this.addMember(effect.table.component, names[0] as string)
    else {
      const sets = subsets(state.model.components, effect.table.component)
      for (const inner of sets) this.removed.push({ table: tableOf(inner), row: names })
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

  private destroy(name: string): void {
    this.destroyed.push(name)
    for (const table of this.state.model.components.flatMap(({ dynamic, tables }) => (dynamic ? tables : []))) {
      for (const row of this.state.rows(table)) if (row.includes(name)) this.removed.push({ table, row })
    }
  }
}

function termsOf(effect: Exclude<Effect, { kind: 'for' }>): readonly Term[] {
  if (effect.kind === 'destroy') return [effect.entity]
  return effect.kind === 'assign' ? [...effect.args, ...effect.values] : effect.args
}
