import { matrixOf, topicsOf } from '../history/matrix'
import { matrixCsv, runsCsv } from '../history/tables'
import type { Service } from './service'

const MOST_UNSAVED_TOPICS = 100
const WHOLE = { rowLimit: Number.POSITIVE_INFINITY, revisionOffset: 0, revisionLimit: Number.POSITIVE_INFINITY }

export const historyService: Service<'history'> = {
  'history.matrix': ({ projectId, ...window }, { store }) => store.reading(() => matrixOf(store, projectId, window)),
  'history.topics': ({ projectId }, { store }) => {
    const { saved, unsaved } = topicsOf(store, projectId)
    return [...saved, ...unsaved.slice(0, MOST_UNSAVED_TOPICS)].map(({ read }) => read())
  },
  'history.trend': ({ projectId, key }, { store }) => store.answers.of(projectId, key),
  'history.revisions': ({ projectId, offset, limit }, { store }) => ({
    revisions: store.revisions.page(projectId, offset, limit),
    total: store.revisions.count(projectId),
  }),
  'history.matrixCsv': ({ projectId, rows }, { store }) =>
    matrixCsv(store.reading(() => matrixOf(store, projectId, { ...WHOLE, rows }))),
  'history.runsCsv': ({ projectId, filter }, { store }) => runsCsv(store.runs.list(projectId, -1, filter)),
}
