// A listing as `kubectl get -A --show-managed-fields` prints it: most of it is what a server adds to each object.

import { dump } from 'js-yaml'
import { times } from './random'

const RBAC = 'rbac.authorization.k8s.io'
/** Stands for a tenant's number, so that one printed tenant serves for all. */
const NUMBER = 'NNNN'
const TIME = '2026-03-04T05:06:07Z'

function fieldsOf(value) {
  if (Array.isArray(value))
    return Object.fromEntries(value.map((each, at) => [`k:{"name":"${each.name ?? at}"}`, fieldsOf(each)]))
  if (typeof value !== 'object' || !value) return {}
  return { '.': {}, ...Object.fromEntries(Object.entries(value).map(([key, each]) => [`f:${key}`, fieldsOf(each)])) }
}

export function listed(apiVersion: string, kind: string, key: string, { metadata = {}, ...body } = {}) {
  const [name, namespace] = key.split('/').reverse()
  const managedFields = [
    { apiVersion, fieldsType: 'FieldsV1', fieldsV1: fieldsOf(body), manager: 'kubectl', time: TIME },
  ]
  const served = {
    creationTimestamp: TIME,
    managedFields,
    name,
    ...(namespace && { namespace }),
    resourceVersion: '4711',
    uid: `uid-${kind}-${name}`,
  }
  return { apiVersion, kind, metadata: { ...metadata, ...served }, ...body }
}

function podSpec(account: string) {
  const container = {
    env: times(6, (at) => ({ name: `SETTING_${at}`, value: `value-${at}` })),
    image: 'registry.example.test/service:4.5.6',
    name: 'service',
    ports: [{ containerPort: 8443, protocol: 'TCP' }],
    readinessProbe: { httpGet: { path: '/ready', port: 8443, scheme: 'HTTPS' }, periodSeconds: 10 },
    resources: { limits: { memory: '512Mi' }, requests: { cpu: '50m', memory: '128Mi' } },
    volumeMounts: [{ mountPath: '/var/run/secrets/kubernetes.io/serviceaccount', name: 'api', readOnly: true }],
  }
  return {
    containers: [container],
    dnsPolicy: 'ClusterFirst',
    restartPolicy: 'Always',
    serviceAccountName: account,
    tolerations: ['not-ready', 'unreachable'].map((key) => ({
      effect: 'NoExecute',
      key: `node.kubernetes.io/${key}`,
      operator: 'Exists',
    })),
    volumes: [
      { name: 'api', projected: { sources: [{ serviceAccountToken: { expirationSeconds: 3607, path: 'token' } }] } },
    ],
  }
}

const RUNNING = {
  conditions: ['Initialized', 'Ready', 'ContainersReady', 'PodScheduled'].map((type) => ({
    lastProbeTime: null,
    lastTransitionTime: TIME,
    status: 'True',
    type,
  })),
  containerStatuses: [
    {
      containerID: `containerd://${'5e'.repeat(32)}`,
      name: 'service',
      ready: true,
      state: { running: { startedAt: TIME } },
    },
  ],
  phase: 'Running',
  podIP: '10.0.0.9',
}

function bound(kind: string, key: string, role: string, account: string) {
  const [[roleKind, name], [namespace, subject]] = [role.split(' '), account.split('/')]
  return listed(`${RBAC}/v1`, kind, key, {
    roleRef: { apiGroup: RBAC, kind: roleKind, name },
    subjects: [{ kind: 'ServiceAccount', name: subject, namespace }],
  })
}

/** A namespace with a node of its own. */
export function tenant(number: string, pods: number) {
  const [home, node] = [`tenant-${number}`, `worker-${number}`]
  const services = times(4, (at) => `service${at}`)
  const properties = Object.fromEntries(
    times(50, (at) => [
      `field${at}`,
      { description: 'It says how the thing is to be made. '.repeat(4).trim(), type: 'string' },
    ]),
  )
  return [
    listed('v1', 'Namespace', home, { metadata: { labels: { 'pod-security.kubernetes.io/enforce': 'baseline' } } }),
    listed('v1', 'Node', node),
    ...['default', 'release', ...services].map((name) => listed('v1', 'ServiceAccount', `${home}/${name}`)),
    ...services.map((name) =>
      listed('apps/v1', 'Deployment', `${home}/${name}`, { spec: { replicas: 5, template: { spec: podSpec(name) } } }),
    ),
    ...times(pods, (at) =>
      listed('v1', 'Pod', `${home}/${services[at % 4]}-${at}`, {
        spec: { nodeName: node, ...podSpec(services[at % 4]) },
        status: RUNNING,
      }),
    ),
    listed(`${RBAC}/v1`, 'Role', `${home}/viewer`, {
      rules: [{ apiGroups: [''], resources: ['configmaps', 'pods'], verbs: ['get', 'list'] }],
    }),
    bound('RoleBinding', `${home}/viewer`, 'Role viewer', `${home}/service0`),
    bound('RoleBinding', `${home}/release`, 'ClusterRole edit', `${home}/release`),
    listed('v1', 'ConfigMap', `${home}/settings`, {
      data: { 'service.ini': times(300, (at) => `option${at} = ${at}\n`).join('') },
    }),
    {
      ...listed('apiextensions.k8s.io/v1', 'CustomResourceDefinition', `things${number}.example.test`),
      spec: {
        group: 'example.test',
        names: { kind: `Thing${number}`, plural: `things${number}` },
        versions: [{ name: 'v1', schema: { openAPIV3Schema: { properties, type: 'object' } } }],
      },
    },
  ]
}

/** The first tenant has an account that is bound to cluster-admin, which its `release` account can take. */
export const ADMIN = [
  listed('v1', 'ServiceAccount', 'tenant-0000/keeper'),
  bound('ClusterRoleBinding', 'keeper', 'ClusterRole cluster-admin', 'tenant-0000/keeper'),
]
export const DANGEROUS = ['tenant-0000/keeper', 'tenant-0000/release']

const FORMS = {
  yaml: {
    head: 'apiVersion: v1\nitems:\n',
    between: '',
    tail: 'kind: List\n',
    print: (items) => dump(items, { noRefs: true, seqNoIndent: true }),
  },
  json: {
    head: '{\n    "apiVersion": "v1",\n    "items": [\n',
    between: ',\n',
    tail: '\n    ],\n    "kind": "List"\n}\n',
    print: (items) => JSON.stringify(items, null, 4).slice(2, -2).replace(/^/gm, '    '),
  },
}

/** In pieces, since a large one does not fit in a string. */
export function* generateListing(megabytes: number, format: keyof typeof FORMS): Generator<string> {
  const { head, between, tail, print } = FORMS[format]
  const each = print(tenant(NUMBER, 20)) + between
  yield head
  for (let at = 0; at * each.length < megabytes * 2 ** 20; at++)
    yield each.replaceAll(NUMBER, String(at).padStart(NUMBER.length, '0'))
  yield print(ADMIN) + tail
}
