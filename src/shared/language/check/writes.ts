import { isStaticSet, subsets, supersets } from '../../model/lookup'
import type { Component, Model, Table, Term } from '../../model/model'
import { NameFlow } from '../../model/name-flow'
import { plainEffects } from '../../model/walk'
import type { Span } from '../span'
import type { Sorts } from './sorts'
import type { Symbols, Writable } from './symbols'

function makeDynamic(component: Writable<Component>): void {
  component.dynamic = true
}

/** Works out which components are dynamic, and refuses writes to static ones. */
export class Writes {
  private readonly destroyed: Term[] = []
  /** Outer sets that gain nothing, provided that the added term really is from the set that it is drawn from. */
  private readonly presumed: { outer: Component; member: Term }[] = []

  constructor(
    private readonly symbols: Symbols,
    private readonly sorts: Sorts,
  ) {}

  write(span: Span, component: Component): void {
    if (component.declared !== 'static') makeDynamic(component)
    else {
      const { admission } = this.sorts
      const remedy = component.numbers ? 'let a `set … within` it change' : 'declare it `dynamic`'
      const hint = admission.covers(span) && !admission.covers(component.span) ? 'it comes from the policy' : remedy
      this.symbols.report(span, `\`${component.name}\` is static, so no command may change it`, hint)
    }
  }

  /** `member` is absent for a new entity. */
  addTo(span: Span, set: Component, member?: Term): void {
    const from = member ? this.sorts.setsOf(member) : []
    if (member?.kind !== 'element' || !set.within) for (const source of from) this.sorts.link(source, set)
    const holders = from.flatMap(supersets)
    for (const outer of supersets(set)) {
      if (!member || outer === set || !holders.includes(outer)) this.write(span, outer)
      else this.presumed.push({ outer, member })
    }
  }

  removeFrom(span: Span, set: Component): void {
    this.write(span, set)
    subsets([...this.symbols.components.values()], set).forEach(makeDynamic)
  }

  destroy(span: Span, entity: Term): void {
    const sets = this.sorts.setsOf(entity)
    // A constant that is in several sets need only be destroyable as a member of one.
    const destroyable = sets.filter(({ declared }) => declared !== 'static')
    for (const set of new Set((destroyable.length > 0 ? destroyable : sets).flatMap(supersets))) this.write(span, set)
    this.destroyed.push(entity)
  }

  /** Marks what can change without being written by name. */
  finish(model: Model): void {
    const straying = this.strayingTables(model)
    for (const { outer, member } of this.presumed) {
      if (!isStaticSet(outer) && straying.has(sourceOf(member))) makeDynamic(outer)
    }
    if (this.destroyed.length === 0) return
    const flow = new NameFlow(model)
    const mayLose = (column: Component): boolean => this.destroyed.some((entity) => flow.mayBeIn(entity, column))
    for (const component of model.components) {
      if (!isStaticSet(component) && component.tables.some(({ columns }) => columns.some(mayLose)))
        makeDynamic(component)
    }
  }

  /** The maps that may be given a value that never was in the set of their values. */
  private strayingTables({ commands }: Model): Set<Table | undefined> {
    const effects = commands
      .flatMap(({ stages }) => stages)
      .flatMap((stage) => (stage.kind === 'post' ? plainEffects(stage.effects) : []))
    const writes = effects.flatMap((effect) => {
      if (effect.kind === 'assign')
        return effect.tables.map((table, field) => ({ table, value: effect.values[field] as Term }))
      return effect.kind === 'add' ? [{ table: effect.table, value: effect.args.at(-1) as Term }] : []
    })
    const straying = new Set<Table | undefined>()
    for (let before = -1; before < straying.size; ) {
      before = straying.size
      for (const { table, value } of writes) {
        const fits = this.sorts
          .setsOf(value)
          .flatMap(supersets)
          .includes(table.columns.at(-1) as Component)
        if (!fits || straying.has(sourceOf(value))) straying.add(table)
      }
    }
    return straying
  }
}

/** The map that a term's value is read from, if any. */
function sourceOf(term: Term): Table | undefined {
  return term.kind === 'apply' ? term.table : term.kind === 'variable' ? term.variable.range?.table : undefined
}
