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

/** The first try at working out all actors at once is brief, since one proof may rule them all out sooner. */
const FIRST_TRY_SECONDS = 2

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
    return joined(aims.map((aim) => this.waysUntil(end, aim, among, isAudit)))
  }

  private waysUntil(end: number, aim: Aim, among?: ReadonlySet<string>, isAudit?: boolean): Ways {
    const { actors, budget, search } = this
    const half = (): number => (end - budget.secondsUsed) / 2
    const atOnce = (seconds: number): Ways | undefined =>
      actors.waysTo?.([aim], budget.engine(seconds / budget.secondsLeft), among, isAudit)
    let known = atOnce(Math.min(FIRST_TRY_SECONDS, half()))
    if (known && isComplete(known)) return known
    const slice = actors.slice?.(aim) as Slice
    if (known?.unknown?.reason === 'time') {
      const probed = search.waysIn(slice, { among, known, end: budget.secondsUsed + half() / 2, isProbe: true })
      known = probed.undecided.length > 0 ? merged(probed, atOnce(half()) as Ways) : probed
    }
    return search.waysIn(slice, { among, known, end })
  }
}

function isComplete({ undecided, maybeNearer = [], unknown }: Ways): boolean {
  return undecided.length === 0 && maybeNearer.length === 0 && !unknown
}

/** What two tries at one aim have shown together. */
function merged(first: Ways, second: Ways): Ways {
  const found = cheapestIn([first, second])
  const open = new Set(second.undecided)
  const proved = new Set(
    [first, second].flatMap(({ found, maybeNearer }) => {
      const unproved = new Set(maybeNearer)
      return [...found.keys()].filter((name) => !unproved.has(name))
    }),
  )
  return {
    found,
    undecided: first.undecided.filter((name) => open.has(name) && !found.has(name)),
    maybeNearer: [...found.keys()].filter((name) => !proved.has(name)),
  }
}

function cheapestIn(all: readonly Ways[]): Map<string, Way> {
  const found = new Map<string, Way>()
  for (const [name, way] of all.flatMap((ways) => [...ways.found])) {
    const known = found.get(name)
    if (!known || byEffort(way, known) < 0) found.set(name, way)
  }
  return found
}

/** For each actor, the cheapest of its ways to any of several aims. */
function joined(all: readonly Ways[]): Ways {
  if (all.length === 1) return all[0] as Ways
  const found = cheapestIn(all)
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
