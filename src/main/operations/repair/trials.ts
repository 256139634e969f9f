import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { cutKey, type Switch, withCuts } from '../../../shared/api/repair'
import type { Unknown } from '../../../shared/api/result'
import { stepKey } from '../../../shared/reports/steps'
import { plural } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import type { Finding, Rulebook } from '../../families/rulebook'
import type { SharedBudget } from '../shared-budget'
import { verify } from '../verify'
import { type Losses, lossFactor } from './losses'

/** A rule that has just been added is the likeliest mistake, and nothing can have come to rely on it. */
const NEW_RULE_DISCOUNT = 0.05
const SHARE_OF_ONE_RUN = 1 / 3

/**
 * `opened`: unsafe, by a witness that the cuts themselves have made possible.
 * `refused`: the cuts leave no valid question, as when the start state would break a constraint.
 */
export type Outcome = 'safe' | 'unsafe' | 'opened' | 'unknown' | 'refused'

export interface Trial {
  readonly outcome: Outcome
  /** What the witness relies on, where there is one. */
  readonly switches: readonly Switch[]
}

/** Runs one question with one set of cuts after another, and keeps what each run shows. */
export class Trials {
  /** The witnesses so far that are there with no cut made. A fix has to break them all. */
  readonly paths: { finding: Finding; switches: readonly Switch[] }[] = []
  readonly first: Trial
  runs = 0
  unknown?: Unknown
  private readonly known = new Map<string, Trial>()
  private readonly weighed = new Map<string, Switch>()

  constructor(
    private readonly policy: Policy,
    private readonly finding: Finding,
    private readonly budget: SharedBudget,
    private readonly losses: Losses,
    private readonly earlier?: Rulebook,
  ) {
    this.first = this.learn(finding, true)
    this.known.set('[]', this.first)
  }

  get question(): Question {
    return this.finding.question
  }

  run(cuts: readonly Switch[], share = SHARE_OF_ONE_RUN): Trial {
    const key = JSON.stringify(cuts.map(cutKey).sort())
    const trial = this.known.get(key) ?? this.attempt(cuts, share)
    this.known.set(key, trial)
    return trial
  }

  private attempt(cuts: readonly Switch[], share: number): Trial {
    if (this.budget.isSpent) {
      this.unknown = this.budget.outOfTime()
      return { outcome: 'unknown', switches: [] }
    }
    try {
      const result = this.budget.decide(this.policy, withCuts(this.question, cuts), { share, anyRoute: true })
      this.budget.covered = [
        `${plural(++this.runs, 'set')} of cuts tried, ${plural(this.paths.length, 'witness', 'witnesses')} found.`,
      ]
      this.unknown ??= result.unknown
      return result.verdict === 'unsafe' ? this.learn(result, false) : { outcome: result.verdict, switches: [] }
    } catch (error) {
      if (error instanceof InputError) return { outcome: 'refused', switches: [] }
      throw error
    }
  }

  private learn(finding: Finding, isUncut: boolean): Trial {
    const found = this.policy.rulebook().switches(finding)
    const switches = found.map((each) => this.weigh(each))
    if (!isUncut && !this.isThereUncut(finding, found)) return { outcome: 'opened', switches }
    this.paths.push({ finding, switches })
    return { outcome: 'unsafe', switches }
  }

  /** A cut can also open a path: a boolean has two branches, and a precondition may be negative. */
  private isThereUncut(finding: Finding, switches: readonly Switch[]): boolean {
    const { policy, question } = this
    if (!verify(policy, question, finding.witness ?? [], finding.leaked).valid) return false
    if (JSON.stringify(finding.question.bools) === JSON.stringify(question.bools)) return true
    const inForce = new Set(
      policy
        .rulebook()
        .switches({ ...finding, question })
        .map(cutKey),
    )
    return switches.every((each) => each.kind !== 'rule' || inForce.has(cutKey(each)))
  }

  /** One object for each cut, whichever witness it is met in. Its `steps` are those of the first witness, or none. */
  private weigh(found: Switch): Switch {
    const key = cutKey(found)
    const known = this.weighed.get(key)
    if (known) return known
    const { kind, name, cost } = found
    const isNew = (kind === 'rule' || kind === 'fact') && cost !== undefined && this.earlier?.has(name) === false
    const steps = this.paths.length === 0 ? found.steps : []
    const factor =
      (isNew ? NEW_RULE_DISCOUNT : 1) *
      (cost !== undefined && this.losses.isQuick ? lossFactor(this.losses.of([found])) : 1)
    const weighed: Switch = {
      ...found,
      steps,
      ...(isNew && { isNew }),
      ...(cost !== undefined && { cost: cost * factor }),
    }
    this.weighed.set(key, weighed)
    return weighed
  }

  /** Without repeats: the same steps may be found again, allowed by other rules. */
  witnesses(): Finding[] {
    const byKey = new Map<string, Finding>()
    for (const { finding } of this.paths) {
      const key = JSON.stringify(finding.witness?.map(stepKey))
      if (!byKey.has(key)) byKey.set(key, finding)
    }
    return [...byKey.values()]
  }
}
