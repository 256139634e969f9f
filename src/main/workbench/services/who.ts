import { assumingInProject } from './gaps'
import { budgetOf, type Service } from './service'

export const whoService: Service<'who'> = {
  'who.cast': ({ revisionId }, { policies }) => policies.query(revisionId, 'cast', null),
  'who.list': ({ jobId, revisionId, question, options }, { store, policies, jobs }) => {
    const input = { question: assumingInProject(store, revisionId, question), options }
    return jobs.run(jobId, (hooks) => policies.run(revisionId, 'who', input, { ...budgetOf(options), ...hooks }))
  },
  'who.matrix': ({ jobId, revisionId, question, ...rest }, { store, policies, jobs }) => {
    const input = { ...rest, question: assumingInProject(store, revisionId, question) }
    return jobs.run(jobId, (hooks) =>
      policies.run(revisionId, 'whoMatrix', input, { ...budgetOf(input.options), ...hooks }),
    )
  },
  'who.tenants': ({ jobId, revisionId, question, options }, { store, policies, jobs }) => {
    const input = { question: assumingInProject(store, revisionId, question), options }
    return jobs.run(jobId, (hooks) =>
      policies.run(revisionId, 'tenantMatrix', input, { ...budgetOf(options), ...hooks }),
    )
  },
}
