// Fixes are searched for as though there were no gaps. Each is then asked about once more, for the gaps that it leaves.

import type { Audit, AuditFinding } from '../../../shared/api/audit'
import { allGaps, gapLists, narrowedGaps } from '../../../shared/api/gaps'
import type { Question } from '../../../shared/api/question'
import type { Fix } from '../../../shared/api/repair'
import { incomplete } from '../../../shared/reports/gap-words'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'

export type GapsLeft = Pick<Fix, 'gaps' | 'assumed' | 'unknown'>

export function listsOf({ gaps, assumed }: GapsLeft = {}): GapsLeft {
  return { ...(gaps && { gaps }), ...(assumed && { assumed }) }
}

/** For a question that has no route. */
export function gapsLeftIn(policy: Policy, question: Question, budget: SharedBudget): GapsLeft {
  const result = budget.findingGaps().decide(policy, question, { anyRoute: true })
  return { ...listsOf(result), ...(result.unknown && { unknown: result.unknown }) }
}

/** Those of an audit with a fix made that could give the finding's sources its targets again. */
export function gapsLeftFor({ sources, target, leadsTo = [] }: AuditFinding, after: Audit): GapsLeft {
  const asBad = new Set([
    target,
    ...leadsTo,
    ...after.targets.flatMap(({ id, isEverything }) => (isEverything ? id : [])),
  ])
  const own = new Set(sources)
  const bearing = allGaps(after).filter(({ targets }) => targets?.some((id) => asBad.has(id)) ?? true)
  const { assume } = after.conditions
  const lists = gapLists(
    narrowedGaps(bearing, (source) => own.size === 0 || own.has(source)),
    assume,
  )
  return { ...lists, ...(lists.gaps && { unknown: incomplete(lists, assume) }) }
}
