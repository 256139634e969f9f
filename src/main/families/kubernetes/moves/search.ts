// The moves as a `Growth`, for the engine to find the cheapest way with. Its facts are the steps themselves.

import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import type { Growth, Need, Price } from '../../../../shared/model/growth'
import type { Identity } from '../cluster/things'
import { type Fact, fact, loggedIn, partsOf } from './facts'
import type { Foothold, Grounds, Use } from './foothold'
import type { Args, Move } from './move'

export interface Step {
  /** Absent for the start, and for the end at which the goal is met. */
  readonly move?: Move
  readonly args: Args
  readonly grounds: NonNullable<Grounds>
  readonly gives: readonly Fact[]
  /** The steps that it builds on directly. */
  readonly after: readonly Step[]
  /** All that it builds on, each after those that it builds on in turn. The start is left out. */
  readonly history: readonly Step[]
}

/** Why an identity of the team meets the goal, if it does. */
export type Meets = (at: Foothold, identity: Identity) => Grounds

export interface Outcome {
  /** The steps to the goal, where it was met. */
  readonly way?: readonly Step[]
  /** Who meets it, as `i`, and why. */
  readonly end?: Step
  readonly isShortest: boolean
  /** The first step to each fact that was achieved. */
  readonly origins: ReadonlyMap<Fact, Step>
  readonly unknown?: Unknown
  readonly milliseconds: number
}

interface Offer {
  readonly gives: Step
  readonly needs: readonly Need<Step>[]
}

export function usesIn(grounds: NonNullable<Grounds>): Use[] {
  return grounds.filter((each) => typeof each !== 'string')
}

/** A step cannot rely both on a role's rules and on their having been replaced. */
export function groundsOf(at: Foothold, move: Move, args: Args): Grounds {
  const grounds = move.grounds(at, args)
  const emptied = grounds?.flatMap((each) =>
    typeof each === 'string' && each.startsWith('emptied') ? partsOf(each).slice(1) : [],
  )
  at.ignoring = emptied?.find((role) => usesIn(grounds ?? []).some(({ held }) => held.role.id === role))
  if (at.ignoring === undefined) return grounds
  const others = move.grounds(at, args)
  at.ignoring = undefined
  return others
}

/** Lists moves in rounds: all that the team can do with what it has, whenever the engine comes to a step that is new since. */
class Ascent implements Growth<Step, Offer, true> {
  readonly aims = 1
  readonly starts: readonly Step[]
  readonly origins = new Map<Fact, Step>()
  /** Whether no step that was offered builds on two others, so that the cheapest way is the shortest. */
  isLinear = true
  /** The order in which steps were taken. */
  readonly taken = new Map<Step, number>()
  private readonly expanded = new Set<Step>()
  private readonly waiting = new Map<Step, Offer[]>()
  private readonly needs = new Map<Step, Need<Step>>()
  /** The fewest earlier steps with which each fact has been offered. */
  private readonly offered = new Map<Fact, number>()
  private takenAtLastRound = 0

  constructor(
    private readonly at: Foothold,
    start: Identity,
    private readonly allowed: readonly Move[],
    private readonly meets?: Meets,
  ) {
    this.starts = [
      {
        args: {},
        grounds: [],
        gives: at.cluster.embodied(start).flatMap(({ id }) => loggedIn(id)),
        after: [],
        history: [],
      },
    ]
  }

  aimOf(step: Step): true | undefined {
    return step.gives.length === 0 || undefined
  }

  moves(from: Step, price: Price): readonly Offer[] {
    if (price === 'free') return this.take(from)
    if (price !== 'cheap') return []
    if ((this.taken.get(from) as number) >= this.takenAtLastRound) this.round(from)
    this.expanded.add(from)
    return this.waiting.get(from) ?? []
  }

  private take(step: Step): Offer[] {
    this.taken.set(step, this.taken.size)
    const changed = new Set<Identity>()
    for (const achieved of step.gives.filter((each) => !this.origins.has(each))) {
      this.origins.set(achieved, step)
      for (const identity of this.at.add(achieved)) changed.add(identity)
    }
    return [...changed].flatMap((identity) => {
      const grounds = this.meets?.(this.at, identity)
      const end = grounds && this.stepOf(undefined, { i: identity.id }, grounds, [])
      return end?.after.includes(step) ? [this.offerOf(end, step)] : []
    })
  }

  private round(current: Step): void {
    const { at } = this
    this.takenAtLastRound = this.taken.size
    // Whoever has every permission and a credential is one step from anything, so nobody after them matters.
    const admin = at.isAlone
      ? -1
      : at.team.findIndex((identity) => at.isClusterAdmin(identity) && at.has(fact.credentialed(identity.id)))
    const actors = at.team
      .slice(0, at.isAlone ? 1 : admin < 0 ? undefined : admin + 1)
      .filter((identity) => at.isPotent(identity))
    let hasEverything = admin >= 0
    for (const move of this.allowed) {
      for (const args of move.byTeam?.(at) ?? []) this.consider(move, args, 0, current)
      for (const actor of move.byActor && !(move.regrants && hasEverything) ? actors : []) {
        const origin = this.origins.get(fact.acting(actor.id)) as Step
        for (const args of move.byActor?.(at, actor) ?? []) {
          const isOffered = this.consider(move, args, origin.move ? origin.history.length + 1 : 0, current)
          if (!isOffered || !move.givesEverything?.(at, args)) continue
          hasEverything = true
          break
        }
      }
    }
  }

  private consider(move: Move, args: Args, leastCost: number, current: Step): boolean {
    const { at, offered } = this
    const gives = move.gives(at, args)
    const improves = (cost: number): boolean =>
      gives.some((each) => !at.has(each) && cost < (offered.get(each) ?? Number.POSITIVE_INFINITY))
    if (!improves(leastCost)) return false
    if (
      at.excluded.size > 0 &&
      gives.some((each) => each.startsWith('acting') && at.excluded.has(partsOf(each)[1] as string))
    )
      return false
    const grounds = groundsOf(at, move, args)
    const step = grounds && this.stepOf(move, args, grounds, gives)
    if (!step || !improves(step.history.length)) return false
    for (const each of gives)
      offered.set(each, Math.min(step.history.length, offered.get(each) ?? Number.POSITIVE_INFINITY))
    const latest = step.after.reduce((a, b) => ((this.taken.get(a) as number) > (this.taken.get(b) as number) ? a : b))
    // A step can become worth listing long after all that it builds on.
    const from = this.expanded.has(latest) ? current : latest
    if (from !== latest) this.isLinear = false
    const offer = this.offerOf(step, from)
    if (!this.waiting.get(from)?.push(offer)) this.waiting.set(from, [offer])
    return true
  }

  private stepOf(move: Move | undefined, args: Args, grounds: NonNullable<Grounds>, gives: readonly Fact[]): Step {
    const after = [
      ...new Set(grounds.flatMap((each) => (typeof each === 'string' ? (this.origins.get(each) as Step) : []))),
    ]
    const history = [...new Set(after.flatMap((step) => (step.move ? [...step.history, step] : [])))]
    return { move, args, grounds, gives, after, history }
  }

  private offerOf(step: Step, from: Step): Offer {
    const others = step.after.filter((each) => each.move && each !== from && !from.history.includes(each))
    if (others.length > 0) this.isLinear = false
    for (const other of others) if (!this.needs.has(other)) this.needs.set(other, (each) => each === other)
    return { gives: step, needs: others.map((other) => this.needs.get(other) as Need<Step>) }
  }
}

/** Takes every step that the start leads to, the cheapest first, until the goal is met. `at` is left as the search ended. */
export function search(at: Foothold, start: Identity, moves: readonly Move[], engine: Engine, meets?: Meets): Outcome {
  const ascent = new Ascent(at, start, moves, meets)
  const { found, unknown, milliseconds } = engine.deriveGrowth(ascent)
  const end = found.get(true)?.fact
  const length = end?.history.length ?? 0
  const isShortest = length <= 1 || (!at.isShortened && (length === 2 || ascent.isLinear))
  const way = end?.history.toSorted((a, b) => (ascent.taken.get(a) as number) - (ascent.taken.get(b) as number))
  return { way, end, isShortest, origins: ascent.origins, unknown, milliseconds }
}
