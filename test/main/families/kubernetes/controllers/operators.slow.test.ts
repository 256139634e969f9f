import { describe, expect, it } from 'vitest'
import { grant, object, token } from '../support'
import { admin, configMap, DEV, deployment, gapsOn, LIVE, namespace, outcome } from './support'

const ROBOT = { reach: 'shop/robot' }
const secretsOf = (name) => ({ access: `get:secrets:${name}` })
const operator = (image, rules, args = [], more = {}) => [
  ...['ops', 'shop', 'bank'].map((name) => namespace(name)),
  ...['shop', 'bank'].map((name) => grant(`${name}/robot`, `${name}/robot`, 'get services')),
  deployment('ops/operator', 'operator', image, args, more),
  grant('operator', 'ops/operator', ...rules),
]
const writer = (resource, where = 'shop/') => grant(`${where}${resource.replace('/', '-')}`, DEV, `create ${resource}`)

describe.each([
  [
    'Argo Workflows',
    'quay.io/argoproj/workflow-controller:v3.6.0',
    'pods',
    'workflows.argoproj.io',
    '--namespaced',
    'argoWorkflowRun',
  ],
  [
    'Tekton',
    'ghcr.io/tektoncd/pipeline/controller-10a3e3:v1.0.0',
    'pods',
    'pipelineruns.tekton.dev',
    '-namespace=bank',
    'tektonRun',
  ],
  [
    'The Prometheus Operator',
    'quay.io/prometheus-operator/prometheus-operator:v0.80.0',
    'statefulsets.apps',
    'alertmanagers.monitoring.coreos.com',
    '--deny-namespaces=x,shop',
    'prometheusRunServer',
  ],
])('%s', (_, image, made, resource, limit, step) => {
  const objects = [...operator(image, [`create ${made}`]), writer(resource)]

  it('runs a pod as any account of the writer’s namespace, and of no other', () => {
    expect(outcome(objects, ROBOT)).toBe(step)
    expect(outcome(objects, { reach: 'bank/robot' })).toBe('safe')
  })

  it('leads to a node only where Pod Security allows', () => {
    expect(outcome(objects)).toBe('safe')
    expect(outcome([...objects, writer(resource, 'open/')])).toBe(`${step} escape`)
  })

  it('does nothing where it does not watch, or may make no pod', () => {
    expect(outcome([...operator(image, [`create ${made}`], [limit]), writer(resource)], ROBOT)).toBe('safe')
    expect(outcome([...operator(image, ['get services']), writer(resource)], ROBOT)).toBe('safe')
  })
})

describe('templates that others run', () => {
  it('keep a Workflow from choosing its account, where they are required', () => {
    const strict = [
      ...operator('argoproj/workflow-controller', ['create pods']),
      configMap('ops/workflow-controller-configmap', { workflowRestrictions: 'templateReferencing: Strict' }),
      writer('workflows.argoproj.io'),
    ]
    expect(outcome(strict, ROBOT)).toBe('safe')
    expect(outcome([...strict, writer('workflowtemplates.argoproj.io')], ROBOT)).toBe('argoWorkflowEditTemplate')
    const template = object('argoproj.io/v1alpha1', 'WorkflowTemplate', 'shop/build')
    expect(gapsOn([...strict, template], 'workflows.argoproj.io', 'shop')).toEqual(['argo-workflows:templates'])
  })

  it('give their writer the account of the next run', () => {
    expect(
      outcome([...operator('tekton-pipelines-controller', ['create pods']), writer('tasks.tekton.dev')], ROBOT),
    ).toBe('tektonEditDefinition')
  })
})

describe('a ServiceMonitor', () => {
  const MONITORS = 'servicemonitors.monitoring.coreos.com'
  const base = [...operator('prometheus-operator', ['get secrets']), writer(MONITORS)]
  const server = (spec) =>
    object('monitoring.coreos.com/v1', 'Prometheus', 'ops/main', {
      spec: { serviceAccountName: 'server', serviceMonitorSelector: {}, ...spec },
    })

  it.each([
    [{ serviceMonitorNamespaceSelector: {} }, 'prometheusSendToken'],
    [
      { serviceMonitorNamespaceSelector: { matchLabels: { 'kubernetes.io/metadata.name': 'shop' } } },
      'prometheusSendToken',
    ],
    [{ serviceMonitorNamespaceSelector: { matchLabels: { monitored: 'yes' } } }, 'safe'],
    [{ serviceMonitorNamespaceSelector: {}, arbitraryFSAccessThroughSMs: { deny: true } }, 'safe'],
    [{}, 'safe'],
  ])('takes the token of a Prometheus with %j: %s', (spec, expected) => {
    expect(outcome([...base, server(spec)], { reach: 'ops/server' })).toBe(expected)
  })

  it('sends out the Secrets of its own namespace, and is a gap where no Prometheus is listed', () => {
    expect(outcome([...base, server({ serviceMonitorNamespaceSelector: {} })], secretsOf('shop'))).toBe(
      'prometheusReadSecrets',
    )
    expect(gapsOn(base, MONITORS, 'shop')).toEqual(['prometheus-operator:servers'])
  })

  it('has a server whose pod can be entered', () => {
    expect(outcome([...base, server({}), writer('pods/exec', 'ops/')], { reach: 'ops/server' })).toBe('exec')
  })
})

describe('KubeVirt', () => {
  const MACHINES = 'virtualmachines.kubevirt.io'
  const base = operator('quay.io/kubevirt/virt-controller:v1.5.0', ['create pods'])
  const gates = (...featureGates) =>
    object('kubevirt.io/v1', 'KubeVirt', 'ops/kubevirt', {
      spec: { configuration: { developerConfiguration: { featureGates } } },
    })

  it('gives a machine the accounts and Secrets of its namespace', () => {
    expect(outcome([...base, gates(), writer(MACHINES)], ROBOT)).toBe('kubeVirtMountAccount')
    expect(outcome([...base, gates(), writer(MACHINES)], secretsOf('shop'))).toBe('kubeVirtMountSecrets')
  })

  it('leads to a node only with HostDisk', () => {
    expect(outcome([...base, gates('Snapshot'), writer(MACHINES, 'open/')])).toBe('safe')
    expect(outcome([...base, gates('HostDisk'), writer(MACHINES, 'open/')])).toBe('kubeVirtMountHostDisk escape')
    expect(gapsOn([...base, writer(MACHINES, 'open/')], MACHINES, 'open')).toEqual(['kubevirt:feature-gates'])
  })
})

describe('cert-manager', () => {
  const IMAGE = 'quay.io/jetstack/cert-manager-controller:v1.17.0'
  const env = [{ name: 'POD_NAMESPACE', valueFrom: { fieldRef: { fieldPath: 'metadata.namespace' } } }]
  const base = operator(IMAGE, ['list secrets'], ['--cluster-resource-namespace=$(POD_NAMESPACE)'], { env })
  const issuer = writer('issuers.cert-manager.io')

  it('sends out the Secrets of an Issuer’s namespace, tokens included', () => {
    expect(outcome([...base, issuer, token('shop/key', 'robot')], ROBOT)).toBe('certManagerReadSecrets readToken')
    expect(outcome([...base, issuer], secretsOf('bank'))).toBe('safe')
    expect(outcome([...base, writer('certificates.cert-manager.io')], secretsOf('shop'))).toBe('safe')
  })

  it('takes a ClusterIssuer’s from the namespace that its flag names', () => {
    const clusterIssuer = writer('clusterissuers.cert-manager.io', '')
    expect(outcome([...base, clusterIssuer], secretsOf('ops'))).toBe('certManagerReadSecrets')
    expect(outcome([...base, clusterIssuer], secretsOf('kube-system'))).toBe('safe')
    expect(outcome([...operator(IMAGE, ['list secrets']), clusterIssuer], secretsOf('kube-system'))).toBe(
      'certManagerReadSecrets',
    )
  })

  it('sends a token only where it may request one', () => {
    expect(outcome([...base, issuer], ROBOT)).toBe('safe')
    expect(
      outcome([...base, issuer, grant('shop/vault', 'ops/operator', 'create serviceaccounts/token robot')], ROBOT),
    ).toBe('certManagerSendToken')
  })

  it('lets a Challenge use the Secrets of an ACME ClusterIssuer', () => {
    const CHALLENGES = 'challenges.acme.cert-manager.io'
    const listed = (spec) => [
      ...base,
      writer(CHALLENGES),
      object('cert-manager.io/v1', 'ClusterIssuer', 'main', { spec }),
    ]
    expect(outcome(listed({ acme: {} }), secretsOf('ops'))).toBe('certManagerReadSecrets')
    expect(outcome(listed({ selfSigned: {} }), secretsOf('ops'))).toBe('safe')
    expect(gapsOn([...base, LIVE], CHALLENGES, 'shop')).toEqual(['cert-manager:cluster-issuers'])
  })
})

describe('External Secrets', () => {
  const IMAGE = 'ghcr.io/external-secrets/external-secrets:v0.18.0'
  const base = operator(IMAGE, ['get,create secrets', 'create serviceaccounts/token'])

  it('keeps a SecretStore to its namespace, and a ClusterSecretStore to none', () => {
    const store = writer('secretstores.external-secrets.io')
    expect(outcome([...base, store], ROBOT)).toBe('externalSecretsSendToken')
    expect(outcome([...base, store], { reach: 'bank/robot' })).toBe('safe')
    expect(outcome([...operator(IMAGE, ['get secrets']), store], ROBOT)).toBe('safe')
    expect(
      outcome(
        [...operator(IMAGE, ['get secrets']), writer('clustersecretstores.external-secrets.io', '')],
        secretsOf('bank'),
      ),
    ).toBe('externalSecretsRead')
  })

  it('writes Secrets for an ExternalSecret', () => {
    expect(outcome([...base, writer('externalsecrets.external-secrets.io')], { access: 'create:secrets:shop' })).toBe(
      'externalSecretsWrite',
    )
  })

  it.each([
    [[], 'operator', 'externalSecretsCopy'],
    [[{ namespaceRegexes: ['^sh'] }], 'operator', 'externalSecretsCopy'],
    [[{ namespaces: ['ops'] }], 'operator', 'safe'],
    [[], 'weak', 'safe'],
  ])('copies through a store with the conditions %j that logs in as %s: %s', (conditions, name, expected) => {
    const kubernetes = { remoteNamespace: 'bank', auth: { serviceAccount: { name, namespace: 'ops' } } }
    const store = object('external-secrets.io/v1', 'ClusterSecretStore', 'bank', {
      spec: { conditions, provider: { kubernetes } },
    })
    const tenant = grant('shop/tenant', DEV, 'create externalsecrets.external-secrets.io', 'get secrets')
    expect(outcome([...base, store, tenant], secretsOf('bank'))).toBe(expected)
  })
})

describe('Kyverno', () => {
  const kyverno = (tag = 'v1.18.1') => [
    ...operator(`ghcr.io/kyverno/kyverno:${tag}`, ['get services']),
    deployment('ops/background', 'background', `ghcr.io/kyverno/background-controller:${tag}`),
    grant('background', 'ops/background', 'create configmaps'),
  ]
  const policy = writer('policies.kyverno.io')

  it('keeps a Policy within its namespace and its controllers’ rights', () => {
    expect(outcome([...kyverno(), policy], { access: 'create:configmaps:shop' })).toBe('kyvernoApplyWithin')
    expect(outcome([...kyverno(), policy], ROBOT)).toBe('kyvernoMutatePod')
    expect(outcome([...kyverno(), policy], { access: 'create:configmaps:bank' })).toBe('safe')
    expect(outcome([...kyverno(), policy], { access: 'create:services:shop' })).toBe('safe')
  })

  it('lets a Policy have the controller’s token until that was fixed', () => {
    expect(outcome([...kyverno('v1.17.2'), policy], { reach: 'ops/operator' })).toBe('safe')
    expect(outcome([...kyverno('v1.13.2'), policy], { reach: 'ops/operator' })).toBe('kyvernoSendToken')
  })

  it('lets a ClusterPolicy use all of its controllers’ rights', () => {
    expect(outcome([...kyverno(), admin('ops/background'), writer('clusterpolicies.kyverno.io', '')])).toBe(
      'kyvernoApplyAnywhere',
    )
    expect(outcome([...kyverno(), admin('ops/background'), writer('policyreports.wgpolicyk8s.io')])).toBe('safe')
  })
})
