// This folder answers questions: it reads their names, puts the model to the engine, and words the answer.

import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import { NAMESPACE_NAME } from '../../../../shared/families/kubernetes/names'
import type { Source } from '../../../../shared/language/span'
import { Cluster } from '../cluster/cluster'
import { readAddition, readCut } from '../cluster/edits'
import { withControllerObjects } from '../controllers/implied'
import { controllersIn } from '../controllers/present'
import { CONTROLLER_SENTENCES } from '../controllers/wording'
import type { Manifests } from '../manifests/objects'
import { builtInWith, type Templates, templatesFor } from '../model/template'
import { readVersions } from '../rbac/versions'
import { identityNamed, impliedStarts, refuseMisspeltDefault, subjectsOf } from './names'

/** A cluster under what a question says besides its start and target. */
export interface Scenario {
  readonly cluster: Cluster
  readonly conditions: Question
  readonly templates: Templates
  readonly excludedCommands: readonly string[]
  /** The identities that take no step, though the attacker may come to act as them. */
  readonly trusted: readonly string[]
  /** The identities that the attacker never acts as. */
  readonly excluded: ReadonlySet<string>
}

const CLUSTERS_KEPT = 3

/** Builds the cluster that each question is about, and keeps the last few. */
export class Scenarios {
  private readonly clusters = new Map<string, Cluster>()

  private readonly templates = new Map<string, Templates>()
  readonly manifests: Manifests

  constructor(
    manifests: Manifests,
    private readonly steps: readonly Source[] = [],
  ) {
    this.manifests = withControllerObjects(manifests)
    // All their faults but unknown names show without a question.
    if (steps.length > 0) templatesFor(steps).asked()
  }

  /** The names in added steps are checked before any rule is cut. */
  private templatesOf(cluster: Cluster): Templates {
    const { namespace } = cluster.settings
    const controllers = controllersIn(cluster).map(({ controller }) => controller)
    if (this.steps.length === 0) return builtInWith(controllers)
    const key = JSON.stringify([namespace, controllers.map(({ title }) => title)])

    const templates =
      this.templates.get(key) ?? templatesFor(this.steps, () => this.cluster({ namespace }), controllers)
    this.templates.set(key, templates)
    return templates
  }

  of({ from, only, reach, access, leak, ...conditions }: Question): Scenario {
    if (leak !== undefined)
      throw new InputError('Kubernetes manifests name no leaks. Ask with --from and either --reach or --access.')
    const cluster = this.cluster({ ...conditions, from })
    refuseMisspeltDefault(cluster)
    const { exclude = [], trust = [] } = conditions
    const templates = this.templatesOf(cluster)
    const loaded = exclude.length > 0 ? templates.asked().commands : []
    // A controller's step may be left out of a revision that lacks the controller, too.
    const commands = [...loaded.flatMap(({ name, internal }) => (internal ? [] : name)), ...CONTROLLER_SENTENCES.keys()]
    const excluded = exclude
      .filter((name) => !commands.includes(name))
      .map((name) => identityNamed(cluster, name, commands).id)
    return {
      cluster,
      conditions,
      templates,
      excludedCommands: exclude.filter((name) => commands.includes(name)),
      excluded: new Set(excluded),
      trusted: trust.map((name) => identityNamed(cluster, name).id),
    }
  }

  /** A start that only a group's binding covers is taken to exist. */
  cluster(question: Question = {}): Cluster {
    const cluster = this.built(question)
    const implied = impliedStarts(cluster, question.from, () => this.built({ ...question, cutRules: [] }))
    return implied.length > 0
      ? this.built({ ...question, subjects: [...(question.subjects ?? []), ...implied] })
      : cluster
  }

  private built(question: Question): Cluster {
    const { namespace = 'default', kubeVersion, addRules = [], cutRules = [] } = question
    const subjects = subjectsOf(question)
    if (!NAMESPACE_NAME.test(namespace)) throw new InputError(`"${namespace}" cannot be the name of a namespace.`)
    const key = JSON.stringify([namespace, kubeVersion, subjects, addRules, cutRules])
    const [added, cut] = [addRules.map(readAddition), cutRules.map(readCut)]
    const cluster =
      this.clusters.get(key) ??
      new Cluster(this.manifests, {
        namespace,
        versions: readVersions(kubeVersion),
        subjects,
        added,
        cut,
      })
    this.clusters.delete(key)
    this.clusters.set(key, cluster)
    if (this.clusters.size > CLUSTERS_KEPT) this.clusters.delete(this.clusters.keys().next().value as string)
    return cluster
  }
}
