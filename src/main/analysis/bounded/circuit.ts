import type { StoredFact } from '../core/relations'
import type { Ground } from './ground'
import type { MiniSat, SatLiteral } from './minisat'

/** Builds gates as clauses (the Tseitin encoding), and folds constants away. */
export class Circuit {
  readonly truth: SatLiteral
  private readonly gates = new Map<string, SatLiteral>()

  constructor(readonly solver: MiniSat) {
    this.truth = solver.variable()
    solver.add([this.truth])
  }

  and(literals: readonly SatLiteral[]): SatLiteral {
    const { truth, solver } = this
    if (literals.includes(-truth)) return -truth
    const inputs = [...new Set(literals)].filter((each) => each !== truth)
    if (inputs.length <= 1) return inputs[0] ?? truth
    const key = inputs.join()
    let gate = this.gates.get(key)
    if (gate === undefined) {
      gate = solver.variable()
      for (const input of inputs) solver.add([-gate, input])
      solver.add([gate, ...inputs.map((input) => -input)])
      this.gates.set(key, gate)
    }
    return gate
  }

  or(literals: readonly SatLiteral[]): SatLiteral {
    return -this.and(literals.map((each) => -each))
  }

  formula(ground: Ground, leaf: (fact: StoredFact, positive: boolean) => SatLiteral): SatLiteral {
    if (typeof ground === 'boolean') return ground ? this.truth : -this.truth
    if (ground.kind === 'fact') return leaf(ground.fact, ground.positive)
    return this[ground.kind](ground.parts.map((part) => this.formula(part, leaf)))
  }
}
