import { type GapLists, gapLists, narrowedGaps, type SourcedGap } from '../../../shared/api/gaps'
import type { Question } from '../../../shared/api/question'
import { type Aim, byEffort } from '../../../shared/api/who'
import { incomplete } from '../../../shared/reports/gap-words'
import type { Actors, Slice, Way, Ways } from '../../families/actors'
import type { Policy } from '../../families/policy'
import type { SharedBudget } from '../shared-budget'
import { actorsOf } from './actors'
import { ClassSearch } from './class-search'

export interface WaySettings {
  /** The others may be left out. */
  readonly among?: ReadonlySet<string>
  /** Those who may have the aim, so that a gap which concerns only them does not matter. */
  readonly excused?: ReadonlySet<string>
  /** Whether each of the target's parts is asked about, so that those who have one are undecided about the others. */
  readonly isByPart?: boolean
  readonly isAudit?: boolean
  /** How much of the time that is left it may take. */
  readonly share?: number
}

export type SettledWays = Omit<Ways, 'gaps'> & GapLists

/** The first try at working out all actors at once is brief, since a few searches may settle them sooner. */
const FIRST_TRY_SECONDS = 2
/** Proving a way the shortest can take far longer than finding it, and changes no verdict. This is for all aims together. */
const SHORTENING_SECONDS = 4

/** Who can get what in one policy, under one set of conditions. */
export class WayFinder {
  readonly actors: Actors
  private shorteningLeft = SHORTENING_SECONDS

  constructor(
    policy: Policy,
    readonly conditions: Question,
    private readonly budget: SharedBudget,
  ) {
    this.actors = actorsOf(policy, conditions)
  }

  /** Those without a route whom an open gap concerns are undecided. */
  waysTo(aims: readonly Aim[], settings: WaySettings = {}): SettledWays {
    const { gaps: own = [], ...ways } = this.followedTo(aims, settings)
    const { among, excused, isByPart } = settings
    const names = this.actors.all
      .map(({ name }) => name)
      .filter((name) => (among?.has(name) ?? true) && (isByPart || !ways.found.has(name)) && !excused?.has(name))
    const inDoubt = new Set(names)
    // An unread part may hold actors too, unless the question names those that it is about.
    const general = among && names.length === 0 ? [] : (this.actors.gaps ?? [])
    const { assume } = this.conditions
    const lists = gapLists<SourcedGap>([...general, ...narrowedGaps(own, (name) => inDoubt.has(name))], assume)
    if (!lists.gaps) return { ...ways, ...lists }
    const concerned = lists.gaps.every(({ sources }) => sources)
      ? lists.gaps.flatMap(({ sources = [] }) => sources)
      : names
    const undecided = [...new Set([...ways.undecided, ...concerned])]
    return { ...ways, ...lists, undecided, unknown: ways.unknown ?? incomplete(lists, assume) }
  }

  /**
   * As though there were no gaps, which it names as the family does. First all actors at once, where the family can do
   * that. Those that it leaves open are searched for by classes.
   */
  followedTo(aims: readonly Aim[], { among, share = 1, isAudit }: WaySettings = {}): Ways {
    const { actors, budget } = this
    if (!actors.slice) return actors.waysTo?.(aims, budget.engine(share), among, isAudit) as Ways
    const end = budget.secondsUsed + budget.secondsLeft * share
    return joined(aims.map((aim) => this.waysUntil(end, aim, among, isAudit)))
  }

  private waysUntil(end: number, aim: Aim, among?: ReadonlySet<string>, isAudit?: boolean): Ways {
    const { actors, budget } = this
    const half = (): number => (end - budget.secondsUsed) / 2
    const atOnce = (seconds: number, asked = among): Ways | undefined =>
      actors.waysTo?.([aim], budget.engine(seconds / budget.secondsLeft), asked, isAudit)
    const known = atOnce(Math.min(FIRST_TRY_SECONDS, half()))
    if (known && isComplete(known)) return known
    const slice = actors.slice?.(aim) as Slice
    const gaps = [...(known?.gaps ?? [])]
    let search = new ClassSearch(slice, budget, among, known)
    if (known?.unknown?.reason === 'time') {
      // A first try that was getting somewhere goes on at once.
      if (known.found.size === 0) search.decide(budget.secondsUsed + half())
      const { ways } = search
      if (ways.undecided.length > 0) {
        const rest = atOnce(half(), new Set(ways.undecided)) as Ways
        gaps.push(...(rest.gaps ?? []))
        search = new ClassSearch(slice, budget, among, continued(ways, rest))
      }
    }
    search.decide(end)
    const start = budget.secondsUsed
    search.shorten(Math.min(end, start + this.shorteningLeft))
    this.shorteningLeft -= budget.secondsUsed - start
    return { ...search.ways, gaps }
  }
}

function isComplete({ undecided, maybeNearer = [], unknown }: Ways): boolean {
  return undecided.length === 0 && maybeNearer.length === 0 && !unknown
}

/** `rest` is about those whom `first` left undecided. */
function continued(first: Ways, rest: Ways): Ways {
  return {
    found: new Map([...first.found, ...rest.found]),
    undecided: rest.undecided,
    maybeNearer: [...(first.maybeNearer ?? []), ...(rest.maybeNearer ?? [])],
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
    gaps: all.flatMap(({ gaps = [] }) => gaps),
    ...(undecided.length > 0 && { unknown: all.find((each) => each.unknown)?.unknown }),
  }
}
