// Fixes for a finding, each judged by a whole audit with its cuts made.

import { ANYONE, type Audit, type AuditFinding, type FindingFix, type FindingRepair } from '../../../shared/api/audit'
import { InputError } from '../../../shared/api/input-error'
import { cutsKey, type Switch, withCuts } from '../../../shared/api/repair'
import type { Unknown } from '../../../shared/api/result'
import { byExploitsAndVictims } from '../../../shared/api/who'
import { worthEverything } from '../../../shared/audit/exposures'
import { suggest } from '../../../shared/language/suggest'
import { plural } from '../../../shared/reports/words'
import type { Policy } from '../../families/policy'
import { type Audited, tryCuts } from '../audit/trial'
import { SharedBudget } from '../shared-budget'
import { FindingFixes, hasLostItsCause } from './finding-fixes'
import { costOf } from './fixes'
import { gapsLeftFor, gapsLeftIn, listsOf } from './gaps-left'
import type { RepairHooks } from './repair'

const MOST_FIXES = 3
/** The alternatives to a longer fix are the same fix with one cut made harsher. */
const MOST_CUTS_WITH_OTHERS = 2
const SHARE_FOR_THE_CAUSE = 0.2
const SHARE_FOR_THE_FIRST_FIX = 0.7
/** A milder fix and other fixes are extras, and someone is waiting. */
const SHARE_FOR_AN_EXTRA = 0.3
const SECONDS_FOR_AN_EXTRA = 6
const SECONDS_BEFORE_OTHERS = 20

export interface FindingRequest extends Audited {
  readonly findingId: string
}

type Hooks = Omit<RepairHooks, 'finding' | 'onPartial'> & { onPartial?(repair: FindingRepair): void }

function findingIn({ findings, byDesign = [] }: Audit, id: string): AuditFinding {
  const found = [...findings, ...byDesign].find((each) => each.id === id)
  if (found) return found
  const [close] = suggest(
    id,
    findings.map((each) => each.id),
  )
  throw new InputError(
    `The audit has no finding ${id}. ${close ? `Did you mean ${close}?` : 'Give the files and flags that leakpath audit was given.'}`,
  )
}

export function repairFinding(policy: Policy, request: FindingRequest, hooks: Hooks = {}): FindingRepair {
  const { audit, options } = request
  const finding = findingIn(audit, request.findingId)
  const budget = SharedBudget.skippingGaps({ ...options, shortest: false }, hooks.onProgress)
  const earlier = hooks.earlier?.kind === policy.kind ? hooks.earlier.rulebook() : undefined
  const searches = new FindingFixes(policy, audit, finding, budget, { keep: hooks.keep, earlier })
  const { question, trials, losses } = searches
  const fixes: FindingFix[] = []
  let unknown: Unknown | undefined
  let causeOnly: { fix: FindingFix; isAnObstacle: boolean } | undefined
  /** Beside a whole fix, it is worth reading only if it is milder and a real obstacle. */
  const partial = (): FindingFix[] => {
    if (!causeOnly) return []
    const { fix, isAnObstacle } = causeOnly
    return fixes.every(({ cuts }) => isAnObstacle && costOf(fix.cuts) < costOf(cuts)) ? [fix] : []
  }
  const ranked = (): FindingFix[] =>
    fixes.toSorted(
      (a, b) =>
        rankOf(a, finding) - rankOf(b, finding) ||
        Number(!!a.unknown) - Number(!!b.unknown) ||
        costOf(a.cuts) - costOf(b.cuts),
    )
  const result = (isDone = false): FindingRepair => ({
    ...listsOf(ranked()[0]),
    ...{
      verdict: 'unsafe',
      summary: summarise(fixes, finding, !isDone || unknown !== undefined),
      question,
      finding,
      targets: audit.targets,
    },
    fixes: ranked(),
    partial: partial(),
    ...(hooks.keep?.length && { kept: [...hooks.keep] }),
    ...{ chokePoints: [], undecided: [], witnesses: [], runs: trials.runs },
    ...(unknown && fixes.length === 0 && { unknown }),
  })
  const fixOf = (cuts: Switch[]): FindingFix => ({
    cuts: searches.ordered(cuts),
    question: withCuts(question, cuts),
    ...losses.describeForAll(cuts),
  })
  const audited = (cuts: readonly Switch[]): ReturnType<typeof tryCuts> => {
    budget.phase = 'Auditing with the fix made'
    return tryCuts(policy, request, cuts, budget.findingGaps())
  }
  const add = (cuts: Switch[] | undefined): void => {
    if (!cuts?.length || fixes.some((fix) => cutsKey(fix.cuts) === cutsKey(cuts))) return
    const fix = fixOf(cuts)
    // Until the audit is in, the first source stands for all of them.
    const at = fixes.push({ ...fix, ...gapsLeftIn(policy, fix.question, budget) }) - 1
    hooks.onPartial?.(result())
    const tried = audited(cuts)
    if (tried) fixes[at] = { ...fix, effect: tried.effect, ...gapsLeftFor(finding, tried.after.audit) }
    hooks.onPartial?.(result())
  }
  hooks.onPartial?.(result())

  budget.phase = 'Looking for the cause'
  const cause = searches.search('cause', budget.part(SHARE_FOR_THE_CAUSE)).first()
  const tried = cause?.length ? audited(cause) : undefined
  if (cause && tried) {
    const { effect, after } = tried
    const fix = { ...fixOf(cause), effect }
    if (effect.closes.includes(finding.id)) fixes.push({ ...fix, ...gapsLeftFor(finding, after.audit) })
    else if (effect.worsens.length === 0 && hasLostItsCause(finding, after.audit))
      causeOnly = { fix, isAnObstacle: takesMore(finding, after.audit) }
    hooks.onPartial?.(result())
  }

  budget.phase = 'Looking for a fix'
  const quick = searches.search('equals', budget.part(SHARE_FOR_THE_FIRST_FIX)).quick(cause)
  unknown = searches.unknown
  add(searches.search('equals', budget.part(SHARE_FOR_AN_EXTRA, SECONDS_FOR_AN_EXTRA)).milderThan(quick))

  if (fixes.length === 0 && searches.hasEquals && unknown?.reason !== 'time') {
    budget.phase = 'Looking for a fix for this target alone'
    const anew = new FindingFixes(policy, audit, finding, budget, { keep: hooks.keep, earlier })
    add(anew.search('target', budget.part(SHARE_FOR_THE_FIRST_FIX)).first())
    unknown ??= anew.unknown
    return result(true)
  }

  if ((fixes[0]?.cuts.length ?? 0) > MOST_CUTS_WITH_OTHERS) return result(true)
  const others = searches.search('equals', budget.part(SHARE_FOR_AN_EXTRA, SECONDS_FOR_AN_EXTRA))
  while (fixes.length > 0 && fixes.length < MOST_FIXES && budget.secondsUsed < SECONDS_BEFORE_OTHERS) {
    budget.phase = 'Looking for other fixes'
    const count = fixes.length
    add(others.besides(fixes.map(({ cuts }) => cuts)))
    if (fixes.length === count) break
  }
  return result(true)
}

/** Whether the finding's first source now needs a further exploit or victim. One more step is no obstacle. */
function takesMore(finding: AuditFinding, { exposures = [], targets }: Audit): boolean {
  const asBad = [finding.target, ...worthEverything(targets)]
  const source = finding.sources[0] ?? ANYONE
  return exposures.every(
    (each) => each.source !== source || !asBad.includes(each.target) || byExploitsAndVictims(each, finding) > 0,
  )
}

/** One that was not audited comes after those that were, and one that leaves an equal exposure or opens another comes last. */
function rankOf({ effect }: FindingFix, { id }: AuditFinding): number {
  if (!effect) return 1
  return effect.worsens.length > 0 ? 3 : effect.shrinks.includes(id) ? 2 : 0
}

function summarise(fixes: readonly FindingFix[], { sources }: AuditFinding, isInDoubt: boolean): string {
  const all = sources.length > 1 ? ` for all of its ${plural(sources.length, 'source')}` : ''
  if (fixes.length === 0 && isInDoubt) return 'The search for a fix was not finished, so there may be one.'
  if (fixes.length === 0) return `No set of cuts was found that closes the finding${all}.`
  const doubt = fixes.every((fix) => fix.unknown) ? ' That is in what was followed, and does not mean safe.' : ''
  return `${fixes.length === 1 ? 'This fix closes' : 'Each of these fixes closes'} the finding${all}, as runs have confirmed.${doubt}`
}
