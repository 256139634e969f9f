import type { Unknown } from '../../../../shared/api/result'
import { CLUSTER_ADMIN } from '../../../../shared/families/kubernetes/names'
import type { Engine } from '../../../../shared/model/engine'
import { replay } from '../../../../shared/model/replay'
import type { Actor, Actors, Aim, Target, Way, Ways } from '../../actors'
import type { Cluster } from '../cluster/cluster'
import { ACCOUNTS, ANONYMOUS, AUTHENTICATED, type Identity, NEW, NODES, UNAUTHENTICATED } from '../cluster/things'
import { Foothold } from '../moves/foothold'
import { READ, WRITE } from '../moves/move'
import { hostEscape } from '../moves/pods'
import { type Step, usesIn } from '../moves/search'
import { MUTATING, VALIDATING } from '../moves/tokens'
import { CLUSTER, splitResource } from '../rbac/rules'
import { assumptions, inputWarnings } from './caveats'
import { inputsOf, unconfirmed } from './check'
import { fulfils, type Goal, goalsOf, meeting, meetingAny } from './goal'
import { posedProblem } from './model'
import { identityNamed, type Scenario } from './scenario'
import { type Found, WaysTo } from './ways'
import { usedOf } from './witness'

const EXPOSURES = new Map([
  [ANONYMOUS, 'anonymous user'],
  [UNAUTHENTICATED, 'anonymous user'],
  [AUTHENTICATED, 'group that everyone is in'],
  [ACCOUNTS, 'group that everyone is in'],
])
/** Those that installers and managed control planes make. */
const CONTROL_PLANE =
  /^(user:(system|eks):|group:(system:(masters|nodes|monitoring|kube-proxy|node-proxier|bootstrappers)|kubeadm:cluster-admins|eks:))/

function readingSecrets(scope: string): Aim[] {
  return ['list', 'get', 'watch'].map((verb) => ({ access: `${verb}:secrets${scope}` }))
}

export function controlPlaneOf(cluster: Cluster): Set<string> {
  const bound = cluster.bindings.all
    .filter(({ isBuiltIn }) => isBuiltIn)
    .flatMap(({ subjects }) => subjects.map(({ id }) => id))
  const named = cluster.identities.all.map(({ id }) => id).filter((id) => CONTROL_PLANE.test(id))
  return new Set([...bound.filter((id) => id.startsWith('kube-system/')), ...named].filter((id) => !EXPOSURES.has(id)))
}

export function targetsIn(actors: readonly Actor[]): Target[] {
  const writes = (resource: string, scope = ''): Aim[] =>
    ['create', 'update', 'patch'].map((verb) => ({ access: `${verb}:${resource}${scope}` }))
  const residents = actors.map(({ name }) => name).filter((name) => name.startsWith('kube-system/'))
  return [
    {
      id: CLUSTER_ADMIN,
      phrase: 'do everything in the cluster',
      worth: 'everything',
      aims: [{ reach: CLUSTER_ADMIN }],
    },
    { id: 'secrets', phrase: 'read every Secret', worth: 'high', aims: readingSecrets('') },
    {
      id: 'webhooks',
      phrase: 'set up admission webhooks',
      worth: 'high',
      aims: [...writes(MUTATING), ...writes(VALIDATING)],
    },
    {
      id: 'nodes',
      phrase: 'control a node',
      worth: 'high',
      aims: [{ reach: NODES }, { access: 'get:nodes/proxy' }, { access: 'create:nodes/proxy' }],
    },
    {
      id: 'kube-system',
      phrase: 'read Secrets or run code in kube-system',
      worth: 'high',
      aims: [
        ...readingSecrets(':kube-system'),
        ...['pods', 'pods/exec', 'deployments.apps', 'daemonsets.apps'].map((resource) => ({
          access: `create:${resource}:kube-system`,
        })),
      ],
      heldByDesign: residents,
    },
  ]
}

/** The permission that a way starts from. Many roles may give the same, and are then one finding. */
function causeOf(way: readonly Step[]): string | undefined {
  if (way.some(({ move }) => move === hostEscape)) return 'an escape from a pod to its node'
  const [use] = way.flatMap(({ grounds }) => usesIn(grounds))
  if (!use) return undefined
  const { alternatives, verb, resource, held } = use
  const isConnection = /\/(exec|attach|proxy)$/.test(resource)
  const deed = alternatives === READ ? 'read' : alternatives === WRITE ? 'change' : isConnection ? 'use' : verb
  return `permission to ${deed} ${splitResource(resource)[1]} ${held.scope === CLUSTER ? 'anywhere' : `in ${held.scope}`}`
}

class ClusterActors implements Actors {
  readonly all: readonly Actor[]
  readonly assumptions: readonly string[]
  readonly warnings: readonly string[]
  private readonly identities: readonly Identity[]
  /** What each start ended with, where a search has run out of steps. It settles most later questions about that start. */
  private readonly exhausted = new Map<Identity, Foothold>()

  constructor(private readonly scenario: Scenario) {
    const { cluster, excluded } = scenario
    const privileged = controlPlaneOf(cluster)
    this.identities = cluster.identities.all.filter(
      ({ id, kind, name }) =>
        !excluded.has(id) &&
        (kind === 'account' ? cluster.existing.has(id) : (kind === 'user' || kind === 'group') && name !== NEW),
    )
    // Where everyone has a way, a finding should name everyone, and not the first account.
    const ordered = [
      ...this.identities.filter(({ id }) => EXPOSURES.has(id)),
      ...this.identities.filter(({ id }) => !EXPOSURES.has(id)),
    ]
    const running = new Set(cluster.pods.all.flatMap(({ tokens }) => tokens))
    this.all = ordered.map(({ id }) => ({
      name: id,
      exposure: EXPOSURES.get(id) ?? (running.has(id) ? "workload's account" : undefined),
      isPrivileged: privileged.has(id),
    }))
    this.assumptions = assumptions(scenario)
    this.warnings = inputWarnings(cluster)
  }

  named(name: string): string[] {
    const named = identityNamed(this.scenario.cluster, name)
    return [...new Set([named, ...this.identities.filter((each) => fulfils(each, named))])].map(({ id }) => id)
  }

  targets(): { found: Target[]; missing: string[] } {
    return { found: targetsIn(this.all), missing: [] }
  }

  waysTo(aims: readonly Aim[], engine: Engine, among?: ReadonlySet<string>): Ways {
    const { cluster, excluded } = this.scenario
    const goals = aims.flatMap((aim) => goalsOf(cluster, aim))
    const [ways, meets, idle] = [new WaysTo(this.scenario, goals), meetingAny(goals), new Foothold(cluster, excluded)]
    const confining = new Set([...cluster.confined.values()].map(({ actor }) => actor))
    const found = new Map<string, Way>()
    const [undecided, maybeNearer]: [string[], string[]] = [[], []]
    let spent: Unknown | undefined
    let doubt: Unknown | undefined
    for (const start of among ? [...among].flatMap((id) => cluster.identities.find(id) ?? []) : this.identities) {
      const held = goals.find((goal) => meeting(idle, start, goal))
      if (held) found.set(start.id, { aim: held.aim, steps: 0, route: [] })
      const ended = this.exhausted.get(start)
      if (
        held ||
        !(idle.isPotent(start) || confining.has(start.id) || cluster.embodied(start).length > 1) ||
        ended?.team.every((each) => !meets(ended, each))
      )
        continue
      const outcome = spent ? undefined : ways.from(start, engine)
      const fault = outcome?.way && this.faultOf(start, goals, outcome.way)
      spent ??= outcome?.unknown
      doubt ??= fault
      if (outcome?.way && !fault) {
        found.set(start.id, this.wayOf(outcome, goals))
        if (!outcome.isShortest) maybeNearer.push(start.id)
      } else if (!outcome || outcome.unknown || fault) undecided.push(start.id)
      else this.exhausted.set(start, outcome.at)
    }
    return { found, undecided, maybeNearer, ...(undecided.length > 0 && { unknown: spent ?? doubt }) }
  }

  /** Only steps that rewrite a role can undo what others need, so only ways with those are replayed. */
  private faultOf(start: Identity, goals: readonly Goal[], way: readonly Step[]): Unknown | undefined {
    if (!way.some(({ move }) => move?.name === 'emptyRole' || move?.name === 'lendRules')) return undefined
    const { model, leak } = posedProblem(this.scenario, [start], goals)
    const outcome = replay(model, leak, inputsOf(way))
    return outcome.valid ? undefined : unconfirmed(outcome.reason)
  }

  private wayOf({ way = [], end, at }: Found, goals: readonly Goal[]): Way {
    const identity = this.scenario.cluster.identities.get(end?.args.i as string)
    const victims = way.filter(({ move }) => move?.needsVictim).length
    return {
      aim: (goals.find((goal) => meeting(at, identity, goal)) as Goal).aim,
      steps: way.length,
      ...(victims > 0 && { victims }),
      route: way.flatMap(({ gives }, index) => usedOf(gives, [...way.slice(index + 1), end as Step]).slice(0, 1)),
      through: causeOf(way),
    }
  }
}

export function actorsIn(scenario: Scenario): ClusterActors {
  return new ClusterActors(scenario)
}
