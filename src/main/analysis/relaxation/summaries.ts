import type { Command } from '../../../shared/model/model'
import { type Arg, type Binding, emptyBinding, type Operator, slotOf } from '../compile/conditions'
import type { Store } from '../compile/store'
import type { Atom } from '../core/atoms'
import { JoinPlans } from '../solve/join-plan'

/** What the relaxations of one task share. A summary stands for all entities that one `new` parameter creates. */
export class Summaries {
  readonly plans = new JoinPlans(true)
  private readonly byCommand = new Map<Command, Atom[]>()
  private readonly all = new Set<Atom>()

  constructor(private readonly store: Store) {}

  has(atom: Atom): boolean {
    return this.all.has(atom)
  }

  /** A binding with nothing bound but the operator's new entities, to their summaries. */
  opening({ command, fresh, slots }: Operator): Binding {
    const binding = emptyBinding(slots)
    if (!command || fresh.length === 0) return binding
    for (const [at, summary] of this.of(command).entries()) binding[slotOf(fresh[at] as Arg)] = summary
    return binding
  }

  private of(command: Command): Atom[] {
    let summaries = this.byCommand.get(command)
    if (!summaries) {
      const created = command.parameters.filter(({ isNew }) => isNew)
      summaries = created.map(({ set }) => this.store.atoms.invent(`a new ${set.name}`))
      this.byCommand.set(command, summaries)
      for (const summary of summaries) this.all.add(summary)
    }
    return summaries
  }
}
