import { alternativesIn } from '../../../../shared/api/alternatives'
import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import type { Aim } from '../../../../shared/api/who'
import {
  CLUSTER_ADMIN,
  namespaceIn,
  namespacePhrase,
  namespaceText,
  OTHER_NAMESPACE,
} from '../../../../shared/families/kubernetes/names'
import { eitherInWords } from '../../../../shared/reports/words'
import type { Cluster } from '../cluster/cluster'
import type { Identity } from '../cluster/things'
import { CLUSTER, URL_PREFIX } from '../rbac/rules'
import { type Wanted, wantedIn } from './access'
import { identityNamed } from './names'
import { homeOf, namespaceNamed, namespacesOf } from './tenants'

/** One thing that must not be had. With none of `identity`, `wanted` and `namespace`, it is every permission everywhere. */
export interface Goal {
  readonly text: string
  readonly aim: Aim
  readonly identity?: Identity
  /** Whether a group is meant itself, and not any of its members. */
  readonly isExactly?: boolean
  readonly wanted?: Wanted
  /** To act as one of its accounts, read its Secrets or run code there. */
  readonly namespace?: string
  readonly warnings?: readonly string[]
}

export function namespaceGoal(namespace: string): Goal {
  const text = namespaceText(namespace)
  return { text, aim: { reach: text }, namespace }
}

/** Each namespace but the one that all the starts belong to. */
function otherNamespaces(cluster: Cluster, from: string | undefined): Goal[] {
  const homes = alternativesIn(from ?? '').map(
    (text) => from && (namespaceIn(text) ?? homeOf(cluster, identityNamed(cluster, text))),
  )
  if (from === undefined || new Set(homes).size > 1)
    throw new InputError(`Ask about ${OTHER_NAMESPACE} by itself, and from one namespace at a time.`)
  return namespacesOf(cluster).flatMap((name) => (name === homes[0] ? [] : namespaceGoal(name)))
}

function reachGoals(cluster: Cluster, text: string, from: string | undefined): Goal[] {
  if (text === OTHER_NAMESPACE) return otherNamespaces(cluster, from)
  const namespace = namespaceIn(text)
  if (namespace !== undefined) return [namespaceGoal(namespaceNamed(cluster, namespace))]
  const aim = { reach: text }
  return [
    text === CLUSTER_ADMIN ? { text, aim } : { text, aim, identity: identityNamed(cluster, text, [CLUSTER_ADMIN]) },
  ]
}

export function goalsOf(
  cluster: Cluster,
  { from, reach, access }: Pick<Question, 'from' | 'reach' | 'access'>,
): Goal[] {
  if (reach !== undefined && access !== undefined) throw new InputError('Ask either with --reach or with --access.')
  if (reach !== undefined) return alternativesIn(reach).flatMap((text) => reachGoals(cluster, text, from))
  if (access === undefined)
    throw new InputError(
      'Say what must not be had: --reach cluster-admin, --reach NAMESPACE/ACCOUNT, --reach namespace:NAME or --access VERB:RESOURCE.',
    )
  return alternativesIn(access).map((text) => ({ text, aim: { access: text }, ...wantedIn(cluster, text) }))
}

/** To reach a group is to act as any of its members. */
export function fulfils(identity: Identity, target: Identity): boolean {
  return identity === target || (target.kind === 'group' && identity.subjects.includes(target.id))
}

export function describeWanted({ verb, resource, scope, name }: Wanted): string {
  if (resource.startsWith(URL_PREFIX)) return `${verb} ${resource.slice(URL_PREFIX.length)}`
  return `${verb} ${resource}${name.startsWith('(') ? '' : ` named ${name}`} ${scope === CLUSTER ? 'across the cluster' : `in ${scope}`}`
}

/** As it follows "can". */
export function goalPhrase({ text, identity, wanted, namespace }: Goal): string {
  if (namespace) return namespacePhrase(text) as string
  if (wanted) return describeWanted(wanted)
  return identity
    ? `act as ${identity.kind === 'group' ? 'a member of ' : ''}${identity.id}`
    : `become ${CLUSTER_ADMIN}`
}

/** Any of them, as it follows "can". */
export function goalsPhrase(goals: readonly Goal[]): string {
  const namespaces = goals.flatMap(({ namespace }) => namespace ?? [])
  const others = goals.filter(({ namespace }) => !namespace).map(goalPhrase)
  return [...others, ...(namespaces.length > 0 ? [`get into the namespace ${eitherInWords(namespaces)}`] : [])].join(
    ' or ',
  )
}
