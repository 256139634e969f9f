import type { CheckResult, Question, RunOptions } from '../../../shared/api/question'
import type { Unknown } from '../../../shared/api/result'
import type { InputFile } from '../../input/file'
import { countingOptions, hasReachableTypes } from '../../operations/reach/count-budget'
import { supervise } from './supervise'

export function stoppedResult(
  question: Question,
  { seed, strategy }: RunOptions,
  unknown: Unknown,
  milliseconds: number,
): CheckResult {
  const summary = 'The run was stopped before it found a leak or ruled one out.'
  return { verdict: 'unknown', unknown, question, summary, assumptions: [], stats: { milliseconds, seed, strategy } }
}

export async function supervisedAnswer(
  files: readonly InputFile[],
  question: Question,
  options: RunOptions,
  graph: boolean,
): Promise<CheckResult> {
  const { answer } = await import('../../operations/answer')
  const start = Date.now()
  return supervise(
    files,
    options,
    (policy, remaining, onProgress) => answer(policy, question, remaining, { onProgress, graph }),
    (unknown) => stoppedResult(question, options, unknown, Date.now() - start),
  )
}

/** How many types the start of an answered question can become, for the workbench's charts. */
export async function supervisedCount(
  files: readonly InputFile[],
  result: CheckResult,
  options: RunOptions,
): Promise<number | null> {
  if (!hasReachableTypes(result)) return null
  const { countReachable } = await import('../../operations/reach/count')
  return supervise(
    files,
    countingOptions(options),
    (policy, remaining) => countReachable(policy, result.question, remaining),
    () => null,
  )
}
