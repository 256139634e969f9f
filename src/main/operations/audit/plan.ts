// The few changes, in order, that close the most. It is greedy: each round tries some changes by auditing with each, takes
// the one that does the most for what it costs, and goes on from that audit.

import type { Advice, AuditFinding, FixEffect, PlanStep } from '../../../shared/api/audit'
import { cutKey, cutsKey, cutsOf, type Switch, withCuts } from '../../../shared/api/repair'
import { allExposures, pairKey, pairsOf } from '../../../shared/audit/exposures'
import { isOpen, judgeAudit } from '../../../shared/audit/judge'
import type { Policy } from '../../families/policy'
import { type Depth, FindingFixes, hasLostItsCause } from '../repair/finding-fixes'
import { costOf } from '../repair/fixes'
import type { SharedBudget } from '../shared-budget'
import { mostReliedOn, weightOf } from './relied-on'
import { type Audited, tryCuts } from './trial'

const MOST_STEPS = 5
/** A change of more cuts than this is no longer one that can be reviewed at a glance. */
const MOST_CUTS = 10
/** What one search may take. It drops needless cuts only at its end, and so needs more on the way. */
const FOR_A_FIX = { share: 0.45, mostCuts: 24 }
const FOR_A_CAUSE = { share: 0.2, mostCuts: 8 }
/** With more pairs of a source and a target than this, an audit takes seconds, and a round takes the first change that works. */
const FEW_PAIRS = 2000
const MOST_FINDINGS_TRIED = 5
const MOST_SHARED_CUTS = 2
const MOST_SINGLE_CUTS = 4

interface Tried {
  readonly cuts: Switch[]
  /** The audit that it was tried on, and the one with it made. */
  readonly before: Audited
  readonly after: Audited
  readonly effect: FixEffect
  readonly worth: number
}

/** Many findings rely on an administrator's role or a wide rule too, and to cut that is no advice. */
function isNarrow({ kind, cost, breadth }: Switch): boolean {
  return kind === 'rule' && cost !== undefined && breadth === undefined
}

function openIn({ audit, acceptances = [] }: Audited): AuditFinding[] {
  return judgeAudit(audit, acceptances).findings.filter(isOpen)
}

/** Each open finding counts for the share of its sources that lose its target. A change that closes none gains nothing. */
function gainOf({ closes }: FixEffect, before: Audited, after: Audited): number {
  const open = openIn(before)
  const left = new Set(allExposures(after.audit).map(pairKey))
  const lostShare = (finding: AuditFinding): number =>
    pairsOf(finding).filter((pair) => !left.has(pairKey(pair))).length / pairsOf(finding).length
  return open.some(({ id }) => closes.includes(id))
    ? open.reduce((sum, finding) => sum + lostShare(finding) * weightOf(finding), 0)
    : 0
}

class Planner {
  isComplete = true
  /** The best first. */
  tried: Tried[] = []
  /** Where the sources of the worst finding have too many routes to close, so have most others, and only causes are sought. */
  private isTangled = false
  /** The findings for which a change has been looked for. */
  private readonly searched = new Set<string>()

  constructor(
    private readonly policy: Policy,
    private readonly budget: SharedBudget,
  ) {}

  /** A change seldom gains by those before it, so of those from earlier rounds only the best is tried again. */
  next(now: Audited): Tried | undefined {
    for (;;) {
      if (this.tried.length === 0) this.seek(now)
      const best = this.tried[0]
      if (!best || best.before === now) return best
      if (!this.hasTime(now)) return undefined
      this.tried.shift()
      this.try(now, best.cuts)
    }
  }

  private hasTime({ audit }: Audited): boolean {
    this.isComplete &&= this.budget.secondsLeft > audit.milliseconds / 1000
    return this.isComplete
  }

  private try(before: Audited, cuts: Switch[], causeOf?: AuditFinding): void {
    const made = new Set(cutsOf(before.question).map(cutKey))
    const left = cuts.filter((cut) => !made.has(cutKey(cut)))
    if (left.length === 0 || this.tried.some((each) => cutsKey(each.cuts) === cutsKey(left))) return
    const trial = tryCuts(this.policy, before, left, this.budget)
    if (!trial || trial.effect.worsens.length > 0) return
    const losesCause = causeOf && hasLostItsCause(causeOf, trial.after.audit)
    const gain = gainOf(trial.effect, before, trial.after) || (losesCause ? 1 : 0)
    if (gain > 0) this.tried.push({ cuts: left, before, ...trial, worth: gain / Math.sqrt(costOf(left)) })
    this.tried.sort((a, b) => b.worth - a.worth)
  }

  /** Tries a fix for each of the first findings, and the single cuts that most findings rely on. */
  private seek(now: Audited): void {
    const { policy, budget } = this
    const { audit } = now
    const isLarge = audit.sourceCount * audit.targets.length > FEW_PAIRS
    const open = openIn(now)
    for (const finding of open.filter(({ id }) => !this.searched.has(id)).slice(0, MOST_FINDINGS_TRIED)) {
      if (!this.hasTime(now) || (isLarge && this.tried.length > 0)) return
      this.searched.add(finding.id)
      const searches = new FindingFixes(policy, audit, finding, budget)
      const search = (depth: Depth, start?: Switch[]): Switch[] | undefined => {
        const { share, mostCuts } = depth === 'cause' ? FOR_A_CAUSE : FOR_A_FIX
        const found = searches.search(depth, budget.part(share)).quick(start, mostCuts)
        return found && searches.ordered(found)
      }
      const cause = isLarge ? search('cause') : undefined
      const whole = this.isTangled ? undefined : search('equals', cause)
      const isShort = whole && whole.length <= MOST_CUTS
      this.isTangled ||= isLarge && !whole
      const cuts = isShort ? whole : cause
      if (cuts && this.hasTime(now)) this.try(now, cuts, isShort ? undefined : finding)
    }
    if (isLarge || open.length < 2 || !this.hasTime(now)) return
    const shared = mostReliedOn(policy, open, isNarrow, budget)
    for (const { cut } of shared.filter(({ findings }) => findings.length > 1).slice(0, MOST_SHARED_CUTS))
      if (this.hasTime(now)) this.try(now, [cut])
  }
}

export function planFor(policy: Policy, audited: Audited, budget: SharedBudget): Omit<Advice, 'switches'> {
  const planner = new Planner(policy, budget)
  const plan: PlanStep[] = []
  let singles: Advice['cuts'] | undefined
  for (let now = audited; plan.length < MOST_STEPS; ) {
    const best = planner.next(now)
    singles ??= singleCuts(planner.tried)
    if (!best) break
    const { cuts, effect, after } = best
    const { findings } = now.audit
    const closed = findings.find(({ id }) => effect.closes.includes(id)) ?? (findings[0] as AuditFinding)
    const { losses, question } = new FindingFixes(policy, now.audit, closed, budget)
    plan.push({ cuts, question: withCuts(question, cuts), effect, lostPermissions: losses.lostPermissions(cuts) })
    now = after
  }
  return { plan, cuts: singles ?? [], isComplete: planner.isComplete }
}

function singleCuts(tried: readonly Tried[]): Advice['cuts'] {
  return tried
    .flatMap(({ cuts: [cut, ...others], effect: { closes, targets } }) =>
      cut && others.length === 0 && closes.length > 0
        ? { cut, findings: closes, sources: Math.max(0, ...targets.map(({ lost }) => lost)) }
        : [],
    )
    .slice(0, MOST_SINGLE_CUTS)
}
