import type { RunOptions } from '../../shared/api/question'
import type { Analysis, Unknown } from '../../shared/api/result'
import type { Model, NamedFormula } from '../../shared/model/model'
import type { Operator } from './compile/conditions'
import { Task } from './compile/task'
import { type Budget, BudgetExhausted } from './core/budget'
import { drawGraph } from './graph/draw'
import { Methods } from './methods'
import { type Finding, searchWhole } from './proofs/complete-search'
import type { Step } from './solve/world'
import { autoStrategy, depSearchStrategy, hasOneEntity } from './strategies'
import { confirm } from './witness/confirm'
import { shortestWitness } from './witness/shorten'
import { isLeaked } from './witness/steps'
import { trim } from './witness/trim'

export type Settings = Pick<RunOptions, 'strategy' | 'shortest' | 'seed'> & { readonly graph: boolean }

const ONE_ENTITY_WORK = 50_000_000
/** What `auto` spends unasked on making a short witness shortest. */
const POLISHING_WORK = 15_000
const LONGEST_POLISHED = 12
const SHORTEST_EFFORT = 16

const ADVICE: Record<Exclude<Unknown['reason'], 'cancelled'>, string> = {
  time: 'Allow more time, or ask a narrower question.',
  memory: 'Allow more memory, or ask a narrower question.',
  inconclusive:
    'fDepSearch can only find leaks, and has run out of paths to try. The auto strategy can also prove safety.',
}

export function unknownFor(reason: keyof typeof ADVICE, budget: Budget): Unknown {
  const { coverage } = budget
  return {
    reason,
    covered: coverage.length > 0 ? coverage : ['Nothing yet: the model was still being prepared.'],
    advice: ADVICE[reason],
  }
}

/** One safety question, from the model to a verdict that has been checked. */
export class Run {
  private readonly task: Task
  private goal?: Operator
  private made?: Methods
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
  }

  analyse(): Analysis {
    const { budget, settings, task } = this
    let reason: keyof typeof ADVICE = 'inconclusive'
    try {
      this.decide()
    } catch (error) {
      if (!(error instanceof BudgetExhausted)) throw error
      reason = error.resource
    }
    const unknown = unknownFor(reason, budget)
    const { finding, goal } = this
    const steps = finding && 'steps' in finding ? finding.steps : []
    return budget.unlimited(() => {
      let verdict: Omit<Analysis, 'stats'> = { verdict: 'unknown', unknown }
      if (finding && 'proof' in finding) verdict = { verdict: 'safe', proof: finding.proof }
      else if (finding && goal) {
        budget.phase = 'Replaying the witness'
        verdict = {
          verdict: 'unsafe',
          ...confirm(task, this.leak, goal, steps),
          ...(finding.shortest && { shortest: true }),
        }
      }
      const canDraw = settings.graph && goal && (this.made || finding)
      const graph = canDraw ? drawGraph(this.methods.graph, this.leak, steps, finding !== undefined) : undefined
      const counts = {
        ...(this.made && { vertices: this.made.graph.vertices.length }),
        ...Object.fromEntries(task.counts),
      }
      const stats = {
        ...counts,
        milliseconds: Math.round(budget.milliseconds),
        seed: settings.seed,
        strategy: settings.strategy,
      }
      return { ...verdict, ...(graph && { graph }), stats }
    })
  }

  private get methods(): Methods {
    this.made ??= new Methods(this.task, this.goal as Operator, this.settings.seed)
    return this.made
  }

  private decide(): void {
    const { task, settings, budget } = this
    const goal = task.goal(this.leak)
    this.goal = goal
    const isAuto = settings.strategy === 'auto'
    if (isLeaked(task, goal)) this.finding = { steps: [], shortest: true }
    else if (isAuto && hasOneEntity(task.model)) {
      budget.phase = 'Searching all states'
      this.finding = budget.within(ONE_ENTITY_WORK, () => searchWhole(task, goal))
    }
    this.finding ??= isAuto ? autoStrategy(this.methods) : depSearchStrategy(this.methods)
    if (!this.finding || 'proof' in this.finding || this.finding.shortest) return

    budget.phase = 'Trimming the witness'
    let { steps } = this.finding
    const keep = (better: readonly Step[], shortest = false): void => {
      steps = better
      this.finding = { steps, shortest }
    }
    trim(task, goal, steps, keep)
    budget.phase = 'Looking for a shorter witness'
    if (settings.shortest) keep(shortestWitness(this.methods, steps, SHORTEST_EFFORT), true)
    else if (isAuto && steps.length <= LONGEST_POLISHED)
      budget.within(POLISHING_WORK, () => keep(shortestWitness(this.methods, steps, 1), true))
  }
}
