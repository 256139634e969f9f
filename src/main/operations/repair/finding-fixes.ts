// Sets of cuts for one finding of an audit, for all of its sources.

import type { Audit, AuditFinding } from '../../../shared/api/audit'
import type { Question } from '../../../shared/api/question'
import { cutsOf, type Kept, type Switch } from '../../../shared/api/repair'
import type { Unknown } from '../../../shared/api/result'
import { type Aim, aimField, type Effort, joinAims } from '../../../shared/api/who'
import { worthEverything } from '../../../shared/audit/exposures'
import { groupBy } from '../../families/collections'
import type { Policy } from '../../families/policy'
import type { Rulebook } from '../../families/rulebook'
import type { SharedBudget } from '../shared-budget'
import { actorsOf, aimsOf } from '../who/actors'
import { costOf, FixSearch } from './fixes'
import { Keeping } from './keeping'
import { Losses } from './losses'
import { causeProbe, type Exposed, exposureProbe } from './probes'
import { Trials } from './trials'

/**
 * `cause`: no source's cheapest route has the finding's cause. `target`: none has any route to the finding's targets. `equals`:
 * where those are worth everything, none has a route to another such target either.
 */
export type Depth = 'cause' | 'target' | 'equals'

/** Whether all or nearly all of a finding's sources have left it in a later audit. */
export function hasLostItsCause({ id, sources }: AuditFinding, { findings }: Audit): boolean {
  const rest = findings.find((each) => each.id === id)
  return !rest || rest.sources.length < sources.length / 4
}

export class FindingFixes {
  /** The finding's first source and its target, under the audit's conditions alone. */
  readonly question: Question
  readonly losses: Losses
  readonly trials: Trials
  private readonly keeping: Keeping<Switch>

  constructor(
    private readonly policy: Policy,
    private readonly audit: Audit,
    private readonly finding: AuditFinding,
    budget: SharedBudget,
    { keep = [], earlier }: { keep?: readonly Kept[]; earlier?: Rulebook } = {},
  ) {
    const [aim] = aimsOf(finding.question)
    const [from] = this.sources()
    this.question = { ...(from !== undefined && { from }), ...aim, ...audit.conditions }
    this.losses = new Losses(policy, this.question, budget)
    this.keeping = new Keeping(policy, keep, cutsOf(audit.conditions), budget)
    this.trials = new Trials(policy, this.question, budget, this.losses, earlier)
  }

  get unknown(): Unknown | undefined {
    return this.trials.unknown ?? this.keeping.unknown
  }

  /** Whether `equals` asks for more than `target`. */
  get hasEquals(): boolean {
    return this.targetIds('equals').length > this.targetIds('target').length
  }

  /** Witnesses are kept from one search to the next, so go from the shallower to the deeper. */
  search(depth: Depth, budget: SharedBudget): FixSearch {
    const { policy, audit, finding } = this
    const exposed = this.exposed(depth)
    const own = audit.exposures?.filter(({ target }) => target === finding.target) ?? []
    const costs = new Map<string, Effort>([['', finding], ...own.map((each) => [each.source, each] as const)])
    this.trials.aimAt(depth === 'cause' ? causeProbe(policy, exposed, costs) : exposureProbe(policy, exposed), budget)
    return new FixSearch(this.trials, this.keeping)
  }

  /** Those that break the finding's own witness come first, and then those that only close further routes. */
  ordered(cuts: readonly Switch[]): Switch[] {
    const firstHit = (cut: Switch): number => this.trials.paths.findIndex(({ switches }) => switches.includes(cut))
    return cuts.toSorted((a, b) => firstHit(a) - firstHit(b) || costOf([a]) - costOf([b]))
  }

  /** A model's leak is asked as a whole, unless the audit was of some of its actors only. */
  private sources(): readonly string[] {
    return this.policy.concerns && !this.audit.narrowedTo ? [] : this.finding.sources
  }

  private targetIds(depth: Depth): string[] {
    const { target, leadsTo = [] } = this.finding
    const everything = worthEverything(this.audit.targets)
    return [...new Set([target, ...leadsTo, ...(depth !== 'target' && everything.has(target) ? everything : [])])]
  }

  private exposed(depth: Depth): Exposed {
    const { audit, finding } = this
    const { conditions } = audit
    const ids = this.targetIds(depth)
    const actors = this.policy.concerns ? undefined : actorsOf(this.policy, conditions)
    const usual = actors?.targets().found ?? []
    const own: Aim[] = [
      ...aimsOf(finding.question),
      ...usual.filter(({ id }) => ids.includes(id)).flatMap(({ aims }) => aims),
      ...ids.flatMap((id) => actors?.tenancy?.aimsOf(id, finding.sources) ?? []),
    ]
    const aims = [...groupBy(own, aimField).values()].map(joinAims)
    return { conditions, sources: this.sources(), aims }
  }
}
