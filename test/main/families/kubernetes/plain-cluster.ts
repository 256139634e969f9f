// The moves once more, written from Kubernetes' behaviour with no code of the product's. A state has whole roles and
// bindings, so rewriting a role really loses its old rules. It knows the kinds that `random-cluster.ts` makes.

const RBAC = 'rbac.authorization.k8s.io'
const CSR = 'certificates.k8s.io'
const ANONYMOUS = 'user:system:anonymous'
const ALL = [
  { verbs: ['*'], apiGroups: ['*'], resources: ['*'] },
  { verbs: ['*'], nonResourceURLs: ['*'] },
]
const CONTROLLERS = [
  ['', 'pods'],
  ['', 'replicationcontrollers'],
  ['batch', 'jobs'],
  ['batch', 'cronjobs'],
  ...['deployments', 'daemonsets', 'statefulsets', 'replicasets'].map((each) => ['apps', each]),
]

const lists = (words, word) => (words ?? []).some((each) => each === '*' || each === word)
const keyOf = ({ namespace = '', name }) => `${namespace}/${name}`
const subjectOf = ({ kind, name, namespace }) =>
  kind === 'ServiceAccount' ? `${namespace}/${name}` : `${kind.toLowerCase()}:${name}`

function matches(rule, verb, group, resource, name) {
  if (group === 'url') return lists(rule.verbs, verb) && lists(rule.nonResourceURLs, resource)
  const isResource =
    lists(rule.resources, resource) ||
    (resource.includes('/') && rule.resources?.includes(`*/${resource.split('/')[1]}`))
  return (
    lists(rule.verbs, verb) &&
    lists(rule.apiGroups, group) &&
    isResource &&
    (!rule.resourceNames || rule.resourceNames.includes(name))
  )
}

export function plainCluster(objects) {
  const of = (...kinds) =>
    objects.flatMap((each) => each.items?.slice(0, 1) ?? each).filter(({ kind }) => kinds.includes(kind))
  const accounts = of('ServiceAccount').map(({ metadata }) => keyOf(metadata))
  const namespaces = of('Namespace').map(({ metadata }) => metadata.name)
  const written = of('RoleBinding', 'ClusterRoleBinding').map(({ metadata, roleRef, subjects }) => ({
    ...{ name: metadata.name, namespace: metadata.namespace ?? '', subjects: subjects.map(subjectOf) },
    role: keyOf({ namespace: roleRef.kind === 'Role' ? metadata.namespace : '', name: roleRef.name }),
  }))
  const people = ['user:ann', 'user:stranger', ANONYMOUS]
  const groups = ['group:devs', 'group:system:masters', 'group:system:serviceaccounts:a']
  const aggregating = of('ClusterRole')
    .filter(({ aggregationRule }) => aggregationRule)
    .map(({ metadata }) => keyOf(metadata))
  const labelled = of('ClusterRole')
    .filter(({ metadata }) => metadata.labels)
    .map(({ metadata }) => keyOf(metadata))

  /** An identity is its subjects, joined by `+`. A fact is `kind argument`. */
  const startOf = (from) => ({
    facts: new Set([`acts ${from}`, `credential ${from}`, ...labelled.map((key) => `labelled ${key}`)]),
    roles: Object.fromEntries(of('Role', 'ClusterRole').map(({ metadata, rules }) => [keyOf(metadata), rules])),
    aggregating,
  })
  const each = (state, kind) =>
    [...state.facts].filter((fact) => fact.startsWith(`${kind} `)).map((fact) => fact.slice(kind.length + 1))
  const rulesOf = (state, key) =>
    state.aggregating.includes(key)
      ? each(state, 'labelled').flatMap((other) =>
          state.aggregating.includes(other) ? [] : (state.roles[other] ?? []),
        )
      : state.roles[key]

  function rightsOf(state, identity) {
    const subjects = identity
      .split('+')
      .flatMap((one) => [
        one,
        one === ANONYMOUS ? 'group:system:unauthenticated' : 'group:system:authenticated',
        ...(one.includes('/') ? [`group:system:serviceaccounts:${one.split('/')[0]}`] : []),
      ])
    const bindings = [
      ...written.filter((binding) => binding.subjects.some((subject) => subjects.includes(subject))),
      ...each(state, 'bound').map((text) => ({ role: text.split(' ')[0], namespace: text.split(' ')[1] })),
    ]
    const known = new Map()
    const held = (namespace) => {
      if (subjects.includes('group:system:masters')) return ALL
      if (!known.has(namespace))
        known.set(namespace, [
          ...new Set(
            bindings
              .filter((binding) => ['', namespace].includes(binding.namespace))
              .flatMap(({ role }) => rulesOf(state, role) ?? []),
          ),
        ])
      return known.get(namespace)
    }
    const can = (verbs, group, resource, namespace, name?) =>
      verbs.split(',').some((verb) => held(namespace).some((rule) => matches(rule, verb, group, resource, name)))
    const covers = (rules, namespace) =>
      rules.every((rule) =>
        rule.verbs.every((verb) =>
          rule.nonResourceURLs
            ? rule.nonResourceURLs.every((url) => can(verb, 'url', url, namespace))
            : rule.apiGroups.every((group) =>
                rule.resources.every((resource) =>
                  (rule.resourceNames ?? [undefined]).every((name) => can(verb, group, resource, namespace, name)),
                ),
              ),
        ),
      )
    return { identity, held, can, covers }
  }

  /** Steps that take nothing away, each as the facts that it adds. */
  function* gains(state) {
    const team = each(state, 'acts').map((identity) => rightsOf(state, identity))
    const anyone = (...request) => team.some(({ can }) => can(...(request as Parameters<typeof can>)))
    const login = (identity) => [`acts ${identity}`, `credential ${identity}`]
    const enter = ({ metadata, spec }) => [
      ...(spec.automountServiceAccountToken === false ? [] : login(`${metadata.namespace}/${spec.serviceAccountName}`)),
      ...(spec.volumes?.[0]?.hostPath?.path === '/' ? ['onHost now'] : []),
    ]
    const isOpen = (namespace) =>
      state.facts.has(`relaxed ${namespace}`) ||
      !of('Namespace').find(({ metadata }) => metadata.name === namespace).metadata.labels
    if (state.facts.has('onHost now') || [...each(state, 'runs'), ...each(state, 'debugs')].some(isOpen))
      yield login('group:system:masters')

    if (written.some(({ subjects }) => subjects.includes(ANONYMOUS))) yield login(ANONYMOUS)

    for (const { identity, can, covers } of team) {
      for (const account of accounts) {
        const [namespace, name] = account.split('/')
        if (can('create', '', 'serviceaccounts/token', namespace, name)) yield login(account)
        const secrets = of('Secret').filter(({ metadata }) => metadata.namespace === namespace)
        const reads = (secret) =>
          anyone('get,list,watch,patch,delete', '', 'secrets', namespace, secret) ||
          state.facts.has(`debugs ${namespace}`)
        if (can('create', '', 'secrets', namespace) && reads('fresh')) yield login(account)
        for (const { metadata } of secrets) {
          const remakes =
            can('create', '', 'secrets', namespace) && anyone('delete', '', 'secrets', namespace, metadata.name)
          const isIts = metadata.annotations['kubernetes.io/service-account.name'] === name
          if (
            reads(metadata.name) &&
            (isIts || remakes || can('update,patch', '', 'secrets', namespace, metadata.name))
          )
            yield login(account)
        }
        const edits = of('Deployment').some(
          ({ metadata }) =>
            metadata.namespace === namespace && can('update,patch', 'apps', 'deployments', namespace, metadata.name),
        )
        const hooks = can('create', 'admissionregistration.k8s.io', 'mutatingwebhookconfigurations', '')
        const forges = namespaces.some(
          (home) =>
            can('create', 'apps', 'controllerrevisions', home) &&
            anyone('create', 'apps', 'statefulsets', home) &&
            anyone('update,patch', 'apps', 'statefulsets/status', home, 'fresh'),
        )
        const redirects =
          can('update,patch', 'apiregistration.k8s.io', 'apiservices', '', 'v1.apps') &&
          namespaces.some((home) => anyone('create', '', 'services', home))
        if (
          edits ||
          hooks ||
          forges ||
          redirects ||
          CONTROLLERS.some(([group, resource]) => can('create', group, resource, namespace))
        )
          yield [...login(account), `runs ${namespace}`]
      }
      for (const each of of('Pod', 'Deployment')) {
        const pod = { metadata: each.metadata, spec: each.spec.template?.spec ?? each.spec }
        const { namespace, name } = pod.metadata
        if (each.spec.replicas === 0 && !state.facts.has(`scaled ${name}`)) {
          if (can('update,patch', 'apps', 'deployments/scale', namespace, name)) yield [`scaled ${name}`]
          continue
        }
        const may = (verbs, resource) =>
          can(verbs, '', resource, namespace, each.kind === 'Pod' ? name : `${name}-x7k2`)
        if (
          may('create,get', 'pods/exec') ||
          may('update,patch', 'pods') ||
          can('get,create', '', 'nodes/proxy', '', 'node')
        )
          yield enter(pod)
        if (may('update,patch', 'pods/ephemeralcontainers')) yield [...enter(pod), `debugs ${namespace}`]
      }
      if (state.facts.has(`credential ${identity}`)) {
        const users = [
          ...people.filter((user) => can('impersonate', '', 'users', '', user.slice(5))),
          ...accounts.filter((account) =>
            can('impersonate', '', 'serviceaccounts', ...(account.split('/') as [string, string])),
          ),
        ]
        const named = groups.filter((group) => can('impersonate', '', 'groups', '', group.slice(6)))
        for (const user of users) yield [`acts ${[user, ...named].join('+')}`]
      }
      const isApproved = team.some(
        (approver) =>
          approver.can('update,patch', CSR, 'certificatesigningrequests/approval', '', 'fresh') &&
          approver.can('approve', CSR, 'signers', '', 'kubernetes.io/kube-apiserver-client'),
      )
      if (isApproved && can('create', CSR, 'certificatesigningrequests', '')) {
        for (const user of [...people, ...accounts])
          yield login([user, ...groups.filter((group) => !group.endsWith('masters'))].join('+'))
      }
      for (const namespace of ['', ...namespaces]) {
        if (namespace && can('update,patch', '', 'namespaces', namespace, namespace)) yield [`relaxed ${namespace}`]
        const resource = namespace ? 'rolebindings' : 'clusterrolebindings'
        for (const role of roleKeys.filter((key) => ['', namespace].includes(key.split('/')[0]))) {
          const edits = written.some(
            (binding) =>
              binding.role === role &&
              binding.namespace === namespace &&
              can('update,patch', RBAC, resource, namespace, binding.name),
          )
          if (!edits && !can('create', RBAC, resource, namespace)) continue
          const [home, name] = role.split('/')
          const rules = rulesOf(state, role)
          if (
            can('bind', RBAC, home ? 'roles' : 'clusterroles', namespace, name) ||
            (rules && covers(rules, namespace))
          )
            yield [`bound ${role} ${namespace}`]
        }
      }
    }
  }

  const roleKeys = [
    ...new Set([
      ...Object.keys(startOf('').roles),
      ...written.map(({ role }) => role),
      '/new',
      '/newer',
      'a/new',
      'b/new',
    ]),
  ]

  /** Steps that write a role, each as the next state. */
  function* rewrites(state) {
    const team = each(state, 'acts').map((identity) => rightsOf(state, identity))
    for (const { can, covers, held } of team) {
      // A second new ClusterRole is only of use where the first takes it in.
      for (const key of roleKeys.filter((each) => each !== '/newer' || state.aggregating.includes('/new'))) {
        const [namespace, name] = key.split('/')
        const may = (verbs, named = true) =>
          can(verbs, RBAC, namespace ? 'roles' : 'clusterroles', namespace, named ? name : undefined)
        const isFree =
          !state.roles[key] ||
          team.some((other) => other.can('delete', RBAC, namespace ? 'roles' : 'clusterroles', namespace, name))
        const puts =
          may('update,patch') &&
          (state.roles[key] ? !state.aggregating.includes(key) || may('escalate') : may('create'))
        const [posts, remakes] = [isFree && may('create', false), isFree && may('create') && may('update,patch')]
        if (!puts && !posts && !remakes) continue
        const escalates = ((puts || remakes) && may('escalate')) || (posts && may('escalate', false))
        for (const rules of [[], held(namespace), ALL].filter((wanted) => escalates || covers(wanted, namespace))) {
          const facts = new Set([...state.facts, ...(namespace ? [] : [`labelled ${key}`])])
          yield {
            facts,
            roles: { ...state.roles, [key]: rules },
            aggregating: state.aggregating.filter((other) => other !== key),
          }
        }
        if (!namespace && escalates)
          yield {
            ...state,
            roles: { ...state.roles, [key]: [] },
            aggregating: [...new Set([...state.aggregating, key])].sort(),
          }
      }
    }
  }

  function meets(state, { reach, access }) {
    return each(state, 'acts').some((identity) => {
      const { can, covers } = rightsOf(state, identity)
      if (reach) return reach === 'cluster-admin' ? covers(ALL, '') : identity.split('+').includes(reach)
      const [verb, resource, namespace = ''] = access.split(':')
      return can(verb, '', resource, namespace)
    })
  }

  const adding = (state, facts) => ({ ...state, facts: new Set([...state.facts, ...facts]) })
  const stateKey = ({ facts, roles, aggregating: keys }) =>
    JSON.stringify([
      [...facts].sort(),
      roleKeys.map((key) => roles[key] && [...new Set(roles[key].map((rule) => JSON.stringify(rule)))].sort()),
      keys,
    ])

  function saturated(state, question) {
    const next = meets(state, question) ? state : adding(state, [...gains(state)].flat())
    return next.facts.size === state.facts.size ? state : saturated(next, question)
  }

  /** The least depth at which the goal is met: `Infinity` if never, and nothing if there are too many states. */
  function breadthFirst(start, question, successors, { depths = Infinity, states = 150 } = {}) {
    const seen = new Set([stateKey(start)])
    const queue = [{ state: start, depth: 0 }]
    if (meets(start, question)) return 0
    for (const { state, depth } of queue) {
      if (depth >= depths) break
      for (const next of successors(state)) {
        if (seen.has(stateKey(next))) continue
        if (meets(next, question)) return depth + 1
        if (seen.add(stateKey(next)).size > states) return undefined
        queue.push({ state: next, depth: depth + 1 })
      }
    }
    return Infinity
  }

  return {
    /** Steps that take nothing away are taken at once, so that only the writing of roles branches. */
    verdict(question) {
      const depth = breadthFirst(saturated(startOf(question.from), question), question, function* (state) {
        for (const next of rewrites(state)) yield saturated(next, question)
      })
      return depth === undefined ? undefined : depth === Infinity ? 'safe' : 'unsafe'
    },
    leastSteps: (question, depths) =>
      breadthFirst(
        startOf(question.from),
        question,
        (state) => [...[...gains(state)].map((facts) => adding(state, facts)), ...rewrites(state)],
        { depths },
      ),
  }
}
