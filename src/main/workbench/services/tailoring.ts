import type { Service } from './service'

const PREVIEW_BUDGET = { timeoutSeconds: 30 }

export const tailoringService: Service<'tailoring'> = {
  'tailoring.outline': ({ revisionId }, { policies }) => policies.query(revisionId, 'outline', null),
  'tailoring.interfaces': ({ revisionId, question }, { policies }) =>
    policies.query(revisionId, 'interfaces', question),
  // On a worker of its own, so that a slow preview never holds up the run itself.
  'tailoring.graph': ({ revisionId, question }, { policies }) =>
    policies.run(revisionId, 'preview', question, PREVIEW_BUDGET),
}
