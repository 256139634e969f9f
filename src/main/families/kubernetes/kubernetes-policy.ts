import type { Gap } from '../../../shared/api/gaps'
import type { CheckResult, PolicyInfo, Question, ReachQuestion, ReachResult } from '../../../shared/api/question'
import type { Cut } from '../../../shared/api/repair'
import type { WitnessStep } from '../../../shared/api/result'
import { NO_NOTES } from '../../../shared/families/reading-notes'
import type { Source, Span } from '../../../shared/language/span'
import type { Engine } from '../../../shared/model/engine'
import type { Model } from '../../../shared/model/model'
import { State } from '../../../shared/model/state'
import { inWords } from '../../../shared/reports/words'
import type { Actors } from '../actors'
import { type Reader, sourcesOf } from '../family'
import type { FamilyQueries, Policy, Problem } from '../policy'
import type { Routing } from '../routing'
import { withNotes } from '../with-notes'
import { AUTHENTICATED } from './cluster/things'
import { actorsWithGaps } from './gaps/actors'
import { checkWithGaps, reachWithGaps } from './gaps/answers'
import { gapsOfInput } from './gaps/input'
import { essenceOf } from './manifests/essence'
import { readManifests } from './manifests/read'
import { bareModel, posedProblem } from './model/problem'
import { BUILT_IN } from './model/template'
import { assumptions, countWithoutNamespace, inputWarnings } from './questions/caveats'
import { goalsOf } from './questions/goal'
import { startsOf } from './questions/names'
import { outlineOf } from './questions/outline'
import { Scenarios } from './questions/scenario'
import { follow, type Trace, traceOf } from './questions/trace'
import { worded } from './questions/witness'
import { listBindings, listRules, namesIn } from './rulebook/listing'
import { KubernetesRulebook } from './rulebook/rulebook'

export class KubernetesPolicy implements Policy {
  readonly kind = 'kubernetes'
  readonly onlyGrows = true
  readonly unread: readonly Gap[]
  private readonly scenarios: Scenarios

  readonly queries: FamilyQueries = {
    'kubernetes.names': ({ namespace }) => namesIn(this.scenarios.cluster({ namespace })),
    'kubernetes.rules': (filter) => listRules(this.scenarios.cluster(), filter),
    'kubernetes.bindings': (filter) => listBindings(this.scenarios.cluster(), filter),
  }

  constructor(sources: readonly Source[], steps: readonly Source[] = []) {
    this.scenarios = new Scenarios(readManifests(sources), steps)
    this.unread = this.scenarios.manifests.gaps
  }

  essence(): string {
    return essenceOf(this.scenarios.manifests)
  }

  info(): PolicyInfo {
    const scenario = this.scenarios.of({})
    const { cluster } = scenario
    // The names in added steps can be checked, unless it takes a question's `--namespace` to know the cluster's.
    if (scenario.templates !== BUILT_IN && countWithoutNamespace(cluster) === 0) scenario.templates.bare()
    const { roles, bindings, accounts, pods, secrets, namespaces, nodes, passedOver } = cluster.manifests
    const count = (objects: readonly { kind: string }[], kind: string): number =>
      objects.filter((each) => each.kind === kind).length
    const others = [...passedOver].sort(([, a], [, b]) => b - a)
    const unseen = [...new Set(cluster.manifests.unseenPods.map(({ gap }) => gap.id))]
    const warnings = inputWarnings(cluster)
    return {
      kind: this.kind,
      counts: {
        namespaces: namespaces.length,
        serviceAccounts: accounts.length,
        roles: count(roles, 'Role'),
        clusterRoles: count(roles, 'ClusterRole'),
        roleBindings: count(bindings, 'RoleBinding'),
        clusterRoleBindings: count(bindings, 'ClusterRoleBinding'),
        workloads: pods.length,
        secrets: secrets.length,
        nodes: nodes.length,
        passedOver: others.reduce((sum, [, number]) => sum + number, 0),
      },
      properties: {
        'Default roles': cluster.hasDefaultsAdded ? (assumptions(scenario)[0] as string) : 'As in the input',
        ...(unseen.length > 0 && {
          'Pods not seen': `${inWords(unseen)}. Each is a gap for those who could use its pods.`,
        }),
        ...(others.length > 0 && { 'Passed over': others.map(([kind, number]) => `${number} ${kind}`).join(', ') }),
      },
      ...(warnings.length > 0 && { warnings }),
      gaps: gapsOfInput(cluster),
    }
  }

  /** The attacker starts as anyone who can log in. */
  model(): Model {
    const scenario = this.scenarios.of({})
    return bareModel(scenario, [scenario.cluster.identities.get(AUTHENTICATED)])
  }

  pose(question: Question): Problem {
    const scenario = this.scenarios.of(question)
    return posedProblem(scenario, startsOf(scenario, question.from), goalsOf(scenario.cluster, question))
  }

  explain(question: Question, steps: readonly WitnessStep[]): WitnessStep[] {
    const start = State.start(this.pose(question).model)
    return worded(steps, follow(this.scenarios.cluster(question), start, steps)[0])
  }

  check(question: Question, engine: Engine): CheckResult {
    return checkWithGaps(this.scenarios.of(question), question, engine)
  }

  reach({ to, ...question }: ReachQuestion, engine: Engine): ReachResult {
    return reachWithGaps(this.scenarios.of(question), { ...question, to }, engine)
  }

  actors(conditions: Question): Actors {
    return actorsWithGaps(this.scenarios.of(conditions))
  }

  rulebook(): KubernetesRulebook {
    return new KubernetesRulebook(this.scenarios)
  }

  routing(question: Question): Routing {
    return {
      outline: (finding) =>
        outlineOf(
          this.scenarios.cluster(question),
          traceOf(this.scenarios, finding) as Trace,
          finding.witness?.map(({ command }) => command) ?? [],
        ),
    }
  }

  locate(cut: Cut): Span | undefined {
    return this.rulebook().locate(cut)
  }
}

export const reader: Reader = {
  open(parts, steps) {
    const policy = new KubernetesPolicy(sourcesOf(parts), steps)
    return withNotes(policy, { ...NO_NOTES, gaps: policy.unread })
  },
}
