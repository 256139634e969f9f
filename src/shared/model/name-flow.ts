import { tableOf } from './lookup'
import type { Component, Model, Term } from './model'
import { plainEffects } from './walk'

/**
 * Groups the sets between which a name can travel. Columns of different groups never hold the same name, so
 * this bounds what a `destroy` can touch. The reference interpreter does without it.
 */
export class NameFlow {
  private readonly parents = new Map<Component | string, Component | string>()

  constructor(model: Pick<Model, 'components' | 'commands' | 'start'>) {
    for (const set of model.components.filter(({ shape }) => shape === 'set')) {
      if (set.within) this.join(set, set.within)
      for (const [name] of model.start.get(tableOf(set))?.match([undefined]) ?? []) this.join(name as string, set)
    }
    for (const stage of model.commands.flatMap(({ stages }) => stages)) {
      for (const effect of stage.kind === 'post' ? plainEffects(stage.effects) : []) {
        if (effect.kind === 'add') this.flow(effect.args, effect.table.columns)
        else if (effect.kind === 'assign') {
          for (const [field, { columns }] of effect.tables.entries())
            this.flow([...effect.args, effect.values[field] as Term], columns)
        }
      }
    }
  }

  mayBeIn(term: Term, column: Component): boolean {
    return this.root(sourceOf(term)) === this.root(column)
  }

  private flow(terms: readonly Term[], columns: readonly Component[]): void {
    for (const [at, term] of terms.entries()) this.join(sourceOf(term), columns[at] as Component)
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
