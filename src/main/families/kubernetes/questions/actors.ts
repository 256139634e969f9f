import { CLUSTER_ADMIN } from '../../../../shared/families/kubernetes/names'
import type { Engine } from '../../../../shared/model/engine'
import { State } from '../../../../shared/model/state'
import type { Actor, Actors, Aim, Explainer, Target, Ways } from '../../actors'
import { type Aims, type DerivedWay, DerivedWays, type Description, type Stage } from '../../derived-ways'
import type { Cluster } from '../cluster/cluster'
import { ACCOUNTS, ANONYMOUS, AUTHENTICATED, type Identity, NEW, NODES, UNAUTHENTICATED } from '../cluster/things'
import { ADMISSION_RESOURCES } from '../manifests/objects'
import { problemForEach, startFacts } from '../model/problem'
import { assumptions, inputWarnings } from './caveats'
import { expectedIn, isDeployer } from './expected'
import { fulfils, type Goal, goalsOf } from './goal'
import { identityNamed } from './names'
import type { Scenario } from './scenario'
import { type Cause, causesIn, stopsOf } from './way'

type RouteDescription = Description & Cause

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
    { id: 'secrets', phrase: 'read every Secret', worth: 'high', aims: readingSecrets(''), implies: ['kube-system'] },
    {
      id: 'webhooks',
      phrase: 'set up admission webhooks',
      worth: 'high',
      aims: [
        ADMISSION_RESOURCES.MutatingWebhookConfiguration,
        ADMISSION_RESOURCES.ValidatingWebhookConfiguration,
      ].flatMap((resource) => writes(resource)),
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

class ClusterActors implements Actors {
  readonly all: readonly Actor[]
  readonly assumptions: readonly string[]
  readonly warnings: readonly string[]
  private readonly identities: readonly Identity[]
  private readonly whyExpected: (identity: string) => string | undefined
  private readonly ways = new DerivedWays({
    vet: (aims) => void this.goalsOf(aims),
    stages: (targets) => [(): Stage => this.stage(targets.map((aims) => this.goalsOf(aims)))],
    omitsZeroCosts: true,
  })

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
      precedence: EXPOSURES.has(id) ? [...EXPOSURES.keys()].indexOf(id) : EXPOSURES.size,
    }))
    this.whyExpected = expectedIn(cluster)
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

  explainer(target: Target): Explainer {
    return ({ name }, way) => {
      const { steps, exploits, victims, aim, route, through } = way
      const { uses } = (way as DerivedWay).description() as RouteDescription
      const expected = target.isMarked ? undefined : this.whyExpected(name)
      return [{ steps, exploits, victims, aim, route, through, uses, expected, isUsual: isDeployer(name) }]
    }
  }

  expect(targets: readonly Aims[]): void {
    this.ways.expect(targets)
  }

  waysTo(aims: Aims, engine: Engine, among?: ReadonlySet<string>): Ways {
    const asked = among ?? new Set(this.identities.map(({ id }) => id))
    return this.ways.waysTo(aims, engine, asked)
  }

  private goalsOf(aims: Aims): Goal[] {
    return aims.flatMap((aim) => goalsOf(this.scenario.cluster, aim))
  }

  private stage(targets: readonly (readonly Goal[])[]): Stage {
    const { cluster, excluded } = this.scenario
    const problem = problemForEach(this.scenario, targets)
    const causeOf = causesIn(cluster, State.start(problem.model))
    const starts = cluster.identities.all.filter(({ id, kind }) => kind !== 'confined' && !excluded.has(id))
    return {
      allows: 'exactly',
      problem,
      sources: starts.map((start) => ({ name: start.id, facts: startFacts(cluster, problem.model, start) })),
      describe({ trace }, target): RouteDescription {
        const route = trace()
        return {
          aim: ((targets[target] ?? []).find(({ text }) => text === route.leaked.x) as Goal).aim,
          route: stopsOf(route),
          ...causeOf(route),
        }
      },
    }
  }
}

export function actorsIn(scenario: Scenario): ClusterActors {
  return new ClusterActors(scenario)
}
