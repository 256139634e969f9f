// What the Node authorizer gives a node, less what the NodeRestriction admission plugin refuses.

import { parseLine, type RuleLine, rulesOf } from '../rbac/notation'
import { CLUSTER, concerns, type Permission, type Rule } from '../rbac/rules'
import { hasBefore, type Versions } from '../rbac/versions'
import { ANY_NODE, machineOf } from './identities'
import { type Grant, type Identity, type Index, type Pod, Role } from './things'

function rulesFrom(...lines: string[]): Rule[] {
  return lines.flatMap((line) => rulesOf(parseLine(line) as RuleLine))
}

/** A node also creates pods, but only mirror pods, which name no account, Secret or claim and which no other node runs. */
const OF_EVERY_NODE = rulesFrom(
  'create tokenreviews.authentication.k8s.io',
  'create subjectaccessreviews.authorization.k8s.io,localsubjectaccessreviews.authorization.k8s.io',
  'create,get,list,watch certificatesigningrequests.certificates.k8s.io',
  'get,list,watch services,csidrivers.storage.k8s.io,runtimeclasses.node.k8s.io',
  'get,list,watch clustertrustbundles.certificates.k8s.io',
  'get endpoints',
  'create,update,patch events',
)
/** From 1.32, a node reads only itself and its own pods. */
const OF_OLDER_NODES = rulesFrom('get,list,watch nodes,pods')
const ON_ITSELF = rulesFrom(
  'get,list,watch,update,patch nodes',
  'update,patch nodes/status',
  'get,update,patch,delete csinodes.storage.k8s.io',
)
const ON_ITS_LEASE = rulesFrom('get,update,patch,delete leases.coordination.k8s.io')
const ON_ITS_POD = rulesFrom('get,list,watch,delete pods', 'update,patch pods/status', 'create pods/eviction')
const ON_ACCOUNTS = rulesFrom('get serviceaccounts', 'create serviceaccounts/token')
const ON_SECRETS = rulesFrom('get,list,watch secrets')
const ON_CONFIG_MAPS = rulesFrom('get,list,watch configmaps')
const ON_CLAIMS = rulesFrom('get persistentvolumeclaims', 'update,patch persistentvolumeclaims/status')

function isPlaced({ isDormant, hasListedPods }: Pod): boolean {
  return !isDormant && !hasListedPods
}

function grant(subject: string, scope: string, about: string, rules: readonly Rule[]): Grant {
  const role = new Role(CLUSTER, about, `the Node authorizer for ${about}`)
  role.clauses = rules.map((rule) => ({ ...rule, owner: role.id, isBuiltIn: true }))
  return { subject, role, scope }
}

/** Those that a step may use. */
export function nodeGrants(pods: readonly Pod[], versions: Versions): Grant[] {
  return [
    grant(ANY_NODE, CLUSTER, 'every node', [...OF_EVERY_NODE, ...(hasBefore(versions, 32) ? OF_OLDER_NODES : [])]),
    ...pods
      .filter((pod) => pod.secrets.length > 0 && isPlaced(pod))
      .map(({ id, scope, node, secrets }) =>
        grant(
          node ? `node:${node}` : ANY_NODE,
          scope,
          id,
          ON_SECRETS.map((rule) => ({ ...rule, names: secrets })),
        ),
      ),
  ]
}

/**
 * The nodes that may make a request because its object is theirs. No step comes of those, and a role for each would
 * slow every answer, so they are found only for a question that asks.
 */
export function nodesOwning(
  { nodes, pods }: { readonly nodes: Index<Identity>; readonly pods: Index<Pod> },
  { verb, resource, scope, name }: Permission & { readonly scope: string },
): readonly Identity[] {
  const isIn = (rules: readonly Rule[]): boolean => rules.some((rule) => concerns(rule, verb, resource))
  if (isIn(ON_ITSELF) || (isIn(ON_ITS_LEASE) && scope === 'kube-node-lease'))
    return nodes.all.filter((node) => machineOf(node) === name)
  const isAbout = (pod: Pod): boolean =>
    (isIn(ON_ITS_POD) && pod.resource === 'pods' && pod.name === name) ||
    (isIn(ON_ACCOUNTS) && !pod.isMirror && pod.account === `${scope}/${name}`) ||
    (isIn(ON_CONFIG_MAPS) && pod.configMaps.includes(name)) ||
    (isIn(ON_CLAIMS) && pod.claims.includes(name))
  const machines = new Set(pods.within(scope).flatMap((pod) => (isPlaced(pod) && isAbout(pod) ? [pod.node] : [])))
  return nodes.all.filter((node) => machines.has(undefined) || machines.has(machineOf(node)))
}
