import { printName } from '../../../shared/language/print-formula'
import { allTables } from '../../../shared/model/lookup'
import type { NamedFormula } from '../../../shared/model/model'
import { lawsOfChains } from '../proofs/induction/chains'
import { StatedInvariant } from '../proofs/induction/stated-invariant'
import { isLeaked } from '../task/steps'
import type { Task } from '../task/task'

export const breachOf = ({ name, formula }: NamedFormula): NamedFormula => ({
  name,
  formula: { kind: 'not', body: formula },
})

/** What proofs may take for granted in one task: the constraints, and the invariants that have been proved so far. */
export class Known {
  private readonly stated = new Map<NamedFormula, StatedInvariant>()
  private laws?: StatedInvariant[]

  constructor(
    private readonly task: Task,
    readonly isProved: (invariant: NamedFormula) => boolean = () => false,
  ) {}

  /** The world must be in the start state. */
  get given(): StatedInvariant[] {
    const { task } = this
    const { constraints, invariants = [] } = task.model
    // A start state that was edited after the model was checked may break a constraint.
    const kept = constraints.map((each) => this.invariantFor(each)).filter(({ breach }) => !isLeaked(task, breach))
    this.laws ??= allTables(task.model).flatMap((table) => {
      const chains = task.store.keptClosure(table)
      return chains ? lawsOfChains(task.store.relation(table), chains) : []
    })
    return [...this.laws, ...kept, ...invariants.filter(this.isProved).map((each) => this.invariantFor(each))]
  }

  invariantFor(formula: NamedFormula): StatedInvariant {
    const { task } = this
    const title = `the ${task.model.constraints.includes(formula) ? 'constraint' : 'invariant'} ${printName(formula.name)}`
    const invariant = this.stated.get(formula) ?? new StatedInvariant(title, task.condition(breachOf(formula).formula))
    this.stated.set(formula, invariant)
    return invariant
  }
}
