// What a search for fixes asks after each set of cuts: whether a leak is left, and by which witness.

import { anyOf } from '../../../shared/api/alternatives'
import type { Question } from '../../../shared/api/question'
import { type Cut, withCuts } from '../../../shared/api/repair'
import { type Aim, byEffort, type Effort } from '../../../shared/api/who'
import { actorIn } from '../../../shared/families/together'
import type { Policy } from '../../families/policy'
import type { Finding } from '../../families/rulebook'
import type { SharedBudget } from '../shared-budget'

/** `share` is how much of the budget's time one run may take. Throws an `InputError` where the cuts leave no valid question. */
export type Probe = (cuts: readonly Cut[], budget: SharedBudget, share: number) => Finding

export function questionProbe(policy: Policy, question: Question): Probe {
  return (cuts, budget, share) => budget.decide(policy, withCuts(question, cuts), { share, anyRoute: true })
}

/** Exposures that a fix is to take away: those of each source to each aim. */
export interface Exposed {
  readonly conditions: Question
  /** Empty for a leak as a whole. */
  readonly sources: readonly string[]
  readonly aims: readonly Aim[]
}

/**
 * Sources are asked about together, so that one proof rules them all out. Together they may do what none can alone, so
 * a group that is not safe is split until one source has a witness of its own.
 */
export function exposureProbe(policy: Policy, { conditions, sources, aims }: Exposed): Probe {
  /** The last witness was for these, and the next one mostly is too. */
  let suspect: { source: string; aim: Aim } | undefined
  return (cuts, budget, share) => {
    const ask = (group: readonly string[], aim: Aim): Finding => {
      const question = withCuts({ ...conditions, ...(group.length > 0 && { from: anyOf(group) }), ...aim }, cuts)
      const result = budget.decide(policy, question, { share, anyRoute: true })
      const { verdict } = result
      if (verdict === 'safe' || budget.isSpent) return result
      const [source] = group
      if (group.length <= 1) {
        if (source !== undefined && verdict === 'unsafe') suspect = { source, aim }
        return result
      }
      // The one who takes the first step can mostly take them all.
      const starter = actorIn(result.witness?.[0]?.transition?.from ?? '')
      if (group.includes(starter))
        return worstOf([
          () => ask([starter], aim),
          () =>
            ask(
              group.filter((each) => each !== starter),
              aim,
            ),
        ])
      const middle = group.length >> 1
      return worstOf([() => ask(group.slice(0, middle), aim), () => ask(group.slice(middle), aim)])
    }
    const first = suspect && sources.length > 1 ? [suspect] : []
    suspect = undefined
    return worstOf([
      ...first.map(
        ({ source, aim }) =>
          (): Finding =>
            ask([source], aim),
      ),
      ...aims.map((aim) => (): Finding => ask(sources, aim)),
    ])
  }
}

/** A finding may have hundreds of sources. A few of them show its cause, and an audit has the last word. */
const MOST_SAMPLED = 6

/** The actors that a witness comes to run as, for a family whose steps are transitions. */
function entered({ witness = [] }: Finding): string[] {
  return witness.flatMap(({ transition }) => (transition?.to ? actorIn(transition.to) : []))
}

/**
 * Counts only the witnesses that have a finding's cause: those that enter the last actor of the first source's route, or
 * where that enters none, those that are as cheap as today's. `costs` are by source, or under `''` for a leak as a whole.
 */
export function causeProbe(
  policy: Policy,
  { conditions, sources, aims }: Exposed,
  costs: ReadonlyMap<string, Effort>,
): Probe {
  const stride = Math.ceil(sources.length / MOST_SAMPLED)
  const sampled = sources.length > 0 ? sources.filter((_, at) => at % stride === 0) : ['']
  let gate: { actor?: string } | undefined
  return (cuts, budget, share) => {
    const ask = (source: string, aim: Aim): Finding => {
      const question = withCuts({ ...conditions, ...(source && { from: source }), ...aim }, cuts)
      const result = budget.decide(policy, question, { share })
      const { witness, exploits, victims } = result
      if (!witness) return result
      gate ??= { actor: entered(result).at(-1) }
      const hasCause = gate.actor
        ? entered(result).includes(gate.actor)
        : byEffort({ steps: witness.length, exploits, victims }, costs.get(source) ?? { steps: 0 }) <= 0
      return hasCause ? result : { question, verdict: 'safe' }
    }
    return worstOf(sampled.flatMap((source) => aims.map((aim) => (): Finding => ask(source, aim))))
  }
}

/** The first that is unsafe, or else one that is unknown, or else a safe one. */
function worstOf(runs: readonly (() => Finding)[]): Finding {
  let worst: Finding | undefined
  for (const run of runs) {
    const result = run()
    if (result.verdict === 'unsafe') return result
    if (worst?.verdict !== 'unknown') worst = result
  }
  return worst as Finding
}
