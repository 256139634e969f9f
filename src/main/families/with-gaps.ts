// Families only name the gaps that could change an answer. What a gap does to the answer is decided here, for all of them.

import { type Gap, isAssumed } from '../../shared/api/gaps'
import type { CheckResult } from '../../shared/api/question'
import type { Policy } from './policy'

function settled({ gaps: all = [], ...result }: CheckResult, assume?: readonly string[]): CheckResult {
  const gaps: Gap[] = all.filter((gap) => !isAssumed(gap, assume))
  if (result.verdict === 'unsafe' || gaps.length === 0) return result
  if (result.verdict === 'unknown') return { ...result, gaps }
  const unknown = { reason: 'incomplete' as const, covered: [result.summary], advice: 'Settle the gaps.' }
  return { ...result, verdict: 'unknown', proof: undefined, unknown, gaps }
}

/** The policy, with no answer called safe while a gap that is not assumed could change it. */
export function withGaps(policy: Policy): Policy {
  const changes: Partial<Policy> = {
    check: (question, engine) => settled(policy.check(question, engine), question.assume),
  }
  return Object.assign(Object.create(policy), changes)
}
