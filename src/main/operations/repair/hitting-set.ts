const MOST_BRANCHES = 20_000

/**
 * The cheapest set with a member of each of `sets` that costs less than `bound` and includes none of `forbidden`, by branch and bound.
 * The problem is NP-hard, so past a fixed amount of work it gives the best that it has met.
 */
export function cheapestHittingSet<T>(
  sets: readonly (readonly T[])[],
  costOf: (member: T) => number,
  bound: number,
  forbidden: readonly (readonly T[])[] = [],
): T[] | undefined {
  const ordered = sets.map((set) => set.toSorted((a, b) => costOf(a) - costOf(b))).sort((a, b) => a.length - b.length)
  let best: T[] | undefined
  let least = bound
  let branches = 0
  const extend = (chosen: T[], cost: number, open: readonly (readonly T[])[], passed: ReadonlySet<T>): void => {
    if (forbidden.some((set) => set.every((member) => chosen.includes(member)))) return
    const [next] = open
    if (!next) {
      best = chosen
      least = cost
      return
    }
    const tried = new Set(passed)
    for (const member of next) {
      if (cost + costOf(member) >= least || branches++ > MOST_BRANCHES) return
      if (tried.has(member)) continue
      extend(
        [...chosen, member],
        cost + costOf(member),
        open.filter((set) => !set.includes(member)),
        tried,
      )
      tried.add(member)
    }
  }
  extend([], 0, ordered, new Set())
  return best
}
