// Who can get one aim, found by the engine's ordinary search. Interchangeable actors form a class, and the first of each
// class stands for it. A question is put about many classes together: "safe" rules out all of them, and a witness settles
// one, after which the others are asked about in two halves.

import type { Unknown } from '../../../shared/api/result'
import { byEffort } from '../../../shared/api/who'
import type { Slice, SliceAnswer, Way, Ways } from '../../families/actors'
import type { SharedBudget } from '../shared-budget'

/** Proving a witness the shortest can take far longer than finding it, and changes no verdict. It is for all aims together. */
const SHORTENING_SECONDS = 3

interface Request {
  readonly among?: ReadonlySet<string>
  /** What is known already. Only those whom it leaves open are searched for. */
  readonly known?: Ways
  /** When to stop, in seconds since the budget began. */
  readonly end: number
  /** Whether to put only the first question, about all classes together. */
  readonly isProbe?: boolean
}

export class ClassSearch {
  private shorteningLeft = SHORTENING_SECONDS

  constructor(private readonly budget: SharedBudget) {}

  waysIn(slice: Slice, { among, known, end, isProbe }: Request): Ways {
    const { budget } = this
    const found = new Map(known?.found)
    const open = known && new Set([...known.undecided, ...(known.maybeNearer ?? [])])
    const isAsked = (name: string): boolean => (among?.has(name) ?? true) && (open?.has(name) ?? true)
    const classes = new Map<string, string[]>()
    for (const members of slice.classes) {
      const asked = members.filter(isAsked)
      if (asked.length > 0) classes.set(asked[0] as string, asked)
    }
    const membersOf = (firsts: readonly string[]): string[] => firsts.flatMap((first) => classes.get(first) ?? [])
    const record = (first: string, way: Way): void => {
      for (const name of membersOf([first])) found.set(name, way)
    }
    const secondsLeft = (): number => end - budget.secondsUsed
    const ask = (firsts: readonly string[], seconds: number, shortest = false): SliceAnswer | undefined =>
      budget.isEnough(seconds)
        ? slice.ask(firsts, budget.engineFor({ share: Math.min(1, seconds / budget.secondsLeft), shortest }))
        : undefined

    const unproved = [...classes.keys()].filter((first) => found.has(first))
    const undecided: string[] = []
    let unknown: Unknown | undefined
    const groups = [[...classes.keys()].filter((first) => !found.has(first))]
    let questionsLeft = isProbe ? 1 : Number.POSITIVE_INFINITY
    for (let group = groups.shift(); group; group = groups.shift()) {
      if (group.length === 0) continue
      const isLast = isProbe || (group.length === 1 && groups.length === 0)
      const answer = questionsLeft-- > 0 ? ask(group, secondsLeft() / (isLast ? 1 : 2)) : undefined
      if (answer?.verdict === 'safe') continue
      if (answer?.verdict === 'unsafe') {
        record(answer.actor, answer.way)
        if (!answer.isLeast) unproved.push(answer.actor)
        groups.push(...halves(group.filter((first) => first !== answer.actor)))
      } else if (answer && group.length > 1) {
        for (const first of group) groups.push([first])
      } else {
        unknown ??= answer?.unknown ?? budget.outOfTime()
        for (const name of membersOf(group)) undecided.push(name)
      }
    }

    const maybeNearer = unproved.filter((first) => {
      if (isProbe) return true
      const start = budget.secondsUsed
      const answer = ask([first], Math.min(this.shorteningLeft, secondsLeft()) / 2, true)
      this.shorteningLeft -= budget.secondsUsed - start
      if (answer?.verdict !== 'unsafe' || byEffort(answer.way, found.get(first) as Way) > 0) return true
      record(first, answer.way)
      return !answer.isLeast
    })
    return { found, undecided, maybeNearer: membersOf(maybeNearer), ...(unknown && { unknown }) }
  }
}

function halves(names: readonly string[]): string[][] {
  const middle = Math.ceil(names.length / 2)
  return [names.slice(0, middle), names.slice(middle)].filter((half) => half.length > 0)
}
