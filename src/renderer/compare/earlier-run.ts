import { questionTitle } from '../../shared/api/question-words'
import type { Run } from '../../shared/api/records'
import { questionInFull } from '../../shared/reports/words'
import { useLive } from '../api/hooks'

const RECENT_RUNS = 200

/** The project's latest runs that have a result, newest first. */
export function useComparableRuns(projectId: number): Run[] | undefined {
  return useLive('runs.list', { projectId, limit: RECENT_RUNS }).data?.runs.filter(({ status }) => status === 'done')
}

/** The run that best shows what led to this one: the same question on an earlier revision, or the one that a what-if came from. */
export function earlierRun(run: Run, runs: readonly Run[]): Run | undefined {
  const related = runs.filter(
    ({ id, question }) => id !== run.id && questionTitle(question) === questionTitle(run.question),
  )
  const isSame = ({ question }: Run) => questionInFull(question) === questionInFull(run.question)
  const onEarlier = related.filter((each) => isSame(each) && each.revisionNumber < run.revisionNumber)
  return (
    onEarlier.toSorted((a, b) => b.revisionNumber - a.revisionNumber)[0] ??
    related.find((each) => each.id < run.id && each.revisionId === run.revisionId && !isSame(each))
  )
}
