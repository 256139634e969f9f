import type { Service } from './service'

export const runService: Service<'runs'> = {
  'runs.start': ({ revisionId, question, options }, { runner }) => runner.start(revisionId, question, options),
  'runs.cancel': ({ runId }, { runner }) => runner.cancel(runId),
  'runs.get': ({ runId }, { store }) => store.runs.get(runId),
  'runs.result': ({ runId }, { store }) => store.runs.result(runId),
  'runs.list': ({ projectId, limit }, { store }) => ({
    runs: store.runs.list(projectId, limit),
    total: store.runs.count(projectId),
  }),
}
