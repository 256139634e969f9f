// The ways of many starts to the same goals, with as few searches as will do.

import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import { replay } from '../../../../shared/model/replay'
import type { Way, Ways } from '../../actors'
import { memoizeWeakly } from '../../collections'
import type { Identity } from '../cluster/things'
import { fact } from '../moves/facts'
import { Foothold } from '../moves/foothold'
import { rewritesRole } from '../moves/granting'
import { hostEscape } from '../moves/pods'
import { isUnbounded, prospectsOf } from '../moves/prospects'
import type { Step } from '../moves/search'
import { CLUSTER } from '../rbac/rules'
import { inputsOf, unconfirmed } from './check'
import { type Goal, meeting, meetingAny } from './goal'
import { posedProblem } from './model'
import { Relay } from './relay'
import type { Scenario } from './scenario'
import { wayOf } from './way'
import { type Found, WaysTo } from './ways'

/** Up to this many starts each get a search of their own, which finds the shortest way more surely. */
const MOST_SEARCHED_SINGLY = 200

export class Survey {
  /** For each start, the end of a search that ran out of steps and had it on the team. The start can get no further. */
  private readonly bounds = new Map<Identity, Foothold>()
  private readonly relay: Relay
  private readonly idle: Foothold

  constructor(private readonly scenario: Scenario) {
    this.relay = new Relay(scenario)
    this.idle = new Foothold(scenario.cluster, scenario.excluded)
  }

  waysTo(goals: readonly Goal[], starts: readonly Identity[], engine: Engine): Ways {
    const [ways, meets] = [new WaysTo(this.scenario, goals), meetingAny(goals)]
    const isBarren = memoizeWeakly((at: Foothold) => at.team.every((each) => !meets(at, each)))
    let found = this.holders(goals)
    const hopeful = this.hopeful(goals, found)
    const asked = starts.filter((each) => hopeful.has(each))
    const [searched, undecided, nearest] = [new Set<Identity>(), new Set<Identity>(), new Set<Identity>()]
    let spent: Unknown | undefined
    let doubt: Unknown | undefined
    const searchFrom = (start: Identity): void => {
      const bound = this.bounds.get(start)
      if (found.has(start) || searched.has(start) || (bound && isBarren(bound))) return
      searched.add(start)
      const outcome = spent ? undefined : ways.from(start, engine)
      const fault = outcome?.way && this.faultOf(start, goals, outcome.way)
      spent ??= outcome?.unknown
      doubt ??= fault
      if (!outcome || outcome.unknown || fault) undecided.add(start)
      else if (outcome.way) found.set(start, this.wayFound(outcome, goals))
      else this.noteBound(outcome.at)
      if (outcome?.isShortest && !fault) nearest.add(start)
    }
    if (asked.length > MOST_SEARCHED_SINGLY) {
      const relay = new Set([...hopeful].filter((each) => this.mayRelay(each, goals)))
      for (const each of hopeful) if (!relay.has(each)) searchFrom(each)
      found = this.relay.complete(found, [...relay], engine)
    }
    for (const start of asked) searchFrom(start)
    const open = starts.filter((each) => undecided.has(each)).map(({ id }) => id)
    return {
      found: new Map(starts.flatMap((each) => (found.has(each) ? [[each.id, found.get(each) as Way]] : []))),
      undecided: open,
      maybeNearer: asked
        .filter((each) => (found.get(each)?.steps ?? 0) > (searched.has(each) ? 0 : 2) && !nearest.has(each))
        .map(({ id }) => id),
      ...(open.length > 0 && { unknown: spent ?? doubt }),
    }
  }

  private holders(goals: readonly Goal[]): Map<Identity, Way> {
    return new Map(
      this.scenario.cluster.identities.all.flatMap((identity) => {
        const held = goals.find((goal) => meeting(this.idle, identity, goal))
        return held ? [[identity, { aim: held.aim, steps: 0, route: [] }]] : []
      }),
    )
  }

  /** Those who do not meet a goal now, and cannot be ruled out without a search. */
  private hopeful(goals: readonly Goal[], holders: ReadonlyMap<Identity, Way>): Set<Identity> {
    const { cluster, moves, excluded } = this.scenario
    const scopes = goals.flatMap(({ wanted }) => wanted?.scope ?? [])
    const prospects = prospectsOf(cluster, [...holders.keys()], scopes, moves.includes(hostEscape))
    return new Set(
      cluster.identities.all.filter(
        (each) => prospects.has(each) && !holders.has(each) && !excluded.has(each.id) && each.kind !== 'confined',
      ),
    )
  }

  /** Whether it can only get to a goal by becoming someone in a few namespaces, or by leaving a pod. */
  private mayRelay(identity: Identity, goals: readonly Goal[]): boolean {
    const { cluster } = this.scenario
    const isAtGoal = cluster
      .grantsOf(identity)
      .some(({ scope }) => scope !== CLUSTER && goals.some(({ wanted }) => wanted?.scope === scope))
    return !isAtGoal && !isUnbounded(cluster, identity)
  }

  private noteBound(at: Foothold): void {
    for (const identity of at.team) {
      const isWhole = at.cluster.embodied(identity).every(({ id }) => at.has(fact.credentialed(id)))
      if (isWhole && (identity === at.team[0] || !this.bounds.has(identity))) this.bounds.set(identity, at)
    }
  }

  private faultOf(start: Identity, goals: readonly Goal[], way: readonly Step[]): Unknown | undefined {
    if (!way.some(({ move }) => rewritesRole(move))) return undefined
    const { model, leak } = posedProblem(this.scenario, [start], goals)
    const outcome = replay(model, leak, inputsOf(way))
    return outcome.valid ? undefined : unconfirmed(outcome.reason)
  }

  private wayFound({ way = [], end, at }: Found, goals: readonly Goal[]): Way {
    const identity = this.scenario.cluster.identities.get(end?.args.i as string)
    return wayOf(way, end?.grounds ?? [], (goals.find((goal) => meeting(at, identity, goal)) as Goal).aim)
  }
}
