import type { Engine } from '../../../../shared/model/engine'
import { lazy, memoizeWeakly } from '../../collections'
import type { Identity, Thing } from '../cluster/things'
import { Foothold, type Shortlist } from '../moves/foothold'
import { type Outcome, search } from '../moves/search'
import { CLUSTER } from '../rbac/rules'
import { type Goal, meetingAny } from './goal'
import type { Scenario } from './scenario'

/** Lists up to this length are always gone through whole. */
const LONGEST_WHOLE_LIST = 300
const MOST_HOLDERS_TRIED = 3
const MOST_OTHERS_TRIED = 10

export interface Found extends Outcome {
  readonly at: Foothold
}

/** Where a way to the goals most likely leads: to the control plane, or to someone who has them now. */
export function shortlistFor(scenario: Scenario, goals: readonly Goal[]): Shortlist {
  const { cluster, excluded } = scenario
  const likely = lazy(() => {
    const [at, meets] = [new Foothold(cluster, excluded), meetingAny(goals)]
    const holders = cluster.identities.all.filter((each) => meets(at, each))
    const some = ['account', 'user', 'group'].flatMap((kind) =>
      holders.filter((each) => each.kind === kind).slice(0, MOST_HOLDERS_TRIED),
    )
    const scopes = [...some, ...goals.flatMap(({ wanted }) => wanted ?? [])]
      .map(({ scope }) => scope)
      .filter((scope) => scope !== CLUSTER)
    return new Set(['kube-system', 'default', ...scopes, ...some.map(({ id }) => id)])
  })
  const shorten = memoizeWeakly((things: readonly Thing[]) =>
    things.filter(
      ({ id, scope, name }, at) =>
        at < MOST_OTHERS_TRIED ||
        likely().has(scope) ||
        likely().has(id) ||
        (scope === CLUSTER && name.startsWith('system:')),
    ),
  )
  return <T extends Thing>(things: readonly T[]) =>
    things.length > LONGEST_WHOLE_LIST ? (shorten(things) as T[]) : things
}

/** Finds ways to the same goals from one start after another. */
export class WaysTo {
  private readonly shortlist: Shortlist

  constructor(
    private readonly scenario: Scenario,
    readonly goals: readonly Goal[],
  ) {
    this.shortlist = shortlistFor(scenario, goals)
  }

  /** Whoever can become any account of a large cluster seldom needs more than a few, so those are tried first. */
  from(start: Identity, engine: Engine, isThorough = false): Found {
    const { cluster, excluded, moves } = this.scenario
    const at = new Foothold(cluster, excluded, isThorough ? undefined : this.shortlist)
    const outcome = search(at, start, moves, engine, meetingAny(this.goals))
    return at.isShortened && !outcome.way && !outcome.unknown ? this.from(start, engine, true) : { ...outcome, at }
  }
}
