import { CutOff } from '../worker/policy-worker'
import type { Service } from './service'

export const reachService: Service<'reach'> = {
  'reach.explore': async ({ revisionId, jobId, question, options }, { policies, jobs }) => {
    try {
      return await jobs.run(jobId, (hooks) =>
        policies.run(revisionId, 'reachGraph', { question, options }, { ...options, ...hooks }),
      )
    } catch (error) {
      if (!(error instanceof CutOff)) throw error
      const unknown = { reason: error.reason, covered: [], advice: error.message }
      return { types: [], unknown, assumptions: [], warnings: [] }
    }
  },
}
