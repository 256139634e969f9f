import type { CheckResult, Question } from '../../../shared/api/question'
import { MOST_ROUTE_STEPS, type Routes } from '../../../shared/api/route-graph'
import { useJob } from '../../api/use-job'

export interface FoundRoutes {
  /** The witness alone, while the other routes are looked for. */
  routes?: Routes
  isSearching: boolean
  error: Error | null
}

export function hasRoutes(result: CheckResult | undefined): boolean {
  const { verdict = 'unknown', witness = [], question } = result ?? {}
  return verdict !== 'unknown' && witness.length <= MOST_ROUTE_STEPS && !question?.only
}

/** The routes of a run's answer, or of its `question` with other cuts. */
export function useRoutes(
  runId: number,
  result: CheckResult | undefined,
  slack?: number,
  question?: Question,
): FoundRoutes {
  const isWanted = hasRoutes(result)
  // A safe answer has one picture, whatever the slack.
  const isSafe = result?.verdict === 'safe' && !question
  const first = useJob('routes.find', { runId }, isWanted).query
  const { data, error } = useJob(
    'routes.find',
    { runId, slack: isSafe ? undefined : slack, question },
    isWanted && !first.isPending,
  ).query
  return { routes: data ?? (question ? undefined : first.data), isSearching: !data && !error, error }
}
