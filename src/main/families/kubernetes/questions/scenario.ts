// This folder answers questions: it reads their names, puts the model to the engine, and words the answer.

import { alternativesIn } from '../../../../shared/api/alternatives'
import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import { NAMESPACE_NAME } from '../../../../shared/families/kubernetes/names'
import type { Source } from '../../../../shared/language/span'
import { didYouMean } from '../../../../shared/language/suggest'
import { shellWord } from '../../../../shared/reports/words'
import { memoize } from '../../collections'
import { Cluster } from '../cluster/cluster'
import { readAddition, readCut } from '../cluster/edits'
import { subjectId } from '../cluster/identities'
import type { Identity } from '../cluster/things'
import type { Manifests } from '../manifests/objects'
import { BUILT_IN, type Templates, templatesFor } from '../model/template'
import { subjectNamed } from '../rbac/defaults'
import { CLUSTER } from '../rbac/rules'
import { readVersions } from '../rbac/versions'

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

function idNamed(text: string): string | undefined {
  const subject = subjectNamed(text.startsWith('system:serviceaccount:') ? `user:${text}` : text)
  return subject && subjectId(subject, CLUSTER)
}

const SPELLING = 'Write NAMESPACE/ACCOUNT, user:NAME or group:NAME.'

/** Whether the text is spelt as an identity, which a step's name or `cluster-admin` is not. */
export function isSubject(text: string): boolean {
  return /^node:./.test(text) || idNamed(text) !== undefined
}

function readSubject(text: string): string {
  if (!isSubject(text)) throw new InputError(`"${text}" is no subject. ${SPELLING}`)
  return idNamed(text) ?? text
}

export function findIdentity({ identities }: Cluster, text: string): Identity | undefined {
  return identities.find(text) ?? identities.find(idNamed(text) ?? text)
}

export function identityNamed(cluster: Cluster, text: string, others: readonly string[] = []): Identity {
  const identity = findIdentity(cluster, text)
  if (identity) return identity
  const namesake = cluster.identities.named(text.replace(/^(user:|group:|[^/]*\/)/, ''))[0]
  const hint = namesake
    ? `did you mean \`${namesake.id}\`?`
    : didYouMean(text, [...others, ...cluster.identities.all.map(({ id }) => id)])
  const advice = subjectNamed(text)
    ? `Manifests that name no namespace are read into the one given by --namespace. If it exists all the same, add --subject ${shellWord(text)}.`
    : SPELLING
  throw new InputError(`The manifests name no ${text}${hint ? `; ${hint}` : '.'} ${advice}`)
}

export function startsOf({ cluster, excluded }: Scenario, from: string | undefined): Identity[] {
  if (from === undefined)
    throw new InputError(
      'Say who starts: --from NAMESPACE/ACCOUNT, user:NAME or group:NAME. For everyone at once, use leakpath who.',
    )
  const starts = alternativesIn(from).map((text) => identityNamed(cluster, text))
  const gone = starts.find(({ id }) => excluded.has(id))
  if (gone) throw new InputError(`${gone.id} starts, so it cannot be excluded.`)
  return starts
}

/** Builds the cluster that each question is about, and keeps the last few. */
export class Scenarios {
  private readonly clusters = new Map<string, Cluster>()

  /** By the namespace that manifests are read into. The names in added steps are checked before any rule is cut. */
  private readonly templates = memoize((namespace: string | undefined) =>
    this.steps.length > 0 ? templatesFor(this.steps, () => this.cluster({ namespace })) : BUILT_IN,
  )

  constructor(
    readonly manifests: Manifests,
    private readonly steps: readonly Source[] = [],
  ) {
    // All their faults but unknown names show without a question.
    if (steps.length > 0) templatesFor(steps).asked()
  }

  of({ from, only, reach, access, leak, ...conditions }: Question): Scenario {
    if (leak !== undefined)
      throw new InputError('Kubernetes manifests name no leaks. Ask with --from and either --reach or --access.')
    const cluster = this.cluster(conditions)
    const { exclude = [], trust = [] } = conditions
    const templates = this.templates(conditions.namespace)
    const commands =
      exclude.length > 0 ? templates.asked().commands.flatMap(({ name, internal }) => (internal ? [] : name)) : []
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

  cluster({ namespace = 'default', kubeVersion, subjects = [], addRules = [], cutRules = [] }: Question = {}): Cluster {
    if (!NAMESPACE_NAME.test(namespace)) throw new InputError(`"${namespace}" cannot be the name of a namespace.`)
    const key = JSON.stringify([namespace, kubeVersion, subjects, addRules, cutRules])
    const [added, cut] = [addRules.map(readAddition), cutRules.map(readCut)]
    const cluster =
      this.clusters.get(key) ??
      new Cluster(this.manifests, {
        namespace,
        versions: readVersions(kubeVersion),
        subjects: subjects.map(readSubject),
        added,
        cut,
      })
    this.clusters.delete(key)
    this.clusters.set(key, cluster)
    if (this.clusters.size > CLUSTERS_KEPT) this.clusters.delete(this.clusters.keys().next().value as string)
    return cluster
  }
}
