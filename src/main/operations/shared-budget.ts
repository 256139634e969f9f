import { InputError } from '../../shared/api/input-error'
import type { CheckResult, Question, ReachQuestion, ReachResult, RunOptions } from '../../shared/api/question'
import type { Progress, Unknown } from '../../shared/api/result'
import { familyOf } from '../../shared/families'
import { noted } from '../../shared/families/reading-notes'
import type { Engine } from '../../shared/model/engine'
import { createEngine } from '../analysis/engine'
import type { Policy } from '../families/policy'
import { settledCheck } from '../families/with-gaps'
import { refuseForeignFields } from './who/actors'

/** Below this many seconds a run would only be started to be stopped. */
const LEAST_SECONDS = 0.02

interface RunSettings {
  graph?: boolean
  shortest?: boolean
  /** How much of the time that is left it may take, so that one hard run does not starve those after it. */
  share?: number
  /** Whether a witness that may not be the cheapest will do. */
  anyRoute?: boolean
}

/** One time limit for work that takes many runs. */
export class SharedBudget {
  phase = ''
  covered: string[] = []
  private readonly started = performance.now()

  constructor(
    private readonly options: RunOptions,
    private readonly onProgress?: (progress: Progress) => void,
    readonly skipsGaps = false,
  ) {}

  /** For work on routes that were found: its "safe" is only "no route in what is followed", and is no answer to show. */
  static skippingGaps(options: RunOptions, onProgress?: (progress: Progress) => void): SharedBudget {
    return new SharedBudget(options, onProgress, true)
  }

  get isSpent(): boolean {
    return !this.isEnough(this.secondsLeft)
  }

  isEnough(seconds: number): boolean {
    return seconds >= LEAST_SECONDS
  }

  get secondsUsed(): number {
    return (performance.now() - this.started) / 1000
  }

  get secondsLeft(): number {
    return this.options.timeoutSeconds - this.secondsUsed
  }

  /** A budget for one stage of the work: this share of the time that is left, up to a limit. */
  part(share: number, mostSeconds = Number.POSITIVE_INFINITY): SharedBudget {
    const timeoutSeconds = Math.max(0, Math.min(this.secondsLeft * share, mostSeconds))
    return this.child(timeoutSeconds, this.skipsGaps)
  }

  /** All the time that is left, for a run that is to name its gaps whatever this budget skips. */
  findingGaps(): SharedBudget {
    return this.child(Math.max(0, this.secondsLeft), false)
  }

  private child(timeoutSeconds: number, skipsGaps: boolean): SharedBudget {
    const onProgress = ({ covered }: Progress): void => {
      this.covered = covered
      this.report()
    }
    return new SharedBudget({ ...this.options, timeoutSeconds }, onProgress, skipsGaps)
  }

  outOfTime(): Unknown {
    return { reason: 'time', covered: this.covered, advice: 'Allow more time with --timeout.' }
  }

  /** The verdict and witness, without the explanations that `check` may spend long on. */
  decide(policy: Policy, question: Question, settings?: RunSettings): CheckResult {
    if (question.only) throw new InputError('This needs one start. Give --from in place of --only.')
    refuseForeignFields(policy, { trust: question.trust })
    const engine = this.engineFor(settings)
    const brief = policy.rulebook().decide?.(question, engine)
    return brief ? settledCheck(noted(brief, policy.notes), question, engine) : policy.check(question, engine)
  }

  reach(policy: Policy, question: ReachQuestion, share: number, graph = true): ReachResult {
    if (!policy.reach) throw new Error(`What can be reached cannot be listed for ${familyOf(policy.kind).words.one}.`)
    return policy.reach(question, this.engineFor({ graph, share }))
  }

  /** For work that a policy does in one go, such as following steps backwards. */
  engine(share?: number): Engine {
    return this.engineFor({ graph: true, share })
  }

  engineFor({ graph, shortest, share, anyRoute }: RunSettings = {}): Engine {
    const options = { ...this.optionsFor(share), ...(shortest && { shortest }) }
    return createEngine(options, { graph, anyRoute, skipsGaps: this.skipsGaps, onProgress: () => this.report() })
  }

  private optionsFor(share = 1): RunOptions {
    this.report()
    return { ...this.options, strategy: 'auto', timeoutSeconds: Math.max(0, this.secondsLeft * share) }
  }

  private report(): void {
    this.onProgress?.({ phase: this.phase, covered: this.covered, milliseconds: Math.round(this.secondsUsed * 1000) })
  }
}
