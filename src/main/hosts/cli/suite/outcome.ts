import type { CheckResult, RunOptions } from '../../../../shared/api/question'
import { judge } from '../../../../shared/api/saved-question'
import type { SuiteEntry } from '../../../../shared/suite/parse'
import { EXIT } from '../exit-codes'

/** `error` is for a question that does not fit the policy. */
export type Status = 'passed' | 'failed' | 'unknown' | 'error'

export type Outcome = { entry: SuiteEntry; options: RunOptions; milliseconds: number } & (
  | { result: CheckResult; reachableTypes?: number | null; error?: undefined }
  | { result?: undefined; error: string }
)

export interface SuiteRun {
  /** Paths, as they were given. */
  suite: string
  policy: string[]
  outcomes: Outcome[]
}

export function statusOf({ entry, result }: Outcome): Status {
  if (!result) return 'error'
  if (entry.expected === null) return 'passed'
  return ({ met: 'passed', broken: 'failed', undecided: 'unknown' } as const)[judge(entry.expected, result.verdict)]
}

export function tally(outcomes: readonly Outcome[]): Record<Status, number> {
  const counts = { passed: 0, failed: 0, unknown: 0, error: 0 }
  for (const outcome of outcomes) counts[statusOf(outcome)]++
  return counts
}

export function exitCodeOf(outcomes: readonly Outcome[]): number {
  const { error, failed, unknown } = tally(outcomes)
  if (error > 0) return EXIT.badInput
  if (failed > 0) return EXIT.unsafe
  const wasInterrupted = outcomes.some(({ result }) => result?.unknown?.reason === 'cancelled')
  return unknown > 0 || wasInterrupted ? EXIT.unknown : EXIT.done
}

/** Why a question did not pass, in a sentence or two. */
export function complaint({ entry, result, error }: Outcome): string {
  return result ? `Expected ${entry.expected}, but it is ${result.verdict}. ${result.summary}` : error
}
