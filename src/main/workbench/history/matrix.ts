import type { MatrixRows } from '../../../shared/api/channels/history'
import type { Answer, Matrix, Topic } from '../../../shared/api/history'
import type { Store } from '../../store/store'

interface Window {
  rows: MatrixRows
  rowLimit: number
  revisionOffset: number
  revisionLimit: number
}

/** A project may have been asked thousands of things, so the text of each is read only when it is wanted. */
export function topicsOf({ questions, answers }: Store, projectId: number) {
  return {
    saved: questions.list(projectId).map(({ id, key, name, expected, question }) => ({
      key,
      read: (): Topic => ({ key, question, saved: { id, name, expected } }),
    })),
    unsaved: answers.unsaved(projectId).map(({ key, runId }) => ({
      key,
      read: (): Topic => ({ key, question: answers.questionOf(runId), saved: null }),
    })),
  }
}

function countFlips(answers: readonly Answer[] = []): number {
  return answers.filter(({ flippedFrom }) => flippedFrom).length
}

export function matrixOf(store: Store, projectId: number, window: Window): Matrix {
  const answers = store.answers.all(projectId)
  const { saved, unsaved } = topicsOf(store, projectId)
  const topics = (window.rows === 'saved' ? saved : [...saved, ...unsaved]).filter(
    ({ key }) => window.rows !== 'flipped' || countFlips(answers.get(key)) > 0,
  )
  const all = store.answers.revisions(projectId)
  const end = Math.max(0, all.length - window.revisionOffset)
  const revisions = all.slice(Math.max(0, end - window.revisionLimit), end)
  const rows = topics.slice(0, window.rowLimit).map(({ key, read }) => {
    const own = new Map(answers.get(key)?.map((answer) => [answer.revisionId, answer]))
    return { ...read(), cells: revisions.map(({ id }) => own.get(id) ?? null), flips: countFlips(answers.get(key)) }
  })
  return { revisions, rows, revisionCount: all.length, rowCount: topics.length }
}
