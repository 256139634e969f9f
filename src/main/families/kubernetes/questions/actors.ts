import { byEffort } from '../../../../shared/api/who'
import { CLUSTER_ADMIN, namespaceIn, OTHER_NAMESPACE } from '../../../../shared/families/kubernetes/names'
import type { Engine } from '../../../../shared/model/engine'
import { State } from '../../../../shared/model/state'
import type { Actor, Actors, Explainer, Target, Tenancy, Way, Ways } from '../../actors'
import { distinct, memoizeWeakly } from '../../collections'
import { type Aims, DerivedWays, keyOf, type Posing, type Stage } from '../../derived-ways'
import { ACCOUNTS, ANONYMOUS, AUTHENTICATED, type Identity, NEW, UNAUTHENTICATED } from '../cluster/things'
import { problemForEach, startFacts } from '../model/problem'
import { assumptions, inputWarnings } from './caveats'
import { controlPlaneOf, hasOnlyDefaults } from './control-plane'
import { Crossings } from './crossings'
import { expectedIn } from './expected'
import { descriptionOf, explainerFor, type RouteDescription } from './explain'
import { fulfils, type Goal, goalsOf, namespaceGoal } from './goal'
import { groupsStandingFor, identityNamed } from './names'
import { ownPodsOf, startPodOf } from './own-pods'
import type { Scenario } from './scenario'
import { strangeNamespacesIn } from './strange-namespaces'
import { COVERING, targetsIn } from './targets'
import { tenancyOf } from './tenancy'
import { homeOf, namespaceNamed, namespacesOf, residentsOf } from './tenants'
import { causesIn, stopsOf } from './way'

const EXPOSURES = new Map([
  [ANONYMOUS, 'anonymous user'],
  [UNAUTHENTICATED, 'anonymous user'],
  [AUTHENTICATED, 'group that everyone is in'],
  [ACCOUNTS, 'group that everyone is in'],
])
/** Up to this many namespaces, a list has the cheapest route into each even for those who get into all. */
const FEW_NAMESPACES = 24

const EVERYTHING: Aims = [{ reach: CLUSTER_ADMIN }]

function isAboutCrossings([first, ...others]: Aims): boolean {
  return first?.reach === OTHER_NAMESPACE && others.length === 0
}

class ClusterActors implements Actors {
  readonly all: readonly Actor[]
  readonly assumptions: readonly string[]
  readonly warnings: readonly string[]
  readonly tenancy: Tenancy
  private readonly identities: readonly Identity[]
  private readonly names: ReadonlySet<string>
  private readonly whyExpected: (identity: string) => string | undefined
  private readonly crossings: Crossings
  /** By their targets. The search without escapes shares each with the whole one. */
  private readonly stages = new Map<string, Stage>()
  private readonly posing: Posing = {
    vet: (aims) => void this.goalsOf(aims),
    stages: (targets) => [(): Stage => this.stageFor(targets)],
    omitsZeroCosts: true,
  }
  private readonly ways = new DerivedWays(this.posing)
  private readonly withoutEscape = new DerivedWays({ ...this.posing, without: ['escape'] })
  /** By who was asked about, and by target. The search for crossings starts from the answers for the wider targets. */
  private readonly answers = memoizeWeakly((_: ReadonlySet<string>) => new Map<string, Ways>())

  constructor(private readonly scenario: Scenario) {
    const { cluster, excluded } = scenario
    const privileged = controlPlaneOf(cluster)
    this.identities = cluster.identities.all.filter(
      ({ id, kind, name }) =>
        !excluded.has(id) &&
        (kind === 'account' ? cluster.existing.has(id) : (kind === 'user' || kind === 'group') && name !== NEW),
    )
    this.names = new Set(this.identities.map(({ id }) => id))
    // Where everyone has a way, a finding should name everyone, and not the first account.
    const ordered = [
      ...this.identities.filter(({ id }) => EXPOSURES.has(id)),
      ...this.identities.filter(({ id }) => !EXPOSURES.has(id)),
    ]
    const running = new Set(cluster.pods.all.flatMap(({ tokens }) => tokens))
    this.all = ordered.map(({ id }) => ({
      name: id,
      exposure:
        EXPOSURES.get(id) ?? (running.has(id) || ownPodsOf(cluster, id).length > 0 ? "workload's account" : undefined),
      isPrivileged: privileged.has(id),
      hasOnlyDefaults: privileged.has(id) && hasOnlyDefaults(cluster, id) && ownPodsOf(cluster, id).length === 0,
      precedence: EXPOSURES.has(id) ? [...EXPOSURES.keys()].indexOf(id) : EXPOSURES.size,
    }))
    this.whyExpected = expectedIn(cluster)
    this.assumptions = assumptions(scenario)
    this.warnings = inputWarnings(cluster)
    this.crossings = new Crossings(scenario)
    this.tenancy = tenancyOf(cluster, this.names)
  }

  named(name: string): string[] {
    const { cluster } = this.scenario
    const namespace = namespaceIn(name)
    if (namespace !== undefined) return residentsOf(cluster, namespaceNamed(cluster, namespace)).map(({ id }) => id)
    const groups = groupsStandingFor(cluster, name)
    if (groups.length > 0) return groups
    const named = identityNamed(cluster, name)
    return distinct([named, ...this.identities.filter((each) => fulfils(each, named))]).map(({ id }) => id)
  }

  excused(): { who: string; names: string[] } {
    const names = this.all.flatMap(({ name, isPrivileged }) => (isPrivileged || this.whyExpected(name) ? name : []))
    return { who: 'The control plane', names }
  }

  targets(): { found: Target[]; missing: string[] } {
    return { found: targetsIn(this.all), missing: [] }
  }

  explainer(target: Target): Explainer {
    return explainerFor(this.scenario.cluster, target, this.whyExpected)
  }

  expect(targets: readonly Aims[]): void {
    const plain = targets.filter((aims) => !isAboutCrossings(aims))
    for (const ways of [this.ways, this.withoutEscape]) ways.expect(plain)
  }

  waysTo(aims: Aims, engine: Engine, among: ReadonlySet<string> = this.names, isAudit = false): Ways {
    if (isAboutCrossings(aims)) return this.crossingsOf(among, engine, isAudit)
    const ways = this.withStrangeNamespaces(aims, this.ways.waysTo(aims, engine, among), engine, among)
    if (!ways.unknown) this.answers(among).set(keyOf(aims), ways)
    return isAudit ? this.forAudit(aims, ways, engine) : ways
  }

  private withStrangeNamespaces(aims: Aims, ways: Ways, engine: Engine, among: ReadonlySet<string>): Ways {
    const gaps = strangeNamespacesIn(this.scenario.cluster, this.goalsOf(aims)).flatMap(({ gap, elsewhere }) => {
      const search = new DerivedWays({ vet: () => undefined, stages: () => [(): Stage => this.stage([elsewhere])] })
      const { found, undecided } = search.waysTo(
        aims,
        engine,
        new Set([...among].filter((name) => !ways.found.has(name))),
      )
      const sources = [...found.keys(), ...undecided]
      return sources.length > 0 ? { ...gap, sources } : []
    })
    return gaps.length > 0 ? { ...ways, gaps } : ways
  }

  /** To be in one's own namespace is no finding, and a source's privileged pod must not hide what its token alone gives. */
  private forAudit(aims: Aims, ways: Ways, engine: Engine): Ways {
    const { cluster } = this.scenario
    const own = aims.flatMap(({ reach = '' }) => namespaceIn(reach) ?? [])
    const isAtHome = (name: string): boolean => own.includes(homeOf(cluster, cluster.identities.get(name)) ?? '')
    const found = own.length > 0 ? new Map([...ways.found].filter(([name]) => !isAtHome(name))) : ways.found
    const escapes = ([name, way]: [string, Way]): boolean =>
      ownPodsOf(cluster, name).length > 0 &&
      !controlPlaneOf(cluster).has(name) &&
      !!descriptionOf(way).startPod?.opening
    const inside = [...found].filter(escapes).map(([name]) => name)
    if (inside.length === 0) return { ...ways, found }
    return { ...ways, found, unaided: this.withoutEscape.waysTo(aims, engine, new Set(inside)).found }
  }

  private crossingsOf(among: ReadonlySet<string>, engine: Engine, isAudit: boolean): Ways {
    const { cluster } = this.scenario
    const asked = this.identities.filter(({ id }) => among.has(id))
    const ordinary = asked.filter(({ id }) => !controlPlaneOf(cluster).has(id))
    // The control plane serves every namespace, so an audit follows it only when it is asked about nobody else.
    const sources = isAudit && ordinary.length > 0 ? ordinary : asked
    const folds = isAudit || namespacesOf(cluster).length > FEW_NAMESPACES
    const covered = new Map<string, Way>()
    // To pose them again would throw away what earlier runs have ruled out.
    if (folds && this.stages.size === 0) this.expect(COVERING.map(({ aims }) => aims))
    for (const { aims } of folds ? COVERING : []) {
      const { found } = this.answers(among).get(keyOf(aims)) ?? this.waysTo(aims, engine, among)
      for (const [name, way] of found)
        if (!covered.has(name) || byEffort(way, covered.get(name) as Way) < 0) covered.set(name, way)
    }
    return this.crossings.search({ sources, covered, folds, possibleFor: (source) => this.possibleFor(source) }, engine)
  }

  private goalsOf(aims: Aims): Goal[] {
    return aims.flatMap((aim) => goalsOf(this.scenario.cluster, aim))
  }

  /** The runs that rule a source out for everything show on the side which namespaces it could get into. */
  private stageFor(targets: readonly Aims[]): Stage {
    const keys = targets.map(keyOf)
    const beside = keys.includes(keyOf(EVERYTHING)) ? namespacesOf(this.scenario.cluster).map(namespaceGoal) : []
    const stage =
      this.stages.get(`${keys}`) ??
      this.stage(
        targets.map((aims) => this.goalsOf(aims)),
        beside,
      )
    this.stages.set(`${keys}`, stage)
    return stage
  }

  private possibleFor(source: string): string[] | undefined {
    const goals = this.ways.possibleGoals(EVERYTHING, source)
    return goals && [...goals].flatMap((goal) => namespaceIn(goal) ?? [])
  }

  private stage(targets: readonly (readonly Goal[])[], beside?: readonly Goal[]): Stage {
    const { cluster, excluded } = this.scenario
    const problem = problemForEach(this.scenario, targets, beside)
    const causeOf = causesIn(cluster, State.start(problem.model))
    const starts = cluster.identities.all.filter(({ id, kind }) => kind !== 'confined' && !excluded.has(id))
    return {
      allows: 'exactly',
      problem,
      sources: starts.map((start) => ({
        name: start.id,
        facts: startFacts(cluster, problem.model, start),
        priority: cluster.grantsOf(start).length,
      })),
      describe({ trace }, target): RouteDescription {
        const route = trace()
        return {
          aim: ((targets[target] ?? []).find(({ text }) => text === route.leaked.x) as Goal).aim,
          route: stopsOf(route),
          startPod: startPodOf(cluster, route),
          ...causeOf(route),
        }
      },
    }
  }
}

export function actorsIn(scenario: Scenario): ClusterActors {
  return new ClusterActors(scenario)
}
