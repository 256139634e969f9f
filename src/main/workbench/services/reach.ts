import { CutOff } from '../worker/policy-worker'
import { assumingInProject } from './gaps'
import type { Service } from './service'

export const reachService: Service<'reach'> = {
  'reach.explore': async ({ revisionId, jobId, question: asked, options }, { store, policies, jobs }) => {
    const question = assumingInProject(store, revisionId, asked)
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
