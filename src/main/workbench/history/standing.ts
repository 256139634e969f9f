import type { AnsweredQuestion } from '../../../shared/api/history'
import { isActive, type Project } from '../../../shared/api/records'
import { judge, type Standing } from '../../../shared/api/saved-question'
import type { Store } from '../../store/store'

export function standingOf({ questions, answers }: Store, { id, revision }: Project): Standing {
  const standing = { met: 0, broken: 0, undecided: 0, unasked: 0, active: 0 }
  const saved = questions.list(id)
  const latest = revision && saved.length > 0 ? answers.on(id, revision.id) : undefined
  for (const { key, expected } of saved) {
    const answer = latest?.get(key)
    standing[!answer ? 'unasked' : isActive(answer) ? 'active' : judge(expected, answer.verdict)]++
  }
  return standing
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
