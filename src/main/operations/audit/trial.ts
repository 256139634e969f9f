import type { Acceptance, Audit, FixEffect } from '../../../shared/api/audit'
import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import { type Cut, withCuts } from '../../../shared/api/repair'
import { effectOf } from '../../../shared/audit/effect'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'
import { type AuditRequest, stagesOf } from './audit'

/** An audit, and the request that it was made of. */
export interface Audited extends AuditRequest {
  readonly audit: Audit
  readonly acceptances?: readonly Acceptance[]
}

/** The same audit under another question. Nothing where that leaves more undecided, since what is missing would count as closed. */
export function auditAgain(
  policy: Policy,
  audited: Audited,
  question: Question,
  budget: SharedBudget,
): Audit | undefined {
  const { audit, marks, targets, options } = audited
  const part = budget.part(1)
  try {
    const stage = [...stagesOf(policy, { question, marks, targets, options }, part)].at(-1)?.()
    const isWhole = stage && !part.isSpent && stage.undecided.length <= audit.undecided.length
    return isWhole ? { ...stage, milliseconds: Math.round(part.secondsUsed * 1000) } : undefined
  } catch (error) {
    // A cut can take away what a question names.
    if (error instanceof InputError) return undefined
    throw error
  }
}

/** What these cuts do to the audit, and the audit with them made. */
export function tryCuts(
  policy: Policy,
  audited: Audited,
  cuts: readonly Cut[],
  budget: SharedBudget,
): { after: Audited; effect: FixEffect } | undefined {
  const question = withCuts(audited.question, cuts)
  const audit = auditAgain(policy, audited, question, budget)
  return (
    audit && { after: { ...audited, question, audit }, effect: effectOf(audited.audit, audit, audited.acceptances) }
  )
}
