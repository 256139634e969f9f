// Who can get one aim, found by the engine's ordinary search. Interchangeable actors form a class, and the first of each
// class stands for it. A question is put about many classes together: "safe" rules out all of them, and a witness settles
// one. That witness is then tried for the others, and those for whom it fails are asked about in two halves.

import type { Unknown } from '../../../shared/api/result'
import { byEffort } from '../../../shared/api/who'
import type { Slice, SliceAnswer, SliceWitness, Way, Ways } from '../../families/actors'
import type { SharedBudget } from '../shared-budget'

/** A witness is tried for further actors until the tries that failed have taken this long, or as long as finding it did. */
const FAILED_TRIES_SECONDS = 0.1

export class ClassSearch {
  /** By its first member, each class that is asked about. */
  private readonly classes = new Map<string, string[]>()
  private readonly found: Map<string, Way>
  /** The classes that are found, but might get there more cheaply. */
  private readonly unproved = new Set<string>()
  private undecided: string[]
  private unknown?: Unknown

  /** Only those are searched for whom `known` leaves open. */
  constructor(
    private readonly slice: Slice,
    private readonly budget: SharedBudget,
    among?: ReadonlySet<string>,
    known?: Ways,
  ) {
    this.found = new Map(known?.found)
    const open = known && new Set([...known.undecided, ...(known.maybeNearer ?? [])])
    for (const members of slice.classes) {
      const asked = members.filter((name) => (among?.has(name) ?? true) && (open?.has(name) ?? true))
      if (asked.length > 0) this.classes.set(asked[0] as string, asked)
    }
    const firsts = [...this.classes.keys()]
    this.undecided = firsts.filter((first) => !this.found.has(first))
    for (const first of firsts) if (this.found.has(first)) this.unproved.add(first)
  }

  get ways(): Ways {
    const { found, undecided, unproved, unknown = this.budget.outOfTime() } = this
    const membersOf = (firsts: Iterable<string>): string[] =>
      [...firsts].flatMap((first) => this.classes.get(first) ?? [])
    return {
      found,
      undecided: membersOf(undecided),
      maybeNearer: membersOf(unproved),
      ...(undecided.length > 0 && { unknown }),
    }
  }

  /** Finds or rules out each class. `end` is in seconds since the budget began. */
  decide(end: number): void {
    const groups = this.undecided.length > 0 ? [this.undecided] : []
    this.undecided = []
    for (let next = groups.shift(); next; next = groups.shift()) {
      const group = next.filter((first) => !this.found.has(first))
      if (group.length === 0) continue
      const start = this.budget.secondsUsed
      const answer = this.ask(group, (end - start) / (group.length === 1 && groups.length === 0 ? 1 : 2))
      if (answer?.verdict === 'unsafe') {
        this.learn(answer, group, groups.flat(), start, end)
        groups.push(...halves(group.filter((first) => !this.found.has(first))))
      } else if (answer?.verdict === 'unknown' && group.length > 1) {
        for (const first of group) groups.push([first])
      } else if (answer?.verdict !== 'safe') {
        this.unknown ??= answer?.unknown
        for (const first of group) this.undecided.push(first)
      }
    }
  }

  /** Looks for each class's cheapest way: for all together while that works, and then one by one. */
  shorten(end: number): void {
    const improve = (group: readonly string[]): boolean => {
      const start = this.budget.secondsUsed
      const answer = this.ask(group, (end - start) / 2, true)
      if (answer?.verdict === 'unsafe') this.learn(answer, group, [], start, end)
      return answer?.verdict === 'unsafe' && answer.isLeastOfAll
    }
    while (this.unproved.size > 1 && improve([...this.unproved]));
    for (const first of this.unproved) improve([first])
  }

  private ask(group: readonly string[], seconds: number, shortest = false): SliceAnswer | undefined {
    const { budget } = this
    if (!budget.isEnough(seconds)) return undefined
    return this.slice.ask(group, budget.engineFor({ share: Math.min(1, seconds / budget.secondsLeft), shortest }))
  }

  /** `group` is who was asked about at `start`. The witness may serve them, and those who are `waiting` too. */
  private learn(
    witness: SliceWitness,
    group: readonly string[],
    waiting: readonly string[],
    start: number,
    end: number,
  ): void {
    const { budget, found, unproved } = this
    const { actor, way, isLeast, isLeastOfAll, wayFor } = witness
    const isWorse = (first: string): boolean => !found.has(first) || byEffort(found.get(first) as Way, way) > 0
    this.offer(actor, way)
    if (isLeast) unproved.delete(actor)
    let patience = Math.max(FAILED_TRIES_SECONDS, budget.secondsUsed - start)
    for (const other of wayFor ? [...group, ...waiting].filter(isWorse) : []) {
      const before = budget.secondsUsed
      if (patience <= 0 || before >= end) break
      const same = wayFor?.(other)
      if (same) this.offer(other, same)
      else patience -= budget.secondsUsed - before
    }
    // Nobody in the group can do better than the least of them all.
    if (isLeastOfAll) for (const first of group) if (!isWorse(first)) unproved.delete(first)
  }

  private offer(first: string, way: Way): void {
    const known = this.found.get(first)
    if (known && byEffort(known, way) <= 0) return
    for (const name of this.classes.get(first) ?? []) this.found.set(name, way)
    this.unproved.add(first)
  }
}

function halves(names: readonly string[]): string[][] {
  const middle = Math.ceil(names.length / 2)
  return [names.slice(0, middle), names.slice(middle)].filter((half) => half.length > 0)
}
