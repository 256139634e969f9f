// What to change first, and which switches to leave alone. Each change is tried by auditing again.

import type { Advice, Audit, AuditFinding } from '../../../shared/api/audit'
import type { Question } from '../../../shared/api/question'
import { withCuts } from '../../../shared/api/repair'
import type { Progress } from '../../../shared/api/result'
import { phraseOf } from '../../../shared/audit/change-words'
import { pairKey } from '../../../shared/audit/exposures'
import { actorTerms } from '../../../shared/families/together'
import type { Policy } from '../../families/policy'
import { SharedBudget } from '../shared-budget'
import { planFor } from './plan'
import { mostReliedOn } from './relied-on'
import { type Audited, auditAgain } from './trial'

const SHARE_FOR_THE_PLAN = 0.8
const MOST_TARGETS = 3
const MOST_TRIED = 6
const MOST_SHOWN = 4

/** For the worst targets only, since each switch takes an audit. */
function openingSwitches(
  policy: Policy,
  whole: Audited,
  anySwitches: Question,
  budget: SharedBudget,
): Advice['switches'] {
  const { audit, question } = whole
  const ranked = [...audit.findings.map(({ target }) => target), ...audit.targets.map(({ id }) => id)]
  const audited = { ...whole, targets: [...new Set(ranked)].slice(0, MOST_TARGETS) }
  const known = new Set(audit.exposures?.map(pairKey))
  const gainedIn = (after: Audit | undefined): AuditFinding[] =>
    after?.findings.flatMap((finding) => {
      const sources = finding.sources.filter((source) => !known.has(pairKey({ source, target: finding.target })))
      return sources.length > 0 ? { ...finding, sources, question: { ...finding.question, from: sources[0] } } : []
    }) ?? []
  const loosened = auditAgain(policy, audited, { ...question, ...anySwitches }, budget)
  const candidates = mostReliedOn(policy, gainedIn(loosened), ({ value }) => value !== undefined, budget)
  const tried = candidates.slice(0, MOST_TRIED).flatMap(({ cut: { kind, name, value } }) => {
    const cut = { kind, name, value: !value }
    const after = auditAgain(policy, audited, withCuts(question, [cut]), budget)
    const [worst] = gainedIn(after)
    if (!after || !worst) return []
    const sources = new Set(after.exposures?.flatMap((each) => (known.has(pairKey(each)) ? [] : each.source))).size
    return { cut, sources, example: `${worst.sources[0]} could ${phraseOf(worst.target, after.targets)}.` }
  })
  return tried.sort((a, b) => b.sources - a.sources).slice(0, MOST_SHOWN)
}

/** `found` is the audit of the same request. The plan leaves alone the findings that are accepted. */
export function adviseOn(
  policy: Policy,
  request: Omit<Audited, 'audit'>,
  found: Audit,
  onProgress?: (progress: Progress) => void,
): Advice {
  const { anySwitches } = actorTerms(policy.kind)
  const budget = SharedBudget.skippingGaps({ ...request.options, shortest: false }, (progress) =>
    onProgress?.({ ...progress, covered: [] }),
  )
  const audited = { ...request, audit: found }
  budget.phase = 'Working out a plan'
  const { isComplete, ...planned } = planFor(policy, audited, budget.part(anySwitches ? SHARE_FOR_THE_PLAN : 1))
  budget.phase = 'Trying booleans'
  const switches = anySwitches ? openingSwitches(policy, audited, anySwitches, budget) : []
  return { ...planned, switches, isComplete: isComplete && !budget.isSpent }
}
