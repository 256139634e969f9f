import { alternativesIn } from '../../../../shared/api/alternatives'
import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import type { Aim } from '../../../../shared/api/who'
import {
  CLUSTER_ADMIN,
  NAMESPACE_NAME,
  namespaceIn,
  namespacePhrase,
  namespaceText,
  OTHER_NAMESPACE,
} from '../../../../shared/families/kubernetes/names'
import { didYouMean } from '../../../../shared/language/suggest'
import type { Cluster } from '../cluster/cluster'
import type { Identity } from '../cluster/things'
import { vocabularyOf, withoutSubresource } from '../cluster/vocabulary'
import { CLUSTER, NO_NAME, type Permission, splitResource, URL_PREFIX } from '../rbac/rules'
import { identityNamed } from './names'
import { homeOf, namespaceNamed, namespacesOf } from './tenants'

export interface Wanted extends Permission {
  readonly scope: string
}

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

/** kubectl takes these, and rules do not. */
const SHORT_NAMES = new Map(
  Object.entries({
    ...{ po: 'pods', sa: 'serviceaccounts', cm: 'configmaps', ns: 'namespaces', no: 'nodes', svc: 'services' },
    ...{ pv: 'persistentvolumes', pvc: 'persistentvolumeclaims', cj: 'cronjobs.batch' },
    ...{ deploy: 'deployments.apps', ds: 'daemonsets.apps', sts: 'statefulsets.apps', rs: 'replicasets.apps' },
    csr: 'certificatesigningrequests.certificates.k8s.io',
    crd: 'customresourcedefinitions.apiextensions.k8s.io',
  }),
)

/** A misspelt permission is one that nobody holds, and the answer would be "safe". */
function doubtsAbout(cluster: Cluster, { verb, resource, scope }: Wanted, text: string): string[] {
  const { verbs, resources, kinds } = vocabularyOf(cluster)
  const refuse = (what: string, hint: string): never => {
    throw new InputError(`In "${text}", no rule mentions the ${what}; ${hint}`)
  }
  const doubts: string[] = []
  const doubt = (what: string, word: string, known: Iterable<string>): void => {
    const hint = didYouMean(word, [...known])
    doubts.push(
      hint ? refuse(`${what} ${word}`, hint) : `No rule mentions the ${what} ${word}, so only a wildcard grants it.`,
    )
  }
  if (!verbs.has(verb)) doubt('verb', verb, verbs)
  const kind = withoutSubresource(resource)
  const [group, plain] = splitResource(kind)
  if (!resource.startsWith(URL_PREFIX) && !resources.has(resource) && plain !== '*') {
    const inGroups = [...kinds].filter((each) => each.startsWith(`${plain}.`) && !/\.(\*|extensions)$/.test(each))
    if (!group && !kinds.has(kind) && inGroups[0])
      refuse(`resource ${kind} without a group`, `did you mean \`${inGroups[0]}\`?`)
    const namesake = inGroups.find((each) => didYouMean(kind, [each]) || kind.replace(/\.v\d\w*(?=\.)/, '') === each)
    const meant = kinds.has(kind) ? undefined : (SHORT_NAMES.get(kind) ?? namesake)
    if (meant) refuse(`resource ${kind}`, `did you mean \`${meant}\`?`)
    if (group)
      doubts.push(...(kinds.has(kind) ? [] : [`No rule mentions the resource ${kind}, so only a wildcard grants it.`]))
    else if (!kinds.has(kind)) doubt('resource', kind, kinds)
    else
      doubt(
        'subresource',
        resource.slice(kind.length),
        [...resources].flatMap((each) => (each.startsWith(`${kind}/`) ? each.slice(kind.length) : [])),
      )
  }
  if (scope !== CLUSTER && !cluster.namespaces.find(scope)) {
    if (!NAMESPACE_NAME.test(scope))
      throw new InputError(
        `In "${text}", no namespace can be called ${scope}. Leave it out to ask about the whole cluster, or give --access once for each namespace.`,
      )
    doubts.push(`The manifests have no namespace ${scope}, so only what is granted for the whole cluster counts there.`)
  }
  return doubts
}

export function readWanted(text: string): Wanted {
  const [, urlVerb, url] = /^([^:\s]+):(\/.*)$/.exec(text) ?? []
  if (urlVerb && url) return { verb: urlVerb, resource: `${URL_PREFIX}${url}`, scope: CLUSTER, name: NO_NAME }
  const [verb, resource, namespace, ...name] = text.split(':')
  // A request about one Namespace is made within it, so its RoleBindings count.
  const scope = namespace || (/^namespaces(\/|$)/.test(resource ?? '') && name[0]) || CLUSTER
  if (verb && resource && !/\s/.test(verb + resource)) return { verb, resource, scope, name: name.join(':') || NO_NAME }
  throw new InputError(
    `"${text}" is no permission. Write VERB:RESOURCE[.GROUP][/SUBRESOURCE][:NAMESPACE[:NAME]], such as list:secrets:kube-system.`,
  )
}

function namespaceGoal(namespace: string): Goal {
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
  return alternativesIn(access).map((text) => {
    const wanted = readWanted(text)
    return { text, aim: { access: text }, wanted, warnings: doubtsAbout(cluster, wanted, text) }
  })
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
