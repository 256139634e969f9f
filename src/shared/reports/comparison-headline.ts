import type { AnswerPair, Comparison } from '../api/comparison'
import { questionTitle } from '../api/question-words'
import { conditionOf, type Headline, SUPPOSED, suppositionsOf } from './verdict-headline'
import { COMPARISON_OUTCOMES } from './words'

const DIFFERENT_QUESTIONS = {
  word: 'Different questions',
  tone: 'neutral',
  sentence: 'Their verdicts stand side by side, and do not show that anything was opened or closed.',
} as const

const SUPPOSED_OUTCOMES = {
  opened: { word: 'Would be opened', tone: 'unsafe' },
  closed: { word: 'Would be closed', tone: 'accent' },
  same: { word: 'Would be the same', tone: 'neutral' },
} as const

export function asksTwoQuestions({ older, newer }: AnswerPair): boolean {
  return Boolean(older && newer && questionTitle(older.question) !== questionTitle(newer.question))
}

/** Whether the two sides suppose different things, so that a verdict may differ though the policy does not. */
export function whatIfBetween({ older, newer }: AnswerPair): boolean {
  const [was, is] = [older, newer].map((side) => side && suppositionsOf(side.question).sort().join('\n'))
  return was !== undefined && is !== undefined && was !== is
}

/** One question being safe does not close the leak of another, so such a pair has no outcome. */
export function comparisonHeadline({ outcome, summary: sentence, answers }: Comparison): Headline {
  if (answers.some(asksTwoQuestions)) return DIFFERENT_QUESTIONS
  const { older, newer } = answers[0] ?? {}
  const [was, is] = [older, newer].map((side) => side && conditionOf(side.question))
  if (is && outcome === 'closed' && answers.every((pair) => pair.newer?.verdict === 'safe'))
    return { ...SUPPOSED.safe, condition: is, sentence }
  if (is && outcome !== 'unknown') return { ...SUPPOSED_OUTCOMES[outcome], condition: is, sentence }
  if (was && (outcome === 'opened' || outcome === 'closed')) {
    const before = `Before, it was only ${outcome === 'opened' ? 'safe' : 'unsafe'} ${was}.`
    return { word: 'Differs from the what-if', tone: outcome === 'opened' ? 'unsafe' : 'neutral', sentence: before }
  }
  return { ...COMPARISON_OUTCOMES[outcome], sentence }
}
