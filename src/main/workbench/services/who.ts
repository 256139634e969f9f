import { budgetOf, type Service } from './service'

export const whoService: Service<'who'> = {
  'who.cast': ({ revisionId }, { policies }) => policies.query(revisionId, 'cast', null),
  'who.list': ({ jobId, revisionId, ...input }, { policies, jobs }) =>
    jobs.run(jobId, (hooks) => policies.run(revisionId, 'who', input, { ...budgetOf(input.options), ...hooks })),
  'who.matrix': ({ jobId, revisionId, ...input }, { policies, jobs }) =>
    jobs.run(jobId, (hooks) => policies.run(revisionId, 'whoMatrix', input, { ...budgetOf(input.options), ...hooks })),
}
