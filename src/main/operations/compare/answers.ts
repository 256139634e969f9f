import { diffArrays } from 'diff'
import type { AlignedStep, Answer, AnswerPair } from '../../../shared/api/comparison'
import { allGaps, stoppedBy } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import type { CheckResult, Question } from '../../../shared/api/question'
import type { Unknown, WitnessStep } from '../../../shared/api/result'
import type { Effort } from '../../../shared/api/who'
import { judgeGaps, newGaps } from '../../../shared/audit/gaps'
import { stepKey } from '../../../shared/reports/steps'
import type { Policy } from '../../families/policy'
import { answer } from '../answer'
import type { SharedBudget } from '../shared-budget'

const DIFF_TIMEOUT = 500

export function pairOf(name: string, older: Answer | undefined, newer: Answer | undefined): AnswerPair {
  const brief = ({ question, verdict, summary, witness, leaked, unknown, bypass, gaps, assumed }: Answer): Answer => ({
    question,
    verdict,
    summary,
    witness,
    leaked,
    unknown,
    bypass,
    gaps,
    assumed,
  })
  return {
    name,
    older: older && brief(older),
    newer: newer && brief(newer),
    steps: align(older?.witness, newer?.witness),
  }
}

/** Common steps share a row, and so do steps that take each other's place. */
export function align(older: readonly WitnessStep[] = [], newer: readonly WitnessStep[] = []): AlignedStep[] {
  // An imported policy words its steps and its conversion does not, so those two have only the inputs in common.
  const isWordedAlike = (older[0]?.summary === undefined) === (newer[0]?.summary === undefined)
  const keyOf = (step: WitnessStep): string => stepKey(isWordedAlike ? step : { ...step, summary: undefined })
  const parts = diffArrays(older.map(keyOf), newer.map(keyOf), { timeout: DIFF_TIMEOUT }) ?? [
    { removed: true, added: false, count: older.length },
    { removed: false, added: true, count: newer.length },
  ]
  const rows: AlignedStep[] = []
  const next = { older: 0, newer: 0 }
  let unpaired: AlignedStep[] = []
  for (const { added, removed, count } of parts) {
    const start = rows.length
    for (let at = 0; at < count; at++) {
      const partner = added ? unpaired[at] : undefined
      if (partner) partner.newer = next.newer++
      else
        rows.push({
          ...(!added && { older: next.older++ }),
          ...(!removed && { newer: next.newer++ }),
          isSame: !added && !removed,
        })
    }
    unpaired = removed ? rows.slice(start) : []
  }
  return rows
}

export function effortIn({ witness = [], exploits, victims }: CheckResult): Effort {
  return { steps: witness.length, exploits, victims }
}

/** Nothing where the question names what this side lacks. */
export function answerIfItFits(
  policy: Policy,
  question: Question,
  budget: SharedBudget,
  share: number,
): CheckResult | undefined {
  try {
    return question.only
      ? answer(policy, question, budget.engineFor({ share }).options)
      : budget.decide(policy, question, { share })
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}

export type Tally = Record<'gained' | 'lost' | 'undecided' | 'unasked', string[]>

/** Why the two answers cannot be set against each other, where that is so. A gap that both have is no such reason. */
export function doubtOf({ older, newer }: AnswerPair): Unknown | undefined {
  const known = new Set(allGaps(older).map(({ id }) => id))
  const hasNewGap = !older?.witness && newer?.gaps?.some(({ id }) => !known.has(id))
  return stoppedBy(newer) ?? stoppedBy(older) ?? (hasNewGap ? newer?.unknown : undefined)
}

/** What the older side lacks cannot have happened there. What the newer side lacks has not been closed: it is no longer asked. */
export function tally(answers: readonly AnswerPair[], earlier: Policy): Tally {
  const hasLostItsRoute = ({ older, newer }: AnswerPair): boolean =>
    older?.verdict === 'unsafe' && newer !== undefined && newer.verdict !== 'unsafe'
  // A gap that the older input had just the same cannot be where the route has gone.
  const isLost = (pair: AnswerPair): boolean =>
    hasLostItsRoute(pair) &&
    !stoppedBy(pair.newer) &&
    (!pair.newer?.gaps || newGaps(judgeGaps(pair.newer, earlier.info())).length === 0)
  const named = (test: (pair: AnswerPair) => unknown): string[] => answers.filter(test).map(({ name }) => name)
  return {
    gained: named(
      ({ older, newer }) => newer?.verdict === 'unsafe' && older?.verdict !== 'unsafe' && !stoppedBy(older),
    ),
    lost: named(isLost),
    undecided: named((pair) => pair.newer && (doubtOf(pair) || (hasLostItsRoute(pair) && !isLost(pair)))),
    unasked: named(({ older, newer }) => older && !newer),
  }
}
