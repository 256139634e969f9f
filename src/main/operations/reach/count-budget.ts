import type { CheckResult, RunOptions } from '../../../shared/api/question'

const MOST_SECONDS = 5

/** A run that did not come to a verdict would not finish the count either. */
export function hasReachableTypes({ verdict, question }: CheckResult): boolean {
  return verdict !== 'unknown' && !question.only && (question.reach ?? question.access) !== undefined
}

/** The count is for a chart, and must not hold up the queue. */
export function countingOptions(options: RunOptions): RunOptions {
  return { ...options, timeoutSeconds: Math.min(options.timeoutSeconds, MOST_SECONDS) }
}
