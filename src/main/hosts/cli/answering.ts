import type { CheckResult, Question, RunOptions } from '../../../shared/api/question'
import type { Unknown } from '../../../shared/api/result'
import { pictureSlack, type Routes, SECONDS_FOR_A_PICTURE } from '../../../shared/api/route-graph'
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

/** The gaps that the users of a project take to be harmless. */
export async function assumedInProject({ project, db }: { project?: string; db?: string }): Promise<string[]> {
  if (project === undefined) return []
  const { decisionsOf } = await import('../../workbench/record-audit')
  try {
    return decisionsOf(project, db).settings?.assume ?? []
  } catch {
    // A database that fails must not take the answer along. To assume nothing is on the safe side, and recording the run
    // then reports the fault.
    return []
  }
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

/** The routes of an answer, in what is left of the time. For a picture that nobody asked for by name, in a few seconds. */
export async function supervisedRoutes(
  files: readonly InputFile[],
  result: CheckResult,
  options: RunOptions,
  slack: number | undefined,
): Promise<Routes> {
  const { findRoutes } = await import('../../operations/routes/routes')
  const left = Math.max(0, options.timeoutSeconds - result.stats.milliseconds / 1000)
  const timeoutSeconds = slack === undefined ? Math.min(left, SECONDS_FOR_A_PICTURE) : left
  const request = { subject: result, slack: slack ?? pictureSlack(result) }
  const stopped = {
    goal: '',
    holdings: [],
    steps: [],
    endings: [],
    edges: [],
    complete: false,
    summary: 'The search for routes was stopped.',
  }
  return supervise<Routes>(
    files,
    { ...options, timeoutSeconds },
    (policy, remaining, onProgress) => findRoutes(policy, { ...request, options: remaining }, onProgress),
    () => ({ ...stopped, verdict: result.verdict, slack: request.slack ?? 0 }),
  )
}
