import { DEFAULT_OPTIONS } from '../../../shared/api/question'
import { filterSwitches, settingsIn, withSettings } from '../../../shared/families/audit-settings'
import type { Store } from '../../store/store'
import type { Service } from './service'

/** The runs keep to the usual time between them. Opening the other policy and comparing rules come on top. */
const BUDGET = { timeoutSeconds: DEFAULT_OPTIONS.timeoutSeconds * 2 }

function pairOf(store: Store, olderId: number, newerId: number) {
  const [older, newer] = [store.revisions.get(olderId), store.revisions.get(newerId)]
  return {
    names: { older: `Revision ${older.number}`, newer: `Revision ${newer.number}` },
    olderFiles: older.digest === newer.digest ? undefined : store.revisions.files(olderId),
    options: DEFAULT_OPTIONS,
  }
}

export const compareService: Service<'compare'> = {
  'compare.revisions': ({ jobId, olderId, newerId, question }, { store, policies, jobs }) => {
    const { projectId, kind } = store.revisions.get(newerId)
    const scope = store.audits.scope(projectId)
    // A switch in a question is a what-if, so those of the settings go into the audits alone.
    const asked = withSettings(
      question,
      filterSwitches(settingsIn(kind, scope.settings), () => false),
    )
    const saved = store.questions.list(projectId).map(({ name, question, expected }) => ({ name, question, expected }))
    const input = { ...pairOf(store, olderId, newerId), question: asked, saved, scope }
    return jobs.run(jobId, (hooks) => policies.run(newerId, 'compareRevisions', input, { ...BUDGET, ...hooks }))
  },
  'compare.runs': ({ jobId, olderId, newerId }, { store, policies, jobs }) => {
    const { revisionId } = store.runs.get(newerId)
    const results = { older: store.runs.result(olderId), newer: store.runs.result(newerId) }
    const input = { ...pairOf(store, store.runs.get(olderId).revisionId, revisionId), results }
    return jobs.run(jobId, (hooks) => policies.run(revisionId, 'compareRuns', input, { ...BUDGET, ...hooks }))
  },
}
