import { MAX_NAME_LENGTH } from './limits'
import type { Question, RunOptions } from './question'
import { questionText } from './question-words'
import type { Verdict } from './result'

export type Expectation = 'safe' | 'unsafe'

/** A question to be asked of every revision. */
export interface SuiteQuestion {
  name: string
  question: Question
  options: RunOptions
  /** Null where it is only watched. */
  expected: Expectation | null
}

export interface SavedQuestion extends SuiteQuestion {
  id: number
  projectId: number
  /** Shared with every run that asked the same, whether before it was saved or from the command line. */
  key: string
}

/** An unknown verdict, like none at all, neither meets an expectation nor breaks it. */
export type Judgement = 'met' | 'broken' | 'undecided'

export function judge(expected: Expectation | null, verdict: Verdict | null | undefined): Judgement {
  if (verdict !== 'safe' && verdict !== 'unsafe') return 'undecided'
  return expected === null || expected === verdict ? 'met' : 'broken'
}

/** How a project's saved questions stand on its latest revision. */
export type Standing = Record<Judgement | 'unasked' | 'active', number>

export function defaultName(question: Question): string {
  return questionText(question).slice(0, MAX_NAME_LENGTH).trim()
}
