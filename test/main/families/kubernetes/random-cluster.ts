import { seeded, times } from '../../../support/generators/random'
import { account, binding, CLUSTER_ADMIN, guarded, object, pod, role, token, workload } from './support'

const ACCOUNTS = ['a/x', 'a/y', 'b/z']
const BUILT_IN = ['default', 'kube-system', 'kube-public', 'kube-node-lease']
const SUBJECTS = [...ACCOUNTS, ...ACCOUNTS, 'user:ann', 'group:devs', 'group:system:serviceaccounts:a']
const BECOMING = [
  'create serviceaccounts/token',
  'create serviceaccounts/token y',
  'create serviceaccounts/token y,z',
  'impersonate serviceaccounts y',
  'impersonate serviceaccounts z',
  'impersonate users',
  'impersonate users ann',
  'impersonate groups devs',
  'impersonate groups',
  'create secrets',
  'list secrets',
  'get secrets t',
  'update,delete secrets',
  'create pods',
  'create jobs.batch',
  'patch deployments.apps web',
  'patch pods',
  'get pods/exec p',
  'create */exec',
  'create pods/*',
  'update pods/ephemeralcontainers',
  'get nodes/proxy',
  'patch namespaces',
  'create,get certificatesigningrequests.certificates.k8s.io',
  'update certificatesigningrequests.certificates.k8s.io/approval',
  'approve signers.certificates.k8s.io',
  'get configmaps',
]
const SIDE_DOORS = [
  'create pods/exec',
  'update pods/ephemeralcontainers',
  'delete secrets',
  'patch deployments.apps/scale',
  'create statefulsets.apps,controllerrevisions.apps',
  'update statefulsets.apps/status',
  'patch apiservices.apiregistration.k8s.io',
  'create services',
]
const PAIRED = BECOMING.filter((text) => /impersonate|certificates/.test(text))
const GRANTING = ['roles.rbac', 'clusterroles.rbac'].flatMap((roles) => [
  ...['bind', 'escalate', 'update'].flatMap((verb) => [
    `${verb} ${roles}`,
    `${verb} ${roles} r0`,
    `${verb} ${roles} r1,r2`,
  ]),
  ...['create', 'create,delete'].map((verbs) => `${verbs} ${roles}`),
  ...['create', 'create', 'update'].map((verb) => `${verb} ${roles.replace('roles', 'rolebindings')}`),
  `patch ${roles.replace('roles', 'rolebindings')} b1`,
])

const mounting = (path) => ({
  volumes: [{ name: 'v', hostPath: { path } }],
  containers: [{ name: 'c', volumeMounts: [{ name: 'v', readOnly: true }] }],
})

/** A small cluster with no defaults, and a question about it. Every other one is mostly about writing roles and bindings. */
export function randomCluster(seed) {
  const { below, pick } = seeded(seed)
  const isPooling = seed % 2 === 1
  const hasSideDoors = seed % 4 === 2
  const becoming = hasSideDoors ? SIDE_DOORS : BECOMING
  const subjects = hasSideDoors ? ['a/x', 'a/x', 'a/y', 'user:system:anonymous'] : SUBJECTS
  // Halves meet more often where all are about one kind of role.
  const home = pick(['', '', 'a/'])
  const granting = GRANTING.filter((text) => below(8) === 0 || text.includes('cluster') === (home === ''))
  const someRule = () => pick(isPooling ? (below(5) > 0 ? granting : PAIRED) : below(4) > 0 ? becoming : GRANTING)
  const keys = times(4, (at) => `${isPooling && below(4) > 0 ? home : pick(['', '', 'a/', 'b/'])}r${at}`)
  const roles = keys.slice(below(6) === 0 ? 1 : 0).map((key) => {
    const kind = key.includes('/') ? 2 : below(8)
    if (kind === 0)
      return role(key, [], { aggregationRule: { clusterRoleSelectors: [{ matchLabels: { into: 'all' } }] } })
    return role(
      key,
      times(1 + below(isPooling ? 2 : 3), someRule),
      kind === 1 ? { metadata: { labels: { into: 'all' } } } : {},
    )
  })
  const bindings = times(5, (at) => {
    const key = keys[at] ?? pick([...keys, ...(isPooling ? [] : ['cluster-admin'])])
    const scope = key.includes('/') ? key.slice(0, 2) : isPooling && below(4) > 0 ? '' : pick(['', '', 'a/', 'b/'])
    return binding(`${scope}b${at}`, key, [['a/x', ...(isPooling ? ['a/y'] : [])][at] ?? pick(subjects)])
  })
  const web = workload('Deployment', 'b/web', 'z')
  const namespaces = ['a', 'b', ...BUILT_IN]
  const objects = [
    CLUSTER_ADMIN,
    ...namespaces.map((name) =>
      name.length === 1 && below(5) === 0 ? object('v1', 'Namespace', name) : guarded(name),
    ),
    ...[...ACCOUNTS, ...namespaces.map((name) => `${name}/default`)].map((key) => account(key)),
    ...roles,
    ...bindings,
    // These keep the names known, and let some clusters start with two identities to pool.
    role('names', ['get configmaps']),
    binding('b/names', 'names', ['user:ann', 'group:devs', 'group:system:serviceaccounts:a']),
    ...(isPooling || below(2)
      ? [role('a/step', ['create serviceaccounts/token y']), binding('a/step', 'a/step', ['a/x'])]
      : []),
    pod(
      'a/p',
      'y',
      pick([{}, {}, { automountServiceAccountToken: false }, mounting(hasSideDoors ? '/etc/localtime' : '/')]),
    ),
    ...(below(2) ? [{ ...web, spec: { ...web.spec, replicas: hasSideDoors ? 0 : 1 } }] : []),
    ...(below(2) ? [token('b/t', 'z')] : []),
  ]
  const target = pick([
    { reach: 'cluster-admin' },
    { reach: 'cluster-admin' },
    { reach: 'b/z' },
    { access: 'delete:services:a' },
    { access: 'list:secrets:b' },
  ])
  return { objects, question: { from: 'a/x', ...target } }
}
