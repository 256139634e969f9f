import type { Finding } from '../../families/rulebook'
import type { Store } from '../../store/store'
import type { Service } from './service'

/** The search stops itself in time and says what it has. It gets this long to open policies and to answer. */
const SPARE_SECONDS = 30

function findingOf(store: Store, runId: number): Finding {
  const { question, verdict, witness, leaked, unknown } = store.runs.result(runId)
  return { question, verdict, witness, leaked, unknown }
}

export const repairService: Service<'repair'> = {
  'repair.switches': ({ runId }, { store, policies }) =>
    policies.query(store.runs.get(runId).revisionId, 'switches', findingOf(store, runId)),
  'repair.find': async ({ jobId, runId }, { store, policies, jobs }) => {
    const { projectId, revisionId, revisionNumber, options } = store.runs.get(runId)
    const earlier = store.revisions.list(projectId).find(({ number }) => number < revisionNumber)
    const input = {
      finding: findingOf(store, runId),
      options,
      earlierFiles: earlier && store.revisions.files(earlier.id),
    }
    const budget = { ...options, timeoutSeconds: options.timeoutSeconds + SPARE_SECONDS }
    const repair = await jobs.run(jobId, (hooks) => policies.run(revisionId, 'repair', input, { ...budget, ...hooks }))
    store.runs.saveRepair(runId, repair)
    return repair
  },
}
