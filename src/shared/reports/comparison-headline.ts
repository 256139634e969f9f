import type { AnswerPair, Comparison } from '../api/comparison'
import { questionTitle } from '../api/question-words'
import { COMPARISON_OUTCOMES } from './words'

const DIFFERENT_QUESTIONS = {
  word: 'Different questions',
  tone: 'neutral',
  sentence: 'Their verdicts stand side by side, and do not show that anything was opened or closed.',
} as const

interface Headline {
  word: string
  tone: 'safe' | 'unsafe' | 'unknown' | 'neutral'
  sentence: string
}

export function asksTwoQuestions({ older, newer }: AnswerPair): boolean {
  return Boolean(older && newer && questionTitle(older.question) !== questionTitle(newer.question))
}

/** One question being safe does not close the leak of another, so such a pair has no outcome. */
export function comparisonHeadline({ outcome, summary, answers }: Comparison): Headline {
  return answers.some(asksTwoQuestions) ? DIFFERENT_QUESTIONS : { ...COMPARISON_OUTCOMES[outcome], sentence: summary }
}
