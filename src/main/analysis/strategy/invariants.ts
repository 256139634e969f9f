import type { InvariantStatus } from '../../../shared/api/result'
import type { Model, NamedFormula } from '../../../shared/model/model'
import type { Budget } from '../core/budget'
import type { Finding } from '../proofs/finding'
import { uphold } from '../proofs/induction/stated-invariant'
import { explainDoubt, METHOD as INDUCTION } from '../proofs/induction/wording'
import type { Step } from '../solve/world'
import { isLeaked } from '../task/steps'
import { Task } from '../task/task'
import { confirm } from '../witness/confirm'
import { trim } from '../witness/trim'
import { breachOf, Known } from './known'
import { Methods } from './methods'
import { autoRound } from './strategies'

const JOINT_WORK = 1_000_000

/** The author's invariants. Each is a safety question of its own, whose leak is that it fails. */
export class Invariants {
  private readonly task: Task
  private readonly known: Known
  private readonly methods = new Map<NamedFormula, Methods>()
  private readonly findings = new Map<NamedFormula, Finding>()
  private readonly doubts = new Map<NamedFormula, string>()

  constructor(
    model: Model,
    budget: Budget,
    private readonly seed: number,
  ) {
    this.task = new Task(model, budget)
    this.known = new Known(this.task, this.isProved)
  }

  readonly isProved = (invariant: NamedFormula): boolean => 'proof' in (this.findings.get(invariant) ?? {})

  private get open(): NamedFormula[] {
    return (this.task.model.invariants ?? []).filter((each) => !this.findings.has(each))
  }

  /** Tries them together first, since each may hold only thanks to the others. */
  upholdTogether(effort: number): void {
    const { task, known, open } = this
    const [first] = open
    if (!first) return
    task.budget.phase = 'Proving the invariants'
    const candidates = open.map((each) => known.invariantFor(each))
    const upheld = task.budget.aside(() =>
      task.budget.within(JOINT_WORK * effort, () => uphold(candidates, known.given, this.methodsFor(first).graph)),
    )
    for (const invariant of open) {
      const candidate = known.invariantFor(invariant)
      const doubt = upheld?.doubts.get(candidate)
      if (doubt) this.doubts.set(invariant, explainDoubt(doubt, task))
      if (upheld?.proved.includes(candidate))
        this.findings.set(invariant, { proof: { method: INDUCTION, explanation: 'No command breaks it.' } })
    }
  }

  /** Gives each that is still open one round of all methods. */
  examine(effort: number): void {
    const { task } = this
    task.budget.aside(() => {
      for (const invariant of this.open) {
        const methods = this.methodsFor(invariant)
        const { goal } = methods.graph
        const finding = isLeaked(task, goal) ? { method: '', steps: [], shortest: true } : autoRound(methods, effort)
        if (!finding) continue
        this.findings.set(invariant, finding)
        if ('steps' in finding)
          trim(task, goal, finding.steps, (steps: Step[]) => this.findings.set(invariant, { ...finding, steps }))
      }
    })
  }

  statuses(): InvariantStatus[] {
    return (this.task.model.invariants ?? []).map((invariant): InvariantStatus => {
      const { name } = invariant
      const finding = this.findings.get(invariant)
      const obstacle = this.doubts.get(invariant)
      if (!finding) return { name, status: 'undecided', ...(obstacle && { obstacle }) }
      if ('proof' in finding) return { name, status: 'proved', method: finding.proof.method }
      const { witness } = confirm(this.task, breachOf(invariant), this.methodsFor(invariant).graph.goal, finding.steps)
      return { name, status: 'broken', witness }
    })
  }

  private methodsFor(invariant: NamedFormula): Methods {
    const { task, known } = this
    const methods =
      this.methods.get(invariant) ?? new Methods(task, known.invariantFor(invariant).breach, this.seed, known)
    this.methods.set(invariant, methods)
    return methods
  }
}
