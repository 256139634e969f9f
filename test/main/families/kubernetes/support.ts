import { dump } from 'js-yaml'
import { askedBy, offers } from '../../../../src/main/families/kubernetes/cluster/things'
import { reader } from '../../../../src/main/families/kubernetes/kubernetes-policy'
import { readManifests } from '../../../../src/main/families/kubernetes/manifests/read'
import { Scenarios } from '../../../../src/main/families/kubernetes/questions/scenario'
import { withGaps } from '../../../../src/main/families/with-gaps'
import { answer } from '../../../../src/main/operations/answer'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'

export const RBAC = 'rbac.authorization.k8s.io'

export const openText = (text, name = 'test.yaml') => withGaps(reader.open([{ file: { name }, text }], []))
export const yamlOf = (objects) =>
  objects
    .flat(2)
    .map((object) => dump(object, { noRefs: true }))
    .join('---\n')
export const open = (...objects) => openText(yamlOf(objects))
export const clusterOf = (text, question = {}) =>
  new Scenarios(readManifests([{ name: 'test.yaml', text }])).cluster(question)
export const ask = (policy, question) => answer(policy, question, DEFAULT_OPTIONS)

/** From `verbs resources [names]`, where the resources share one group: `get,list deployments.apps/scale web`. */
export function rule(text) {
  const [verbs, resources, names] = text.split(' ').map((list) => list.split(','))
  return {
    apiGroups: [/\.([^/]+)/.exec(resources[0])?.[1].replace(/^rbac$/, RBAC) ?? ''],
    resources: resources.map((each) => each.replace(/\.[^/]+/, '')),
    verbs,
    ...(names && { resourceNames: names }),
  }
}

/** `key` is `NAMESPACE/NAME`, or a name alone. */
export function object(apiVersion, kind, key, { metadata = {}, ...rest } = {}) {
  const [name, namespace] = key.split('/').reverse()
  return { apiVersion, kind, metadata: { name, ...(namespace && { namespace }), ...metadata }, ...rest }
}

export function role(key, rules, more = {}) {
  const written = rules.map((each) => (typeof each === 'string' ? rule(each) : each))
  return object(`${RBAC}/v1`, key.includes('/') ? 'Role' : 'ClusterRole', key, { rules: written, ...more })
}

function subject(text) {
  const [, kind, name] = /^(user|group):(.*)/.exec(text) ?? []
  if (kind) return { kind: kind === 'user' ? 'User' : 'Group', name }
  return { kind: 'ServiceAccount', namespace: text.split('/')[0], name: text.split('/')[1] }
}

export function binding(key, roleKey, subjects, more = {}) {
  return object(`${RBAC}/v1`, key.includes('/') ? 'RoleBinding' : 'ClusterRoleBinding', key, {
    roleRef: { apiGroup: RBAC, kind: roleKey.includes('/') ? 'Role' : 'ClusterRole', name: roleKey.split('/').at(-1) },
    subjects: subjects.map(subject),
    ...more,
  })
}

/** A role and its binding, both called `key`. */
export const grant = (key, who, ...rules) => [role(key, rules), binding(key, key, [who])]
export const account = (key, more = {}) => object('v1', 'ServiceAccount', key, more)
export const guarded = (name) =>
  object('v1', 'Namespace', name, { metadata: { labels: { 'pod-security.kubernetes.io/enforce': 'baseline' } } })
export const pod = (key, serviceAccountName, spec = {}) =>
  object('v1', 'Pod', key, { spec: { serviceAccountName, containers: [{ name: 'c' }], ...spec } })
export const workload = (kind, key, serviceAccountName) =>
  object(kind === 'Job' ? 'batch/v1' : 'apps/v1', kind, key, { spec: { template: { spec: { serviceAccountName } } } })
export const token = (key, of, more = {}) =>
  object('v1', 'Secret', key, {
    type: 'kubernetes.io/service-account-token',
    metadata: { annotations: { 'kubernetes.io/service-account.name': of } },
    ...more,
  })
export const ADMIN_ROLE = role('cluster-admin', ['* *.*', { nonResourceURLs: ['*'], verbs: ['*'] }])
const AGGREGATOR = 'system:controller:clusterrole-aggregation-controller'
/** With the marks of a whole listing, so that no defaults are added. */
export const CLUSTER_ADMIN = {
  ...{ apiVersion: 'v1', kind: 'List' },
  items: [ADMIN_ROLE, role(AGGREGATOR, []), binding(AGGREGATOR, AGGREGATOR, [])],
}

/** The default permissions and bindings that only one of two clusters has. */
export function differences(real, ours) {
  // Add-ons aggregate rules of their own into admin, edit and view.
  for (const each of [...real.roles.all, ...ours.roles.all])
    each.clauses = each.clauses.filter(({ isBuiltIn }) => isBuiltIn)
  const bound = ({ bindings }) =>
    bindings.all
      .filter(({ isBuiltIn }) => isBuiltIn)
      .flatMap(({ role, scope, subjects }) => subjects.map(({ id }) => `${id} ${role.id} ${scope}`))
  const beyond = (some, others) => [
    ...some.roles.all.flatMap((each) =>
      askedBy(each)
        .filter((asked) => !others.roles.find(each.id) || !offers(others.roles.get(each.id), asked))
        .map((asked) => `${each.id}: ${Object.values(asked)}`),
    ),
    ...bound(some).filter((each) => !bound(others).includes(each)),
  ]
  return { missing: beyond(real, ours), extra: beyond(ours, real) }
}

/** `id` has six letters or digits. */
export const bootstrapToken = (id, more = {}) =>
  object('v1', 'Secret', `kube-system/bootstrap-token-${id}`, {
    type: 'bootstrap.kubernetes.io/token',
    stringData: { 'token-id': id, 'token-secret': 's'.repeat(16), 'usage-bootstrap-authentication': 'true', ...more },
  })
