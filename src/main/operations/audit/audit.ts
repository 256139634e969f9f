// What is riskiest in a policy, with no question asked.

import type { Audit, AuditFinding, Evidence } from '../../../shared/api/audit'
import type { Question, RunOptions } from '../../../shared/api/question'
import type { Progress } from '../../../shared/api/result'
import { ALL_TARGETS } from '../../../shared/audit/exposures'
import { actorTerms } from '../../../shared/families/together'
import type { Policy } from '../../families/policy'
import { type PlacedRule, rulesBehind } from '../locate'
import { SharedBudget } from '../shared-budget'
import { aimsOf, conditionsOf, refuseForeignFields } from '../who/actors'
import { auditActors, MOST_SHARE, type Scope, type Stage } from './of-actors'
import { auditLeaks } from './of-leaks'

export interface AuditRequest extends Pick<Scope, 'marks' | 'targets'> {
  /** Its start narrows the sources, its target is one more of high value, and the rest goes into every question. */
  readonly question: Question
  readonly options: RunOptions
}

export interface AuditHooks {
  onProgress?(progress: Progress): void
  /** Called before each target with a way to the audit so far, which holds until the next call. */
  onStage?(soFar: () => Audit): void
}

export function stagesOf(policy: Policy, request: AuditRequest, budget: SharedBudget): Generator<() => Stage> {
  const { question, options: _, ...scope } = request
  refuseForeignFields(policy, question)
  const conditions = { ...actorTerms(policy.kind).auditedWith, ...conditionsOf(question) }
  if (policy.concerns) return auditLeaks(policy, conditions, { from: question.from, ...scope }, budget)
  return auditActors(policy, conditions, { from: question.from, aims: aimsOf(question), ...scope }, budget)
}

export function audit(policy: Policy, request: AuditRequest, { onProgress, onStage }: AuditHooks = {}): Audit {
  const budget = new SharedBudget(request.options, onProgress)
  let soFar: (() => Audit) | undefined
  for (const stage of stagesOf(policy, request, budget)) {
    soFar = () => ({ ...stage(), asked: request.question, milliseconds: Math.round(budget.secondsUsed * 1000) })
    onStage?.(soFar)
  }
  const whole = (soFar as () => Audit)()
  const hasNoSource = !policy.concerns && whole.sourceCount === 0
  if (whole.undecided.length > 0 || (whole.targets.length > 0 && !hasNoSource)) return whole
  // No finding would read as a clean bill of health.
  const [title, advice] = hasNoSource
    ? [
        `The policy has no ordinary ${actorTerms(policy.kind).noun} to start from.`,
        'Say who might be compromised, with --from.',
      ]
    : [
        'The policy has nothing that an audit knows to look for.',
        'Say what must not be had: mark a target as high-value, or add a leak to a model.',
      ]
  return {
    ...whole,
    undecided: [{ target: ALL_TARGETS, title, sources: [], unknown: { reason: 'inconclusive', covered: [], advice } }],
  }
}

/** By the finding's id, for as many as the time allows, with the written rules that each relies on. */
export function evidenceForAll(
  policy: Policy,
  findings: readonly AuditFinding[],
  options: RunOptions,
): Record<string, Evidence & { rules: PlacedRule[] }> {
  const budget = SharedBudget.skippingGaps(options)
  return Object.fromEntries(
    findings.flatMap(({ id, question }) => {
      const result = budget.isSpent ? undefined : budget.decide(policy, question, { share: MOST_SHARE })
      if (!result?.witness) return []
      const { witness, summary, notes = [] } = result
      return [[id, { witness, summary, notes, rules: rulesBehind(policy, result) }]]
    }),
  )
}
