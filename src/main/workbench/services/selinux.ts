import { decodeText } from '../../input/text'
import { decodeUploads } from '../import-project'
import { CutOff } from '../worker/policy-worker'
import type { Service } from './service'

export const selinuxService: Service<'selinux'> = {
  'selinux.names': ({ revisionId }, { policies }) => policies.query(revisionId, 'selinuxNames', null),
  'selinux.contexts': ({ revisionId }, { policies }) => policies.query(revisionId, 'selinuxContexts', null),
  'selinux.type': ({ revisionId, name }, { policies }) => policies.query(revisionId, 'selinuxType', name),
  'selinux.rules': ({ revisionId, query }, { policies }) => policies.query(revisionId, 'selinuxRules', query),
  'selinux.snapshot': ({ revisionId, text }, { policies }) => policies.query(revisionId, 'selinuxSnapshot', text),
  'selinux.readListings': ({ files }) => decodeUploads(files).map(decodeText).join('\n'),
  'selinux.reach': async ({ revisionId, jobId, question, options }, { policies, jobs }) => {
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
