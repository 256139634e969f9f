// Where many can get to a goal, their ways overlap. So what each identity can do alone is found once, and the ways are
// put together from that, backwards from the goal. They are real, but one on which identities work together may be shorter.

import type { Engine } from '../../../../shared/model/engine'
import type { Way } from '../../actors'
import type { Identity } from '../cluster/things'
import { fact } from '../moves/facts'
import { Foothold, type Shortlist } from '../moves/foothold'
import { rewritesRole } from '../moves/granting'
import type { Move } from '../moves/move'
import { type Step, search } from '../moves/search'
import type { Scenario } from './scenario'
import { prefixed } from './way'
import { shortlistFor } from './ways'

interface Hop {
  readonly from: Identity
  readonly to: Identity
  readonly last: Step
  /** Without a credential, `to` may be unable to go on as it could from the start. */
  readonly isLoggedIn: boolean
}

export class Relay {
  private readonly hops = new Map<Identity, readonly Hop[]>()
  private readonly shortlist: Shortlist
  private readonly moves: readonly Move[]

  constructor(private readonly scenario: Scenario) {
    this.shortlist = shortlistFor(scenario, [])
    // These serve pooling, and a way with them would have to be replayed.
    this.moves = scenario.moves.filter((move) => !rewritesRole(move))
  }

  /** `known` has the ways of those who are searched from on their own. Ways pass only through those who `relay`. */
  complete(known: ReadonlyMap<Identity, Way>, relay: readonly Identity[], engine: Engine): Map<Identity, Way> {
    const into = new Map<Identity, Hop[]>()
    for (const from of relay) {
      const hops = this.hopsFrom(from, engine)
      if (!hops) break
      for (const hop of hops) if (!into.get(hop.to)?.push(hop)) into.set(hop.to, [hop])
    }
    const ways = new Map<Identity, Way>()
    const byLength: [Identity, () => Way][][] = []
    const offer = (length: number, identity: Identity, way: () => Way): void => {
      byLength[length] ??= []
      byLength[length].push([identity, way])
    }
    for (const [identity, way] of known) offer(way.steps, identity, () => way)
    for (const offers of byLength) {
      for (const [identity, make] of offers ?? []) {
        if (ways.has(identity)) continue
        const way = make()
        ways.set(identity, way)
        for (const { from, last, isLoggedIn } of into.get(identity) ?? []) {
          if (!ways.has(from) && (isLoggedIn || way.steps === 0))
            offer(way.steps + last.history.length + 1, from, () => prefixed([...last.history, last], identity, way))
        }
      }
    }
    return ways
  }

  /** Nothing where the budget is spent. */
  private hopsFrom(from: Identity, engine: Engine): readonly Hop[] | undefined {
    if (this.hops.has(from)) return this.hops.get(from)
    const at = new Foothold(this.scenario.cluster, this.scenario.excluded, this.shortlist)
    at.isAlone = true
    const { origins, unknown } = search(at, from, this.moves, engine)
    if (unknown) return undefined
    const hops = at.team.slice(1).map((to) => {
      const login = origins.get(fact.credentialed(to.id))
      return { from, to, last: login ?? (origins.get(fact.acting(to.id)) as Step), isLoggedIn: !!login }
    })
    this.hops.set(from, hops)
    return hops
  }
}
