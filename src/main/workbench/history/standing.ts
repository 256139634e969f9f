import type { AnsweredQuestion } from '../../../shared/api/history'
import { isActive, type Project, type ProjectOverview } from '../../../shared/api/records'
import { type Judgement, judge } from '../../../shared/api/saved-question'
import type { Store } from '../../store/store'

const SHOWN_RUNS = 3

export function standingOf(store: Store, { id, revision }: Project): Pick<ProjectOverview, 'standing' | 'savedRuns'> {
  const saved = store.questions.list(id)
  const latest = revision && saved.length > 0 ? store.answers.on(id, revision.id) : undefined
  const runIds: Record<Judgement | 'active', number[]> = { broken: [], undecided: [], active: [], met: [] }
  for (const { key, expected } of saved) {
    const answer = latest?.get(key)
    if (answer) runIds[isActive(answer) ? 'active' : judge(expected, answer.verdict)].push(answer.runId)
  }
  const { broken, undecided, active, met } = runIds
  const worstFirst = [...broken, ...undecided, ...active, ...met]
  return {
    standing: {
      broken: broken.length,
      undecided: undecided.length,
      active: active.length,
      met: met.length,
      unasked: saved.length - worstFirst.length,
    },
    savedRuns: worstFirst.slice(0, SHOWN_RUNS).map((runId) => store.runs.get(runId)),
  }
}

export function answeredQuestions({ questions, answers, runs }: Store, { id, revision }: Project): AnsweredQuestion[] {
  const saved = questions.list(id)
  const all = saved.length > 0 ? answers.all(id) : undefined
  return saved.map((each) => {
    const answer = all?.get(each.key)?.at(-1)
    if (!answer || answer.revisionId !== revision?.id) return { ...each, run: null }
    return { ...each, run: runs.get(answer.runId), flippedFrom: answer.flippedFrom }
  })
}
