import type { Switch } from '../../../shared/api/repair'
import { cheapestHittingSet } from './hitting-set'
import type { Keeping } from './keeping'
import type { Trials } from './trials'

const MOST_CUTS = 200
/** How many runs go into looking for a milder fix than one that is in hand. */
const MOST_IMPROVEMENTS = 12
/** An alternative that costs this much more than the first fix, and twice as much, is not worth reading. */
const MOST_EXTRA_COST = 8
const ROUNDING = 1e-9

export function costOf(cuts: readonly Switch[]): number {
  return cuts.reduce((sum, { cost = Number.POSITIVE_INFINITY }) => sum + cost, 0)
}

/**
 * A fix must break every witness, and witnesses are found one at a time: so it cuts what it knows of,
 * runs the question again, and goes on until a run says "safe". Only such a run makes a fix.
 */
export class FixSearch {
  private readonly banned = new Set<Switch>()

  constructor(
    private readonly trials: Trials,
    private readonly keeping: Keeping<Switch>,
  ) {}

  first(): Switch[] | undefined {
    return this.milderThan(this.quick())
  }

  /** The mildest that is found, or else this one. */
  milderThan(cuts: Switch[] | undefined): Switch[] | undefined {
    return this.cheaperThan(cuts ? costOf(cuts) : Number.POSITIVE_INFINITY) ?? cuts
  }

  /** One with no needless cut, without looking for a milder one. `start` are cuts that are likely to be part of it. */
  quick(start: readonly Switch[] = [], mostCuts = MOST_CUTS): Switch[] | undefined {
    const grown = this.grow(start, mostCuts)
    return grown && this.prune(grown)
  }

  /** Another that does without the harshest cut of each of these. */
  besides(fixes: readonly (readonly Switch[])[]): Switch[] | undefined {
    for (const fix of fixes) this.banned.add(fix.reduce((a, b) => (costOf([b]) > costOf([a]) ? b : a)))
    const least = costOf(fixes[0] ?? [])
    return this.cheaperThan(least + Math.max(MOST_EXTRA_COST, least))
  }

  private allowed(switches: readonly Switch[]): Switch[] {
    return switches.filter((each) => each.cost !== undefined && !this.banned.has(each))
  }

  /** Greedily, by what breaks the most known witnesses for its cost. */
  private grow(start: readonly Switch[], mostCuts: number): Switch[] | undefined {
    const { trials } = this
    const cuts = [...start]
    const failed = new Set<Switch>()
    const worth = (cut: Switch): number =>
      Math.max(1, trials.paths.filter(({ switches }) => switches.includes(cut)).length) / costOf([cut])
    while (cuts.length <= mostCuts) {
      const { outcome, switches } = trials.run(cuts)
      if (outcome === 'safe') return cuts
      if (outcome === 'unknown' || outcome === 'refused') {
        const last = cuts.pop()
        if (!last) break
        failed.add(last)
        continue
      }
      const best = this.allowed(switches)
        .filter((each) => !failed.has(each) && !cuts.includes(each))
        .sort((a, b) => worth(b) - worth(a))
        .find((each) => this.keeping.allows([...cuts, each]))
      if (!best) break
      cuts.push(best)
    }
    return undefined
  }

  /** The cheapest part of these cuts that breaks every known witness, where a run shows it safe. Each that is not adds a witness. */
  private fewestOf(cuts: readonly Switch[]): Switch[] {
    for (let tries = 0; tries < MOST_IMPROVEMENTS; tries++) {
      const conflicts = this.trials.paths.map(({ switches }) => switches.filter((each) => cuts.includes(each)))
      const fewer = cheapestHittingSet(conflicts, (cut) => costOf([cut]), costOf(cuts) - ROUNDING)
      const outcome = fewer?.length && this.keeping.allows(fewer) ? this.trials.run(fewer).outcome : undefined
      if (outcome === 'safe') return cuts.filter((cut) => fewer?.includes(cut))
      if (outcome !== 'unsafe') break
    }
    return [...cuts]
  }

  /** Drops the cuts, the harshest first, without which the question is still safe. Safe runs are slow, so it tries many at once. */
  private prune(cuts: readonly Switch[]): Switch[] {
    let kept = this.fewestOf(cuts)
    const drop = (some: readonly Switch[]): void => {
      const fewer = kept.filter((each) => !some.includes(each))
      const leavesPath = this.trials.paths.some(({ switches }) => !fewer.some((each) => switches.includes(each)))
      if (!leavesPath && this.trials.run(fewer).outcome === 'safe' && this.keeping.allows(fewer)) kept = fewer
      else if (some.length > 1) {
        drop(some.slice(0, some.length >> 1))
        drop(some.slice(some.length >> 1))
      }
    }
    drop(kept.toSorted((a, b) => costOf([b]) - costOf([a])))
    return kept
  }

  private cheaperThan(bound: number): Switch[] | undefined {
    const { harmful } = this.keeping
    for (let tries = 0; tries < MOST_IMPROVEMENTS + Math.min(harmful.length, MOST_CUTS); tries++) {
      const conflicts = this.trials.paths.map(({ switches }) => this.allowed(switches))
      const cuts = cheapestHittingSet(conflicts, (cut) => costOf([cut]), bound - ROUNDING, harmful)
      if (!cuts?.length) break
      if (!this.keeping.allows(cuts)) continue
      const { outcome } = this.trials.run(cuts)
      if (outcome === 'safe') return this.prune(cuts)
      // Nothing was learnt that would keep the same cuts from being chosen again.
      if (outcome !== 'unsafe') this.banned.add(cuts.find(({ kind }) => kind === 'boolean') ?? (cuts.at(-1) as Switch))
    }
    return undefined
  }
}
