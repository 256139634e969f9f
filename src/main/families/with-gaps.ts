// Families only name the gaps that could change an answer. What a gap does to the answer is decided here, for all of them.

import { allGaps, gapLists } from '../../shared/api/gaps'
import type { CheckResult, Question, ReachResult } from '../../shared/api/question'
import type { Engine } from '../../shared/model/engine'
import { gapWarnings, incomplete, noRouteSentence, safeIfSentence, withAssumed } from '../../shared/reports/gap-words'
import type { Policy } from './policy'

/** `found` has the verdict of what was followed. */
export function settledCheck(
  found: CheckResult,
  { assume }: Question,
  { skipsGaps }: Pick<Engine, 'skipsGaps'> = {},
): CheckResult {
  const { gaps: _, assumed: __, ...rest } = found
  const result = { ...rest, question: { ...found.question, ...(assume?.length && { assume }) } }
  if (skipsGaps) return result
  const lists = gapLists(allGaps(found), assume)
  const { gaps, assumed } = lists
  // They cannot change this verdict, but the reader should know that there may be more to find.
  if (result.verdict === 'unsafe')
    return gaps ? { ...result, warnings: [...(result.warnings ?? []), ...gapWarnings(gaps)] } : result
  const settled = { ...result, ...lists, assumptions: withAssumed(result.assumptions, assumed) }
  if (result.verdict === 'unknown') return settled
  if (!gaps) return assumed ? { ...settled, summary: `${safeIfSentence(assumed)} ${result.summary}` } : settled
  const { proof: ___, bypass: ____, ...unproved } = settled
  return {
    ...unproved,
    verdict: 'unknown',
    unknown: { ...incomplete(lists, assume), covered: [`In what was followed: ${result.summary}`] },
    summary: noRouteSentence(gaps),
  }
}

function settledReach({ gaps: all = [], ...result }: ReachResult, { assume }: Question, engine: Engine): ReachResult {
  if (engine.skipsGaps) return result
  const lists = gapLists(all, assume)
  const unknown = result.unknown ?? (lists.gaps && incomplete(lists, assume))
  return {
    ...result,
    ...lists,
    ...(unknown && { unknown }),
    assumptions: withAssumed(result.assumptions, lists.assumed),
  }
}

/**
 * The policy, with no answer called safe and no list called whole while a gap that is not assumed could change it.
 * `WayFinder` does the same for what its actors can get.
 */
export function withGaps(policy: Policy): Policy {
  const reach = policy.reach?.bind(policy)
  const changes: Partial<Policy> = {
    check: (question, engine) => settledCheck(policy.check(question, engine), question, engine),
    ...(reach && { reach: (question, engine) => settledReach(reach(question, engine), question, engine) }),
  }
  return Object.assign(Object.create(policy), changes)
}
