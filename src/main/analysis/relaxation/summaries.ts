import { tableOf } from '../../../shared/model/lookup'
import type { Command, Parameter } from '../../../shared/model/model'
import { type Arg, type Binding, emptyBinding, type Operator, slotOf, unify } from '../compile/conditions'
import type { Store } from '../compile/store'
import { ANY, type Atom } from '../core/atoms'
import { JoinPlans } from '../solve/join-plan'

/** Each creator has summaries of its own, so the work grows with their number. */
const MOST_CREATORS = 32

/** What the relaxations of one task share. A summary stands for many entities that one `new` parameter creates. */
export class Summaries {
  readonly plans = new JoinPlans(true)
  /** For each creator, or for `ANY`, one summary for each `new` parameter. */
  private readonly byCommand = new Map<Command, Map<Atom, Atom[]>>()
  private readonly all = new Set<Atom>()

  constructor(private readonly store: Store) {}

  has(atom: Atom): boolean {
    return this.all.has(atom)
  }

  /**
   * Bindings with the operator's new entities bound to summaries. Together they cover all its steps. With
   * `byCreator`, steps are told apart by the first parameter that is drawn from a small static set.
   */
  openings(operator: Operator, byCreator: boolean): Binding[] {
    const { command, args, fresh, slots } = operator
    if (!command || fresh.length === 0) return [emptyBinding(slots)]
    const members = ({ set }: Parameter): Atom[] =>
      this.store
        .stored(tableOf(set))
        .facts()
        .map(({ row }) => row[0] as Atom)
    const isCreator = ({ set }: Parameter): boolean =>
      byCreator && !set.dynamic && this.store.relation(tableOf(set)).count([ANY]) <= MOST_CREATORS
    const position = command.parameters.findIndex(isCreator)
    const parameter = command.parameters[position]
    return (parameter ? members(parameter) : [ANY]).flatMap((creator) => {
      const binding = emptyBinding(slots)
      if (parameter && !unify([args[position] as Arg], [creator], binding)) return []
      this.of(command, creator).forEach((summary, at) => {
        binding[slotOf(fresh[at] as Arg)] = summary
      })
      return [binding]
    })
  }

  private of(command: Command, creator: Atom): Atom[] {
    const byCreator = this.byCommand.get(command) ?? new Map<Atom, Atom[]>()
    this.byCommand.set(command, byCreator)
    let summaries = byCreator.get(creator)
    if (!summaries) {
      const created = command.parameters.filter(({ isNew }) => isNew)
      summaries = created.map(({ set }) => this.store.atoms.invent(`a new ${set.name}`))
      byCreator.set(creator, summaries)
      for (const summary of summaries) this.all.add(summary)
    }
    return summaries
  }
}
