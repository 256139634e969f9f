import type { Audit, AuditProgress, StoredAudit } from '../../../shared/api/audit'
import type { ChannelInput } from '../../../shared/api/channels'
import { InputError } from '../../../shared/api/input-error'
import { DEFAULT_OPTIONS } from '../../../shared/api/question'
import { questionIdentity } from '../../../shared/api/question-identity'
import { judgeAudit, stoppedAudit } from '../../../shared/audit/judge'
import { familyOf } from '../../../shared/families'
import { SETTING_FIELDS, settingHint, settingsIn } from '../../../shared/families/audit-settings'
import { type AuditScope, basisOf } from '../../store/audits'
import type { Store } from '../../store/store'
import { storedAudit } from '../stored-audit'
import { CutOff } from '../worker/policy-worker'
import { acceptanceHandlers } from './acceptances'
import { adviceHandlers } from './audit-advice'
import { budgetOf, type Context, type Service, writing } from './service'

const BUDGET = budgetOf(DEFAULT_OPTIONS)

/** One that is cut off keeps the findings that it has. */
async function auditNow(
  { jobId, revisionId, options }: ChannelInput<'audits.make'>,
  scope: AuditScope,
  { policies, jobs }: Context,
): Promise<Audit> {
  let soFar: Audit | undefined
  try {
    return await jobs.run(jobId, ({ signal, onProgress }) =>
      policies.run(
        revisionId,
        'audit',
        { question: {}, options, ...scope },
        {
          ...budgetOf(options),
          signal,
          onProgress(progress: AuditProgress) {
            soFar = progress.soFar ?? soFar
            onProgress(progress)
          },
        },
      ),
    )
  } catch (error) {
    if (!(error instanceof CutOff)) throw error
    return {
      ...stoppedAudit({ reason: error.reason, covered: [], advice: error.message }, soFar),
      settings: scope.settings,
    }
  }
}

async function configure(
  { projectId, settings }: ChannelInput<'audits.configure'>,
  { store, policies }: Context,
): Promise<void> {
  const { revision } = store.projects.get(projectId)
  if (!revision) throw new InputError('Import a policy first, so that its settings can be checked.')
  const own = settingsIn(revision.kind, settings)
  const foreign = SETTING_FIELDS.find(([name]) => settings[name] !== undefined && own[name] === undefined)
  if (foreign) throw new InputError(`“${foreign[1].label}” is not a setting of ${familyOf(revision.kind).words.one}.`)
  try {
    await policies.query(revision.id, 'vetSettings', { settings: own, before: store.audits.settings(projectId) })
  } catch (error) {
    const hint = error instanceof InputError && settingHint(error.message, revision.kind)
    throw hint ? new InputError(hint.text) : error
  }
  await store.whenFree(() => store.audits.configure(projectId, own))
}

/** In a list of revisions, an audit with other settings would read as a change of the policy. */
function underOwnSettings(store: Store, projectId: number, revisionId: number): StoredAudit | undefined {
  const audit = storedAudit(store, revisionId)
  return questionIdentity(audit?.settings ?? {}) === questionIdentity(store.audits.settings(projectId))
    ? audit
    : undefined
}

export const auditService: Service<'audits'> = {
  'audits.get': ({ revisionId, sinceId }, { store }) =>
    store.reading(() => storedAudit(store, revisionId, sinceId) ?? null),
  'audits.make': async (input, context) => {
    const { store, emit } = context
    const { projectId } = store.revisions.get(input.revisionId)
    const scope = store.audits.scope(projectId)
    const audit = await auditNow(input, scope, context)
    if (!audit.undecided.some(({ unknown }) => unknown.reason === 'cancelled')) {
      await store.whenFree(() =>
        store.audits.save(input.revisionId, { audit, basis: basisOf(scope), createdAt: Date.now() }),
      )
      emit({ type: 'changed' })
    }
    return judgeAudit(audit, store.acceptances.list(projectId))
  },
  'audits.evidence': ({ jobId, revisionId, question }, { policies, jobs }) =>
    jobs.run(jobId, (hooks) =>
      policies.run(revisionId, 'evidence', { question, options: DEFAULT_OPTIONS }, { ...BUDGET, ...hooks }),
    ),
  ...adviceHandlers,
  ...acceptanceHandlers,
  'audits.settings': ({ projectId }, { store }) => store.audits.settings(projectId),
  'audits.configure': writing(configure),
  'audits.marks': ({ projectId }, { store }) => store.audits.marks(projectId),
  'audits.mark': writing(({ projectId, aim, isMarked }, { store }) =>
    store.audits.mark(store.projects.get(projectId).id, aim, isMarked),
  ),
  'audits.history': ({ projectId, offset, limit }, { store }) =>
    store.reading(() => ({
      revisions: store.revisions
        .page(projectId, offset, limit)
        .map(({ id, number, createdAt }) => ({ id, number, createdAt, audit: underOwnSettings(store, projectId, id) })),
      total: store.revisions.count(projectId),
    })),
}
