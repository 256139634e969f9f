import type { Audit, AuditFinding, AuditProgress, Evidence } from '../../../shared/api/audit'
import type { Question, RunOptions } from '../../../shared/api/question'
import type { Policy } from '../../families/policy'
import { adviseOn } from '../../operations/audit/advice'
import { type AuditRequest, audit, evidenceForAll } from '../../operations/audit/audit'
import type { Audited } from '../../operations/audit/trial'
import { applySettings, notingSettings, type UnderSettings, vetSettings } from '../../operations/audit-settings'
import { SharedBudget } from '../../operations/shared-budget'
import { castOf } from '../../operations/who/actors'
import { whoMatrix } from '../../operations/who/matrix'
import { tenantMatrix } from '../../operations/who/tenant-matrix'
import { who } from '../../operations/who/who'

/** Ranking and sending all findings takes time, so it is not done for each of many quick targets. */
const STAGE_PAUSE_MS = 250

type Report = (progress: AuditProgress) => void

interface Asking {
  question: Question
  options: RunOptions
}

export const auditQueries = {
  audit(policy: Policy, request: AuditRequest & UnderSettings, report: Report): Audit {
    const noted = notingSettings(policy, request)
    let soFar: Audit | undefined
    let [rankedAt, sentAt] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY]
    const found = audit(policy, applySettings(policy, request), {
      onStage(stage) {
        if (performance.now() - rankedAt < STAGE_PAUSE_MS) return
        soFar = noted(stage())
        rankedAt = performance.now()
      },
      onProgress(progress) {
        if (sentAt > rankedAt && performance.now() - sentAt < STAGE_PAUSE_MS) return
        report({ ...progress, soFar })
        sentAt = performance.now()
      },
    })
    return noted(found)
  },
  vetSettings,
  advise: (
    policy: Policy,
    { found, ...request }: Omit<Audited, 'audit'> & UnderSettings & { found: Audit },
    report: Report,
  ) => adviseOn(policy, applySettings(policy, request), found, report),
  evidence(policy: Policy, { question, options }: Asking, report: Report): Evidence {
    const { summary, witness = [], notes = [] } = SharedBudget.skippingGaps(options, report).decide(policy, question)
    return { summary, witness, notes }
  },
  evidenceForAll: (policy: Policy, { findings, options }: { findings: readonly AuditFinding[]; options: RunOptions }) =>
    evidenceForAll(policy, findings, options),
  cast: (policy: Policy, _input: null) => castOf(policy),
  who: (policy: Policy, { question, options }: Asking, report: Report) => who(policy, question, options, report),
  whoMatrix: (policy: Policy, { question, options }: Asking, report: Report) =>
    whoMatrix(policy, question, options, report),
  tenantMatrix: (policy: Policy, { question, options }: Asking, report: Report) =>
    tenantMatrix(policy, question, options, report),
}
