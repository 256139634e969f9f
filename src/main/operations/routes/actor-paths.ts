// Paths in a graph of states, told by their actors.

import type { ActorState } from '../../families/routing'

/** Routes are listed one by one, and a dense graph has too many. */
const MOST_VISITS = 300_000

type States = readonly ActorState[]

function distances(size: number, sources: readonly number[], next: (state: number) => readonly number[]): number[] {
  const distance = new Array<number>(size).fill(Number.POSITIVE_INFINITY)
  const queue = [...sources]
  for (const state of queue) distance[state] = 0
  for (const state of queue) {
    for (const other of next(state)) {
      if (distance[other] !== Number.POSITIVE_INFINITY) continue
      distance[other] = (distance[state] as number) + 1
      queue.push(other)
    }
  }
  return distance
}

function where(states: States, test: (state: ActorState) => boolean): number[] {
  return states.flatMap((state, at) => (test(state) ? at : []))
}

/** A route ends at the first goal that it meets. */
function onwards(states: States, state: number): readonly number[] {
  const { isGoal, next } = states[state] as ActorState
  return isGoal ? [] : next
}

function stepsToGoal(states: States): number[] {
  const previous = states.map((): number[] => [])
  for (const at of states.keys()) for (const other of onwards(states, at)) previous[other]?.push(at)
  return distances(
    states.length,
    where(states, ({ isGoal }) => isGoal),
    (state) => previous[state] as number[],
  )
}

/** The actors through which a walk of at most `bound` steps leads to a goal. */
export function corridor(states: States, bound: number): Set<string> {
  const before = distances(
    states.length,
    where(states, ({ isStart }) => isStart),
    (state) => onwards(states, state),
  )
  const after = stepsToGoal(states)
  return new Set(
    states.filter((_, at) => (before[at] as number) + (after[at] as number) <= bound).map(({ actor }) => actor),
  )
}

/** Whether every way to a goal takes a step that `isPassed` picks. */
export function isUnavoidable(states: States, isPassed: (from: string, to: string) => boolean): boolean {
  const actorOf = (state: number): string => (states[state] as ActorState).actor
  const open = (state: number) => onwards(states, state).filter((other) => !isPassed(actorOf(state), actorOf(other)))
  const reached = distances(
    states.length,
    where(states, ({ isStart }) => isStart),
    open,
  )
  return !states.some(({ isGoal }, at) => isGoal && Number.isFinite(reached[at]))
}

/**
 * Calls `visit` with the actors of each route that is at most `slack` steps longer than the shortest. A route comes
 * back to an actor only in a state that is nearer the goal. Says whether it got through them all.
 */
export function eachRoute(
  states: States,
  slack: number,
  visit: (actors: readonly string[], extra: number) => void,
): { shortest: number; isAll: boolean } {
  const left = stepsToGoal(states)
  const nearest = (some: readonly number[]): number =>
    some.reduce((least, state) => Math.min(least, left[state] as number), Number.POSITIVE_INFINITY)
  const starts = where(states, ({ isStart }) => isStart)
  const shortest = nearest(starts)
  const actors: string[] = []
  const leftAt: number[] = []
  let visits = 0
  // All the states of one actor go on together, so that each sequence of actors is met once.
  const follow = (candidates: readonly number[], length: number): void => {
    const byActor = new Map<string, Set<number>>()
    for (const state of candidates) {
      const { actor } = states[state] as ActorState
      const remaining = left[state] as number
      const isNearer = remaining < (leftAt[actors.lastIndexOf(actor)] ?? Number.POSITIVE_INFINITY)
      if (isNearer && actors.length + remaining <= length)
        byActor.set(actor, (byActor.get(actor) ?? new Set()).add(state))
    }
    for (const [actor, group] of byActor) {
      if (visits++ > MOST_VISITS) return
      actors.push(actor)
      leftAt.push(nearest([...group]))
      if (leftAt.at(-1) === 0 && actors.length - 1 === length) visit(actors, length - shortest)
      follow(
        [...group].flatMap((state) => onwards(states, state)),
        length,
      )
      actors.pop()
      leftAt.pop()
    }
  }
  // One length after another, so that it is the longest routes that go missing.
  for (let extra = 0; extra <= slack && Number.isFinite(shortest); extra++) follow(starts, shortest + extra)
  return { shortest, isAll: visits <= MOST_VISITS }
}
