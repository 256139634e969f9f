import { SECONDS_FOR_A_PICTURE } from '../../../shared/api/route-graph'
import { assumingInProject } from './gaps'
import { findingOf } from './repair'
import { budgetOf, type Service } from './service'

export const routeService: Service<'routes'> = {
  'routes.find': ({ jobId, runId, question, slack }, { store, policies, jobs }) => {
    const run = store.runs.get(runId)
    const { shortest, bypass, stats } = store.runs.result(runId)
    // A slow answer has slow runs behind its picture too.
    const seconds = SECONDS_FOR_A_PICTURE + (2 * stats.milliseconds) / 1000
    const options = { ...run.options, timeoutSeconds: Math.min(run.options.timeoutSeconds, seconds) }
    const subject = question
      ? { question: assumingInProject(store, run.revisionId, question) }
      : { ...findingOf(store, runId), shortest, bypass }
    return jobs.run(jobId, (hooks) =>
      policies.run(run.revisionId, 'routes', { subject, slack, options }, { ...budgetOf(options), ...hooks }),
    )
  },
}
