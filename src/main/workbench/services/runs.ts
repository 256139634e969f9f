import type { Run } from '../../../shared/api/records'
import { agreementOf } from '../runs/agreement'
import { type Service, writing } from './service'

export const runService: Service<'runs'> = {
  'runs.start': ({ revisionId, question, options }, { runner }) => runner.start(revisionId, question, options),
  'runs.mostMemory': (_input, { policies }) => policies.roomMb,
  'runs.repeat': ({ runId }, { store, runner }) => {
    const { revisionId, question, options } = store.runs.get(runId)
    return runner.enqueue(revisionId, [{ question, options, repeats: runId }])[0] as Run
  },
  'runs.agreement': ({ runId }, { store }) => agreementOf(store, runId),
  'runs.annotate': writing(({ runId, notes }, { store }) => store.runs.annotate(runId, notes)),
  'runs.cancel': ({ runId }, { runner }) => runner.cancel(runId),
  'runs.cancelAll': writing(({ projectId }, { runner }) => runner.cancelAll(projectId)),
  'runs.queue': ({ projectId, limit }, { store }) => store.runs.queue(projectId, limit),
  'runs.get': ({ runId }, { store }) => store.runs.get(runId),
  'runs.result': ({ runId }, { store }) => store.runs.result(runId),
  'runs.list': ({ projectId, limit, filter, offset }, { store }) => ({
    runs: store.runs.list(projectId, limit, filter, offset),
    total: store.runs.count(projectId, filter),
  }),
}
