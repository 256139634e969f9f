import type { RunOptions } from '../../shared/api/question'
import type { Analysis, DependencyGraph } from '../../shared/api/result'
import type { AnalysisSettings } from '../../shared/model/engine'
import type { Model, NamedFormula } from '../../shared/model/model'
import type { Operator } from './compile/conditions'
import { type Budget, BudgetExhausted } from './core/budget'
import { unknownFor } from './core/unknown'
import { drawGraph } from './draw/draw'
import { drawStates } from './draw/draw-states'
import { METHOD as COMPLETE_SEARCH } from './proofs/complete-search'
import { type Finding, methodOf } from './proofs/finding'
import { WholeSearch } from './proofs/whole-search'
import { soleLabelling } from './search/one-entity'
import type { Step } from './solve/world'
import { Invariants } from './strategy/invariants'
import { Known } from './strategy/known'
import { Methods } from './strategy/methods'
import { depSearchStrategy } from './strategy/paths'
import { replan, shortestWitness } from './strategy/shorten'
import { autoStrategy } from './strategy/strategies'
import { isLeaked } from './task/steps'
import { Task } from './task/task'
import { confirm } from './witness/confirm'
import { trim } from './witness/trim'

export type Settings = Pick<RunOptions, 'strategy' | 'shortest' | 'seed'> &
  Pick<AnalysisSettings, 'onAllStates'> & { readonly graph: boolean }

const ONE_ENTITY_WORK = 50_000_000
/** What `auto` spends unasked on making a short witness shortest. */
const POLISHING_WORK = 15_000
const LONGEST_POLISHED = 12
const SHORTEST_EFFORT = 16

/** One safety question, from the model to a verdict that has been checked. */
export class Run {
  private readonly task: Task
  private readonly invariants?: Invariants
  private goal?: Operator
  private made?: Methods
  private whole?: WholeSearch
  /** The best so far, so that running out of budget while improving a witness does not lose it. */
  private finding?: Finding

  constructor(
    model: Model,
    private readonly leak: NamedFormula,
    private readonly settings: Settings,
    private readonly budget: Budget,
  ) {
    budget.covered.clear()
    this.task = new Task(model, budget)
    if (model.invariants?.length) this.invariants = new Invariants(model, budget, settings.seed)
  }

  analyse(): Analysis {
    const { budget, settings, task } = this
    let reason: Parameters<typeof unknownFor>[0] = 'inconclusive'
    try {
      this.decide()
      this.settleInvariants()
    } catch (error) {
      if (!(error instanceof BudgetExhausted)) throw error
      reason = error.resource
    }
    const { finding, goal } = this
    const steps = finding && 'steps' in finding ? finding.steps : []
    return budget.unlimited(() => {
      let verdict: Omit<Analysis, 'stats'>
      if (finding && 'proof' in finding) verdict = { verdict: 'safe', proof: finding.proof }
      else if (finding && goal) {
        budget.phase = 'Replaying the witness'
        verdict = {
          verdict: 'unsafe',
          ...confirm(task, this.leak, goal, steps),
          ...(finding.shortest && { shortest: true }),
        }
      } else verdict = { verdict: 'unknown', unknown: unknownFor(reason, budget, this.made?.obstacle()) }
      const invariants = this.invariants?.statuses()
      const method = finding ? methodOf(finding) : this.tried().join(', ')
      const graph = settings.graph ? this.draw(steps) : undefined
      const counts = {
        ...(this.made && { vertices: this.made.vertices }),
        ...Object.fromEntries(Array.from(task.counts, ([name, count]) => [name, count()])),
      }
      const stats = {
        ...counts,
        milliseconds: Math.round(budget.milliseconds),
        seed: settings.seed,
        strategy: settings.strategy,
        ...(method && { method }),
      }
      return { ...verdict, ...(invariants && { invariants }), ...(graph && { graph }), stats }
    })
  }

  private tried(): string[] {
    return [...new Set([...(this.whole ? [COMPLETE_SEARCH] : []), ...(this.made?.tried ?? [])])]
  }

  /** The question has had its answer, so they get one round and no more. */
  private settleInvariants(): void {
    this.invariants?.upholdTogether(1)
    this.invariants?.examine(1)
  }

  private draw(steps: readonly Step[]): DependencyGraph | undefined {
    const isDecided = this.finding !== undefined
    if (this.whole && !this.made) return drawStates(this.whole, this.leak)
    return this.made || isDecided ? drawGraph(this.methods.graph, this.leak, steps, isDecided) : undefined
  }

  private get methods(): Methods {
    const { task, settings, invariants } = this
    this.made ??= new Methods(task, this.goal as Operator, settings.seed, new Known(task, invariants?.isProved))
    return this.made
  }

  private decide(): void {
    const { task, settings, budget } = this
    const goal = task.goal(this.leak)
    this.goal = goal
    const isAuto = settings.strategy === 'auto'
    const fields = soleLabelling(task.model)?.tables.length ?? 0
    // Going backwards one field at a time loses which fields belong together, so fDepSearch goes forwards too.
    if (fields > (isAuto ? 0 : 1)) {
      budget.phase = 'Trying every step, the nearest first'
      const whole = new WholeSearch(task, goal, settings.graph)
      this.whole = whole
      const finding = budget.within(ONE_ENTITY_WORK, () => whole.decide())
      if (finding && 'proof' in finding) {
        if (!isAuto) return
        settings.onAllStates?.(whole.states())
      }
      this.finding = finding
    } else if (isLeaked(task, goal)) this.finding = { method: 'start state', steps: [], shortest: true }
    this.finding ??= isAuto ? autoStrategy(this.methods, this.invariants) : depSearchStrategy(this.methods)
    if (!this.finding || 'proof' in this.finding || this.finding.shortest) return

    budget.phase = 'Trimming the witness'
    const { method } = this.finding
    let { steps } = this.finding
    const keep = (better: readonly Step[], shortest = false): void => {
      steps = better
      this.finding = { method, steps, shortest }
    }
    trim(task, goal, steps, keep)
    budget.phase = 'Looking for a shorter witness'
    if (this.methods.isLarge) replan(this.methods, steps, keep)
    if (settings.shortest) keep(shortestWitness(this.methods, steps, SHORTEST_EFFORT), true)
    else if (isAuto && steps.length <= LONGEST_POLISHED)
      budget.within(POLISHING_WORK, () => keep(shortestWitness(this.methods, steps, 1), true))
  }
}
