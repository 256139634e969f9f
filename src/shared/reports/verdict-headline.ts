import { onOff } from '../api/on-off'
import type { CheckResult, Question } from '../api/question'
import { QUESTION_FIELDS } from '../families/together'
import { partsOfSummary } from './gap-words'
import { inWords, VERDICT_WORDS } from './words'

/** The answer of a screen or a report: a word, the condition that it rests on, and a sentence. */
export interface Headline {
  readonly word: string
  /** Goes on from the word: "if … were not there". */
  readonly condition?: string
  readonly tone: 'safe' | 'unsafe' | 'unknown' | 'accent' | 'neutral'
  readonly sentence: string
}

/** A what-if says nothing of the policy as it is, so it is never green. */
export const SUPPOSED = {
  safe: { word: 'Would be safe', tone: 'accent' },
  unsafe: { word: 'Would be unsafe', tone: 'unsafe' },
} as const

/** Each way in which a question supposes the policy to be other than it is. */
export function suppositionsOf(question: Question): string[] {
  return QUESTION_FIELDS.flatMap(([name, { whatIf }]) => {
    const value = question[name]
    if (whatIf === undefined || typeof value !== 'object') return []
    if (!Array.isArray(value)) return Object.entries(value).map(([each, on]) => `${each} ${whatIf} ${onOff(on)}`)
    return [...new Set(value)].map((each) => `${/\s/.test(each) ? `“${each}”` : each} ${whatIf}`)
  })
}

/** "if a were not there and b were on", or nothing for a question about the policy as it is. */
export function conditionOf(question: Question, addedFiles: readonly string[] = []): string | undefined {
  const all = [...addedFiles.map((name) => `${name} were added`), ...suppositionsOf(question)]
  if (all.length === 0) return undefined
  return `if ${inWords(all.length > 3 ? [...all.slice(0, 2), `${all.length - 2} more changes were made`] : all)}`
}

/** A headline's condition, with that of the assumed gaps. */
export function withHarmless(condition: string | undefined, harmless: string | undefined): string | undefined {
  return [condition, harmless].filter(Boolean).join(', and ') || undefined
}

export function verdictHeadline(
  answer: Pick<CheckResult, 'verdict' | 'question' | 'summary' | 'bypass' | 'addedFiles'>,
): Headline {
  const { verdict, question } = answer
  const { harmless, sentence } = partsOfSummary(answer.summary)
  const condition = conditionOf(question, answer.addedFiles)
  // A safe answer that an attacker gets round is amber.
  const amber = answer.bypass && ({ tone: 'unknown' } as const)
  if (condition && verdict !== 'unknown')
    return { ...SUPPOSED[verdict], ...amber, condition: withHarmless(condition, harmless), sentence }
  if (harmless) return { word: VERDICT_WORDS[verdict], tone: 'accent', ...amber, condition: harmless, sentence }
  return { word: VERDICT_WORDS[verdict], tone: verdict, ...amber, sentence }
}

/** What follows the word, up to the end of the sentence. */
export function afterWord({ condition, sentence }: Pick<Headline, 'condition' | 'sentence'>): string {
  return condition ? ` ${condition}. ${sentence}` : ` ${sentence}`
}

/** The word as it is shown: with a full stop, unless a condition goes on from it. */
export function wordOf({ word, condition }: Pick<Headline, 'word' | 'condition'>): string {
  return condition ? word : `${word}.`
}
