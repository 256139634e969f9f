import type { ChannelInput } from '../../../shared/api/channels'
import { InputError } from '../../../shared/api/input-error'
import { DEFAULT_OPTIONS } from '../../../shared/api/question'
import type { FixRequest } from '../../operations/repair/make-fix'
import type { Store } from '../../store/store'
import { applyFix } from '../apply-fix'
import { requireAudit } from '../stored-audit'
import { budgetOf, type Service } from './service'

/** Fixes are shown as they are found and the search can be cancelled, so it gets longer than a run. */
const OPTIONS = { ...DEFAULT_OPTIONS, timeoutSeconds: 3 * DEFAULT_OPTIONS.timeoutSeconds }

function requestOf(
  store: Store,
  { revisionId, question, isPartial }: ChannelInput<'fixes.apply'>,
): Omit<FixRequest, 'files'> {
  return { question, isPartial, settings: requireAudit(store, revisionId).conditions, options: OPTIONS }
}

export const fixService: Service<'fixes'> = {
  'fixes.find': ({ jobId, revisionId, findingId }, { store, policies, jobs }) => {
    const { projectId, number } = store.revisions.get(revisionId)
    const audit = store.audits.get(revisionId)?.audit
    if (!audit?.exposures) throw new InputError('Audit this revision first.')
    const earlier = store.revisions.list(projectId).find((each) => each.number < number)
    const input = {
      ...{ question: {}, options: OPTIONS, audit, findingId },
      marks: store.audits.marks(projectId),
      settings: audit.settings,
      acceptances: store.acceptances.list(projectId),
      earlierFiles: earlier && store.revisions.files(earlier.id),
    }
    return jobs.run(jobId, (hooks) =>
      policies.run(revisionId, 'repairFinding', input, { ...budgetOf(OPTIONS), ...hooks }),
    )
  },
  'fixes.forms': async ({ jobId, ...fix }, { store, policies, jobs }) => {
    const input = { ...requestOf(store, fix), files: store.revisions.files(fix.revisionId) }
    const { fixed: _, ...forms } = await jobs.run(jobId, (hooks) =>
      policies.run(fix.revisionId, 'makeFix', input, { ...budgetOf(OPTIONS), ...hooks }),
    )
    return forms
  },
  'fixes.apply': async (fix, context) =>
    (await applyFix(fix.revisionId, requestOf(context.store, fix), 'A fix from the audit', context)).revision,
}
