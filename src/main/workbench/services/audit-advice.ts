// A stored audit's advice, and the report, which is not written without it.

import { DEFAULT_OPTIONS } from '../../../shared/api/question'
import { isOpen } from '../../../shared/audit/judge'
import { FIRST_FINDINGS } from '../../../shared/audit/words'
import { auditReport } from '../../../shared/reports/audit-report'
import { hashesAsGiven } from '../../operations/open/secrets'
import type { Store } from '../../store/store'
import type { JobHooks } from '../jobs'
import { requireAudit } from '../stored-audit'
import { CutOff } from '../worker/policy-worker'
import { budgetOf, type Context, type Service, writing } from './service'

const BUDGET = budgetOf(DEFAULT_OPTIONS)

/** For each workbench, the advice that is being worked out, by revision. It takes up to a minute, so an export waits for it. */
const underWay = new WeakMap<Store, Map<number, Promise<void>>>()

async function workOut(revisionId: number, { store, policies }: Context, hooks?: JobHooks): Promise<void> {
  const found = requireAudit(store, revisionId)
  const { projectId } = store.revisions.get(revisionId)
  const decisions = { marks: store.audits.marks(projectId), acceptances: store.acceptances.list(projectId) }
  const request = { question: {}, options: DEFAULT_OPTIONS, settings: found.settings, ...decisions, found }
  const advice = await policies.run(revisionId, 'advise', request, { ...BUDGET, ...hooks })
  await store.whenFree(() => {
    const record = store.audits.get(revisionId)
    if (record?.createdAt === found.createdAt)
      store.audits.save(revisionId, { ...record, audit: { ...record.audit, advice } })
  })
}

function advise(revisionId: number, context: Context, hooks?: JobHooks): Promise<void> {
  const running = underWay.get(context.store) ?? new Map<number, Promise<void>>()
  const work = workOut(revisionId, context, hooks).finally(() => {
    if (running.get(revisionId) === work) running.delete(revisionId)
  })
  underWay.set(context.store, running.set(revisionId, work))
  return work
}

/** Where the budget runs out, the audit stays without advice, and the report says so. */
async function ensureAdvice(revisionId: number, context: Context): Promise<void> {
  // Its own caller is told if that one fails or is cancelled.
  await underWay
    .get(context.store)
    ?.get(revisionId)
    ?.catch(() => undefined)
  if (requireAudit(context.store, revisionId).advice?.plan) return
  try {
    await advise(revisionId, context)
    context.emit({ type: 'changed' })
  } catch (error) {
    if (!(error instanceof CutOff)) throw error
  }
}

export const adviceHandlers: Pick<Service<'audits'>, 'audits.advise' | 'audits.report'> = {
  'audits.advise': writing(({ jobId, revisionId }, context) =>
    context.jobs.run(jobId, (hooks) => advise(revisionId, context, hooks)),
  ),
  'audits.report': async ({ revisionId }, context) => {
    await ensureAdvice(revisionId, context)
    const { store, policies } = context
    const { projectId, kind, number } = store.revisions.get(revisionId)
    const audit = requireAudit(store, revisionId)
    const findings = audit.findings.filter(isOpen).slice(0, FIRST_FINDINGS)
    return auditReport({
      policy: `${store.projects.get(projectId).name}, revision ${number}`,
      ...{ kind, audit, time: audit.createdAt },
      files: hashesAsGiven(store.revisions.files(revisionId)),
      evidence: await policies.run(revisionId, 'evidenceForAll', { findings, options: DEFAULT_OPTIONS }, BUDGET),
    }).html()
  },
}
