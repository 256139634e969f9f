// A cluster has at most one of any two rivals. Each way to take as many units as that allows is analysed on its own.

import type { Unit } from '../layout'

export interface Combination {
  /** The fewest names that tell it from the others, as `--alternative` takes them. */
  readonly picks: readonly string[]
  readonly units: readonly Unit[]
}

/** Past this many, each unit is still in some combination, but not with every other. */
const MOST_COMBINATIONS = 24

export function combinationsOf(
  all: readonly Unit[],
  wanted: readonly Unit[],
): { found: Combination[]; isWhole: boolean } {
  const rivals = new Map(all.map((unit) => [unit, new Set(unit.rivals)]))
  const clash = (a: Unit, b: Unit): boolean => !!rivals.get(a)?.has(b.name)
  const contested = all.filter((unit) => unit.rivals.length > 0)
  const open = contested.filter((unit) => !wanted.some((each) => clash(each, unit)))
  const completed = (first: readonly Unit[]): Unit[] => {
    const taken = new Set<Unit>()
    for (const unit of [...first, ...open]) if (![...taken].some((each) => clash(each, unit))) taken.add(unit)
    return open.filter((unit) => taken.has(unit))
  }
  const sets = new Map<string, Unit[]>()
  const add = (set: Unit[]): void => void sets.set(set.map(({ name }) => name).join('\n'), set)
  const covered = new Set<Unit>()
  for (const unit of open) {
    if (covered.has(unit)) continue
    const set = completed([unit, ...open.filter((each) => !covered.has(each))])
    for (const each of set) covered.add(each)
    add(set)
  }
  if (sets.size === 0) add([])
  const cover = [...sets.values()]
  // Every largest set can be reached from any other by putting one unit in at a time.
  const most = Math.max(cover.length, MOST_COMBINATIONS)
  for (const set of sets.values()) {
    for (const unit of open) if (sets.size <= most && !set.includes(unit)) add(completed([unit, ...set]))
  }
  const isWhole = sets.size <= most
  const found = (isWhole ? [...sets.values()] : cover).map((set): Combination => {
    let picks = set
    for (const unit of set.toReversed()) {
      const others = picks.filter((each) => each !== unit)
      const isForced = contested.every((rival) => !clash(unit, rival) || others.some((each) => clash(each, rival)))
      if (isForced) picks = others
    }
    return {
      picks: picks.map(({ name }) => name),
      units: all.filter((unit) => unit.rivals.length === 0 || set.includes(unit)),
    }
  })
  return { found, isWhole }
}
