import type { Audit, AuditProgress, StoredAudit } from '../../../shared/api/audit'
import type { ChannelInput } from '../../../shared/api/channels'
import { InputError } from '../../../shared/api/input-error'
import { DEFAULT_OPTIONS } from '../../../shared/api/question'
import type { Aim } from '../../../shared/api/who'
import { judgeAudit, stoppedAudit } from '../../../shared/audit/judge'
import { FIRST_FINDINGS } from '../../../shared/audit/words'
import { auditReport } from '../../../shared/reports/audit-report'
import { basisOf } from '../../store/audits'
import { sha256 } from '../../store/revisions'
import type { Store } from '../../store/store'
import { CutOff } from '../worker/policy-worker'
import { budgetOf, type Context, type Service, writing } from './service'

const BUDGET = budgetOf(DEFAULT_OPTIONS)

function storedAudit(store: Store, revisionId: number, sinceId?: number): StoredAudit | undefined {
  const { audits, revisions } = store
  const { projectId, number } = revisions.get(revisionId)
  const record = audits.get(revisionId)
  if (!record) return undefined
  const before = sinceId === undefined ? audits.before(projectId, number) : revisions.get(sinceId)
  const earlier = before && audits.get(before.id)?.audit
  return {
    ...judgeAudit(record.audit, audits.acceptances(projectId), earlier),
    ...(earlier && { since: before.number }),
    createdAt: record.createdAt,
    isStale: record.basis !== basisOf(audits.marks(projectId)),
  }
}

function requireAudit(store: Store, revisionId: number): StoredAudit {
  const audit = storedAudit(store, revisionId)
  if (!audit) throw new InputError('This revision has not been audited yet.')
  return audit
}

/** One that is cut off keeps the findings that it has. */
async function auditNow(
  { jobId, revisionId, options }: ChannelInput<'audits.make'>,
  marks: readonly Aim[],
  { policies, jobs }: Context,
): Promise<Audit> {
  let soFar: Audit | undefined
  try {
    return await jobs.run(jobId, ({ signal, onProgress }) =>
      policies.run(
        revisionId,
        'audit',
        { question: {}, options, marks },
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
    return stoppedAudit({ reason: error.reason, covered: [], advice: error.message }, soFar)
  }
}

export const auditService: Service<'audits'> = {
  'audits.get': ({ revisionId, sinceId }, { store }) =>
    store.reading(() => storedAudit(store, revisionId, sinceId) ?? null),
  'audits.make': async (input, context) => {
    const { store, emit } = context
    const { projectId } = store.revisions.get(input.revisionId)
    const marks = store.audits.marks(projectId)
    const audit = await auditNow(input, marks, context)
    if (!audit.undecided.some(({ unknown }) => unknown.reason === 'cancelled')) {
      await store.whenFree(() =>
        store.audits.save(input.revisionId, { audit, basis: basisOf(marks), createdAt: Date.now() }),
      )
      emit({ type: 'changed' })
    }
    return judgeAudit(audit, store.audits.acceptances(projectId))
  },
  'audits.advise': writing(async ({ jobId, revisionId }, { store, policies, jobs }) => {
    const found = requireAudit(store, revisionId)
    const marks = store.audits.marks(store.revisions.get(revisionId).projectId)
    const advice = await jobs.run(jobId, (hooks) =>
      policies.run(
        revisionId,
        'advise',
        { question: {}, options: DEFAULT_OPTIONS, marks, found },
        { ...BUDGET, ...hooks },
      ),
    )
    await store.whenFree(() => {
      const record = store.audits.get(revisionId)
      if (record?.createdAt === found.createdAt)
        store.audits.save(revisionId, { ...record, audit: { ...record.audit, advice } })
    })
  }),
  'audits.evidence': ({ jobId, revisionId, question }, { policies, jobs }) =>
    jobs.run(jobId, (hooks) =>
      policies.run(revisionId, 'evidence', { question, options: DEFAULT_OPTIONS }, { ...BUDGET, ...hooks }),
    ),
  'audits.report': async ({ revisionId }, { store, policies }) => {
    const { projectId, kind, number } = store.revisions.get(revisionId)
    const audit = requireAudit(store, revisionId)
    const findings = audit.findings.filter(({ accepted }) => !accepted).slice(0, FIRST_FINDINGS)
    return auditReport({
      policy: `${store.projects.get(projectId).name}, revision ${number}`,
      ...{ kind, audit, time: audit.createdAt },
      files: store.revisions.files(revisionId).map(({ name, bytes }) => ({ name, hash: sha256(bytes) })),
      evidence: await policies.run(revisionId, 'evidenceForAll', { findings, options: DEFAULT_OPTIONS }, BUDGET),
    }).html()
  },
  'audits.accept': writing(({ revisionId, findingId, reason }, { store }) => {
    const finding = requireAudit(store, revisionId).findings.find(({ id }) => id === findingId)
    if (!finding) throw new InputError('The audit has no such finding.')
    if (reason.trim() === '') throw new InputError('Say why the finding is accepted.')
    const { projectId } = store.revisions.get(revisionId)
    store.audits.accept(projectId, { ...finding, reason: reason.trim(), createdAt: Date.now() })
  }),
  'audits.reopen': writing(({ projectId, findingId }, { store }) => store.audits.reopen(projectId, findingId)),
  'audits.marks': ({ projectId }, { store }) => store.audits.marks(projectId),
  'audits.mark': writing(({ projectId, aim, isMarked }, { store }) =>
    store.audits.mark(store.projects.get(projectId).id, aim, isMarked),
  ),
  'audits.history': ({ projectId, offset, limit }, { store }) =>
    store.reading(() => ({
      revisions: store.revisions
        .page(projectId, offset, limit)
        .map(({ id, number, createdAt }) => ({ id, number, createdAt, audit: storedAudit(store, id) })),
      total: store.revisions.count(projectId),
    })),
}
