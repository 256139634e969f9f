import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { cutKey, cutsKey, cutsOf, type Switch, withOnlyCuts } from '../../../shared/api/repair'
import type { Unknown } from '../../../shared/api/result'
import { stepKey } from '../../../shared/reports/steps'
import { plural } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import type { Finding, Rulebook } from '../../families/rulebook'
import type { SharedBudget } from '../shared-budget'
import { verify } from '../verify'
import type { Losses } from './losses'
import { type Probe, questionProbe } from './probes'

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

/** However much a new rule grants, it comes before any old one. */
function discounted(cost: number): number {
  return NEW_RULE_DISCOUNT * (cost > 1 ? 1 + Math.log10(cost) : cost)
}

/** Asks with one set of cuts after another, and keeps what each run shows. */
export class Trials {
  /** The witnesses so far that are there with no cut made. A fix has to break them all. */
  readonly paths: { finding: Finding; switches: readonly Switch[] }[] = []
  runs = 0
  unknown?: Unknown
  private probe: Probe
  private readonly known = new Map<string, Trial>()
  private readonly weighed = new Map<string, Switch>()

  /** The cuts that `question` makes are in every run. */
  constructor(
    private readonly policy: Policy,
    private readonly question: Question,
    private budget: SharedBudget,
    private readonly losses: Losses,
    private readonly earlier?: Rulebook,
  ) {
    this.probe = questionProbe(policy, question)
  }

  /** Takes a run with no cut that has been made already. */
  startWith(finding: Finding): Trial {
    const first = this.learn(finding, true)
    this.known.set('[]', first)
    return first
  }

  /** From now on it asks this. The witnesses so far must count for it too. */
  aimAt(probe: Probe, budget: SharedBudget): void {
    this.probe = probe
    this.budget = budget
    this.unknown = undefined
    for (const [key, { outcome }] of this.known) if (outcome !== 'unsafe') this.known.delete(key)
  }

  run(cuts: readonly Switch[], share = SHARE_OF_ONE_RUN): Trial {
    const key = cutsKey(cuts)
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
      const result = this.probe(cuts, this.budget, share)
      this.budget.covered = [
        `${plural(++this.runs, 'set')} of cuts tried, ${plural(this.paths.length, 'witness', 'witnesses')} found.`,
      ]
      this.unknown ??= result.unknown
      return result.verdict === 'unsafe'
        ? this.learn(result, cuts.length === 0)
        : { outcome: result.verdict, switches: [] }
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
    const { policy } = this
    const question = withOnlyCuts(finding.question, cutsOf(this.question))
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
    const factor = cost !== undefined && this.losses.isQuick ? this.losses.factorFor(found) : 1
    const weighed: Switch = {
      ...found,
      steps,
      ...(isNew && { isNew }),
      ...(cost !== undefined && { cost: isNew ? discounted(cost * factor) : cost * factor }),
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
