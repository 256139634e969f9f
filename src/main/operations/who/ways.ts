import type { Question } from '../../../shared/api/question'
import { type Aim, byEffort } from '../../../shared/api/who'
import type { Actors, Slice, Way, Ways } from '../../families/actors'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'
import { actorsOf } from './actors'
import { ClassSearch } from './class-search'

export interface WaySettings {
  /** The others may be left out. */
  readonly among?: ReadonlySet<string>
  readonly isAudit?: boolean
  /** How much of the time that is left it may take. */
  readonly share?: number
}

/** Where the search by classes can follow, this much of the time is for working out all actors at once. */
const SHARE_AT_ONCE = 0.4

/** Who can get what in one policy, under one set of conditions. */
export class WayFinder {
  readonly actors: Actors
  private readonly search: ClassSearch

  constructor(
    policy: Policy,
    readonly conditions: Question,
    private readonly budget: SharedBudget,
  ) {
    this.actors = actorsOf(policy, conditions)
    this.search = new ClassSearch(budget)
  }

  /** First all actors at once, where the family can do that. Those that it leaves open are searched for by classes. */
  waysTo(aims: readonly Aim[], { among, share = 1, isAudit }: WaySettings = {}): Ways {
    const { actors, budget } = this
    if (!actors.slice) return actors.waysTo?.(aims, budget.engine(share), among, isAudit) as Ways
    const end = budget.secondsUsed + budget.secondsLeft * share
    return joined(
      aims.map((aim) => {
        const known = actors.waysTo?.([aim], budget.engine((share * SHARE_AT_ONCE) / aims.length), among, isAudit)
        if (known && known.undecided.length === 0 && !known.maybeNearer?.length && !known.unknown) return known
        return this.search.waysIn(actors.slice?.(aim) as Slice, { among, known, end })
      }),
    )
  }
}

/** For each actor, the cheapest of its ways to any of several aims. */
function joined(all: readonly Ways[]): Ways {
  if (all.length === 1) return all[0] as Ways
  const found = new Map<string, Way>()
  for (const [name, way] of all.flatMap((ways) => [...ways.found])) {
    const known = found.get(name)
    if (!known || byEffort(way, known) < 0) found.set(name, way)
  }
  const open = [...new Set(all.flatMap(({ undecided }) => undecided))]
  const undecided = open.filter((name) => !found.has(name))
  const unproved = new Set([...open, ...all.flatMap(({ maybeNearer = [] }) => maybeNearer)])
  const maybeNearer = [...unproved].filter((name) => (found.get(name)?.steps ?? 0) > 0)
  return {
    found,
    undecided,
    maybeNearer,
    ...(undecided.length > 0 && { unknown: all.find((each) => each.unknown)?.unknown }),
  }
}
