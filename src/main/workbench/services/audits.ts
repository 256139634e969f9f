import type { Audit, AuditProgress } from '../../../shared/api/audit'
import type { ChannelInput } from '../../../shared/api/channels'
import { DEFAULT_OPTIONS } from '../../../shared/api/question'
import type { Aim } from '../../../shared/api/who'
import { judgeAudit, stoppedAudit } from '../../../shared/audit/judge'
import { FIRST_FINDINGS } from '../../../shared/audit/words'
import { auditReport } from '../../../shared/reports/audit-report'
import { basisOf } from '../../store/audits'
import { sha256 } from '../../store/revisions'
import { requireAudit, storedAudit } from '../stored-audit'
import { CutOff } from '../worker/policy-worker'
import { acceptanceHandlers } from './acceptances'
import { budgetOf, type Context, type Service, writing } from './service'

const BUDGET = budgetOf(DEFAULT_OPTIONS)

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
    return judgeAudit(audit, store.acceptances.list(projectId))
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
  ...acceptanceHandlers,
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
