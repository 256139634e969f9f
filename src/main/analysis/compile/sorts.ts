import { type FactList, NO_FACTS } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type { Component, Effect, Model, Term } from '../../../shared/model/model'

/** Groups the sets between which a name can travel. Columns of different groups never hold the same name. */
export class Sorts {
  private readonly parents = new Map<Component | string, Component | string>()

  constructor(model: Model) {
    for (const set of model.components.filter(({ shape }) => shape === 'set')) {
      if (set.within) this.join(set, set.within)
      for (const [name] of ((model.start.get(tableOf(set)) ?? NO_FACTS) as FactList).rows)
        this.join(name as string, set)
    }
    const visit = (effect: Effect): void => {
      if (effect.kind === 'for') effect.effects.forEach(visit)
      else if (effect.kind === 'add') this.flow(effect.args, effect.table.columns)
      else if (effect.kind === 'assign') {
        effect.tables.forEach(({ columns }, field) => {
          this.flow([...effect.args, effect.values[field] as Term], columns)
        })
      }
    }
    for (const stage of model.commands.flatMap(({ stages }) => stages)) {
      if (stage.kind === 'post') stage.effects.forEach(visit)
    }
  }

  mayBeIn(term: Term, column: Component): boolean {
    return this.root(sourceOf(term)) === this.root(column)
  }

  private flow(terms: readonly Term[], columns: readonly Component[]): void {
    terms.forEach((term, at) => {
      this.join(sourceOf(term), columns[at] as Component)
    })
  }

  private join(first: Component | string, second: Component | string): void {
    if (this.root(first) !== this.root(second)) this.parents.set(this.root(first), this.root(second))
  }

  private root(member: Component | string): Component | string {
    const parent = this.parents.get(member)
    return parent === undefined ? member : this.root(parent)
  }
}

function sourceOf(term: Term): Component | string {
  if (term.kind === 'element') return term.name
  return term.kind === 'variable' ? term.variable.set : (term.table.columns.at(-1) as Component)
}
