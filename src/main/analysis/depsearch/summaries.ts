import type { Command } from '../../../shared/model/model'
import { type Binding, type Operator, slotOf } from '../compile/conditions'
import type { Atom, Atoms } from '../core/atoms'
import { Plans } from '../solve/stage'

/** What the relaxations of one task share. A summary stands for all the entities that one `new` parameter creates. */
export class Summaries {
  readonly plans = new Plans(true)
  private readonly byCommand = new Map<Command, Atom[]>()
  private readonly all = new Set<Atom>()

  constructor(private readonly atoms: Atoms) {}

  has(atom: Atom): boolean {
    return this.all.has(atom)
  }

  /** Binds the operator's new entities to their summaries. */
  bind({ command, fresh }: Operator, binding: Binding): void {
    if (!command || fresh.length === 0) return
    const summaries =
      this.byCommand.get(command) ??
      command.parameters.filter(({ isNew }) => isNew).map(({ set }) => this.atoms.invent(`a new ${set.name}`))
    this.byCommand.set(command, summaries)
    summaries.forEach((summary, at) => {
      this.all.add(summary)
      binding[slotOf(fresh[at] as number)] = summary
    })
  }
}
