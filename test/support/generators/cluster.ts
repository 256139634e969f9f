import { seeded, times } from './random'

const RBAC = 'apiVersion: rbac.authorization.k8s.io/v1'
const ACCOUNTS_EACH = 10
const BINDINGS_EACH = 20
const HARMLESS = ['view', 'metrics', 'leases', 'config', 'events']

function role(name: string, namespace: string | undefined, group: string, resources: string, verbs: string) {
  return `${RBAC}
kind: ${namespace ? 'Role' : 'ClusterRole'}
metadata:
  name: ${name}${namespace ? `\n  namespace: ${namespace}` : ''}
rules:
- apiGroups: ["${group}"]
  resources: [${resources}]
  verbs: [${verbs}]
`
}

function binding(name: string, namespace: string | undefined, roleName: string, account: string, isLocal = false) {
  const [home, accountName] = account.split('/')
  return `${RBAC}
kind: ${namespace ? 'RoleBinding' : 'ClusterRoleBinding'}
metadata:
  name: ${name}${namespace ? `\n  namespace: ${namespace}` : ''}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ${isLocal ? 'Role' : 'ClusterRole'}
  name: ${roleName}
subjects:
- kind: ServiceAccount
  name: ${accountName}
  namespace: ${home}
`
}

function namespace(name: string, isGuarded: boolean) {
  const labels = isGuarded ? '  labels:\n    pod-security.kubernetes.io/enforce: baseline\n' : ''
  return [
    `apiVersion: v1\nkind: Namespace\nmetadata:\n  name: ${name}\n${labels}`,
    ...times(
      ACCOUNTS_EACH,
      (at) => `apiVersion: v1\nkind: ServiceAccount\nmetadata:\n  name: sa-${at}\n  namespace: ${name}\n`,
    ),
  ]
}

/**
 * Teams with 10 accounts and 20 bindings each. Every team has an admin, an editor and a deployer. The deployer of one
 * in five may also deploy to another team, one team in twenty has no Pod Security, and one in fifty hosts an operator.
 * `dangerous` are the accounts that can become cluster-admin, as the way that the cluster is built tells.
 * `crossing` are the others that get into another team's namespace.
 */
export function generateCluster(namespaces: number, seed: number) {
  const { below, pick } = seeded(seed)
  const teams = times(namespaces, (at) => ({
    name: `team-${at}`,
    isGuarded: at % 20 !== 7,
    hasOperator: at % 50 === 3,
    deploysTo: at % 5 === 0 ? below(namespaces) : undefined,
  }))
  const documents = [
    role('metrics', undefined, '', 'pods, services, endpoints', 'get, list, watch'),
    role('leases', undefined, 'coordination.k8s.io', 'leases', 'get, create, update'),
    role('config', undefined, '', 'configmaps', 'get, list, watch'),
    role('events', undefined, '', 'events', 'create, patch'),
    role('operator', undefined, '', 'secrets', 'get, list, create'),
  ]
  for (const { name, isGuarded, hasOperator, deploysTo } of teams) {
    const bindings = [
      binding('admin', name, 'admin', `${name}/sa-0`),
      binding('edit', name, 'edit', `${name}/sa-1`),
      binding('deploy', name, 'deploy', `${name}/sa-2`, true),
      ...(hasOperator ? [binding(`operator-${name}`, undefined, 'operator', `${name}/sa-3`)] : []),
      ...(deploysTo === undefined ? [] : [binding(name, `team-${deploysTo}`, 'deploy', `${name}/sa-2`, true)]),
    ]
    documents.push(
      ...namespace(name, isGuarded),
      role('deploy', name, 'apps', 'deployments', 'get, create, patch'),
      ...bindings,
      ...times(BINDINGS_EACH - bindings.length, (at) =>
        binding(`b-${at}`, name, pick(HARMLESS), `${name}/sa-${below(ACCOUNTS_EACH)}`),
      ),
    )
  }
  // Whoever may write the Namespace could take its label off, but no role here allows that.
  const leadsOut = (team, passed = new Set()): boolean =>
    !team.isGuarded ||
    team.hasOperator ||
    (team.deploysTo !== undefined && !passed.has(team) && leadsOut(teams[team.deploysTo], passed.add(team)))
  const dangerous = teams.flatMap((team) =>
    times(team.hasOperator ? 4 : leadsOut(team) ? 3 : 0, (at) => `${team.name}/sa-${at}`),
  )
  const crossing = teams.flatMap((team, at) =>
    times((team.deploysTo ?? at) === at || leadsOut(team) ? 0 : 3, (account) => `${team.name}/sa-${account}`),
  )
  return { text: documents.join('---\n'), dangerous, crossing }
}

const POWERS = [
  ['', 'pods', 'create'],
  ['', 'secrets', 'get'],
  ['', 'secrets', 'create'],
  ['', 'serviceaccounts/token', 'create'],
  ['rbac.authorization.k8s.io', 'rolebindings', 'create'],
  ['', 'services', 'get'],
  ['', 'configmaps', 'list'],
]

/** As large, but with roles bound at random, a third of them to another team's account. Most ways cross many namespaces. */
export function generateTangle(namespaces: number, seed: number) {
  const { below, pick } = seeded(seed)
  const account = (team: number) => `team-${team}/sa-${below(ACCOUNTS_EACH)}`
  const teams = times(namespaces, (team) => [
    ...namespace(`team-${team}`, team % 50 !== 7),
    ...times(4, (at) => role(`r-${at}`, `team-${team}`, ...pick(POWERS))),
    ...times(BINDINGS_EACH, (at) => {
      const isLocal = below(3) > 0
      const roleName = isLocal ? `r-${below(4)}` : pick(['view', 'view', 'edit', 'admin'])
      return binding(`b-${at}`, `team-${team}`, roleName, account(below(3) > 0 ? team : below(namespaces)), isLocal)
    }),
  ])
  return [...teams.flat(), binding('boss', undefined, 'cluster-admin', account(0))].join('---\n')
}
