import { subsets, supersets } from '../../model/lookup'
import type { Component, Term } from '../../model/model'
import type { Span } from '../span'
import type { Sorts } from './sorts'
import type { Symbols, Writable } from './symbols'

function makeDynamic(component: Writable<Component>): void {
  component.dynamic = true
}

/** Works out which components are dynamic, and refuses writes to static ones. */
export class Writes {
  /** Written by name, rather than only losing what is destroyed. */
  readonly direct = new Set<Component>()
  private readonly destroyedFrom: Component[] = []

  constructor(
    private readonly symbols: Symbols,
    private readonly sorts: Sorts,
  ) {}

  write(span: Span, component: Component): void {
    if (component.declared === 'static') {
      this.symbols.report(span, `\`${component.name}\` is static, so no command may change it`, 'declare it `dynamic`')
      return
    }
    this.direct.add(component)
    makeDynamic(component)
  }

  /** `member` is absent for a new entity. */
  addTo(span: Span, set: Component, member?: Term): void {
    const from = member ? this.sorts.setsOf(member) : []
    if (member?.kind !== 'element' || !set.within) for (const source of from) this.sorts.link(source, set)
    const holders = from.flatMap(supersets)
    for (const outer of supersets(set)) if (outer === set || !holders.includes(outer)) this.write(span, outer)
  }

  removeFrom(span: Span, set: Component): void {
    this.write(span, set)
    subsets([...this.symbols.components.values()], set).forEach(makeDynamic)
  }

  destroy(span: Span, entity: Term): void {
    const sets = this.sorts.setsOf(entity)
    // A constant that is in several sets need only be destroyable as a member of one.
    const destroyable = sets.filter(({ declared }) => declared !== 'static')
    for (const set of new Set((destroyable.length > 0 ? destroyable : sets).flatMap(supersets))) {
      this.write(span, set)
      this.destroyedFrom.push(set)
    }
  }

  /** A destroyed entity leaves every row that mentions it, so those components can change too. */
  finish(): void {
    const shrinking = new Set(this.destroyedFrom)
    const mayLose = (set: Component): boolean => [...shrinking].some((other) => this.sorts.related(other, set))
    // A model may list its subjects among its objects without saying `within`.
    for (const sets of shrinking.size > 0 ? this.symbols.elements.values() : []) {
      if (sets.length < 2 || !sets.some((set) => this.destroyedFrom.some((from) => this.sorts.related(from, set))))
        continue
      for (const set of sets) if (set.declared !== 'static') shrinking.add(set)
    }
    for (const component of this.symbols.components.values()) {
      if (component.tables.some(({ columns }) => columns.some(mayLose))) makeDynamic(component)
    }
  }
}
