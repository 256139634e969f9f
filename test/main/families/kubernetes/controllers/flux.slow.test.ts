import { describe, expect, it } from 'vitest'
import { account, ask, binding, grant, object, open, role } from '../support'
import { ADMIN, admin, DEV, deployment, gapsOn, LIVE, namespace, outcome } from './support'

const KUSTOMIZATIONS = 'kustomizations.kustomize.toolkit.fluxcd.io'
const RELEASES = 'helmreleases.helm.toolkit.fluxcd.io'
const GIT = 'gitrepositories.source.toolkit.fluxcd.io'
const LOCKED = ['--default-service-account=default', '--no-cross-namespace-refs=true']

const flux = (args = [], more = {}) => [
  namespace('shop'),
  deployment('cd/sync', 'robot', 'mirror.test/fluxcd/kustomize-controller:v1.5.0', args, more),
  admin('cd/robot'),
]
const writer = (resource = KUSTOMIZATIONS, verbs = 'create', where = 'shop') =>
  grant(`${where}/${resource.replace('/', '-')}`, DEV, `${verbs} ${resource}`)
const source = (key) => object('source.toolkit.fluxcd.io/v1', 'GitRepository', key)
const kustomization = (key, spec = {}) =>
  object('kustomize.toolkit.fluxcd.io/v1', 'Kustomization', key, {
    spec: { sourceRef: { kind: 'GitRepository', name: 'code' }, ...spec },
  })

describe('Flux', () => {
  it.each([
    [[], 'fluxApply'],
    [['--default-service-account=default'], 'safe'],
    [['--default-service-account', 'default'], 'safe'],
    [['--default-service-account=default', '--default-service-account='], 'fluxApply'],
    [['--default-service-account=$(UNSET)'], 'fluxApply'],
    [['--default-decryption-service-account=default'], 'fluxApply'],
    [['--watch-all-namespaces=false'], 'safe'],
    [['--watch-all-namespaces=true'], 'fluxApply'],
  ])('with %j, a tenant’s Kustomization gives: %s', (args, expected) => {
    expect(outcome([...flux(args), writer()])).toBe(expected)
  })

  it('reads a flag from the environment and from a shell’s script', () => {
    const env = [{ name: 'ACCOUNT', value: 'default' }]
    expect(outcome([...flux(['--default-service-account=$(ACCOUNT)'], { env }), writer()])).toBe('safe')
    const command = ['sh', '-c', 'exec run --default-service-account "default"']
    expect(outcome([...flux([], { command }), writer()])).toBe('safe')
  })

  it('still applies as any account of the tenant’s namespace when locked down, and as none of another', () => {
    expect(outcome([...flux(LOCKED), writer(), admin('shop/deployer')])).toBe('fluxApply')
    expect(outcome([...flux(LOCKED), writer(), admin('bank/deployer')])).toBe('safe')
  })

  it('judges each controller and each instance by its own flags', () => {
    const helm = [deployment('cd/helm', 'helm', 'ghcr.io/fluxcd/helm-controller:v1.2.0'), admin('cd/helm')]
    expect(outcome([...flux(LOCKED), helm, writer()])).toBe('safe')
    expect(outcome([...flux(LOCKED), helm, writer(RELEASES)])).toBe('fluxApply')
    expect(outcome([...flux(LOCKED), deployment('cd/shard', 'robot', 'kustomize-controller'), writer()])).toBe(
      'fluxApply',
    )
  })

  it('goes by the Deployment, and not by an old ReplicaSet of it', () => {
    const old = { ...deployment('cd/sync-1', 'robot', 'kustomize-controller'), kind: 'ReplicaSet' }
    Object.assign(old.metadata, { ownerReferences: [{ kind: 'Deployment', name: 'sync' }] })
    expect(outcome([...flux(LOCKED), old, writer()])).toBe('safe')
  })

  it('is recognised by an account’s name, or by its rights alone', () => {
    expect(outcome([admin('cd/prod-kustomize-controller'), writer()])).toBe('fluxApply')
    const reports = grant('reports', 'cd/robot', `patch ${KUSTOMIZATIONS}/status`)
    expect(outcome([admin('cd/robot'), reports, writer()])).toBe('fluxApply')
  })

  it('gives the controller’s rights and no more', () => {
    const limited = [
      deployment('cd/sync', 'robot', 'kustomize-controller'),
      grant('bank/sync', 'cd/robot', 'delete services'),
    ]
    expect(outcome([...limited, writer()], { access: 'delete:services:bank' })).toBe('fluxApply')
    expect(outcome([...limited, writer()])).toBe('safe')
  })

  it('needs a source that the object may use', () => {
    const apart = [...flux(['--no-cross-namespace-refs']), writer(), source('cd/code')]
    expect(outcome(apart)).toBe('safe')
    expect(outcome([...apart, writer(GIT)])).toBe('fluxApply')
    expect(outcome([...apart, source('shop/code')])).toBe('fluxApply')
    expect(outcome([...flux(), writer(), source('cd/code')])).toBe('fluxApply')
  })

  it('lets only an object that is there be changed', () => {
    const patcher = [...flux(), writer(KUSTOMIZATIONS, 'patch')]
    expect(outcome([...patcher, kustomization('shop/app')])).toBe('fluxApply')
    expect(outcome([...patcher, kustomization('cd/app')])).toBe('safe')
  })

  it.each([
    ['the source', GIT, {}, 'fluxChangeSource'],
    ['its status', `${GIT}/status`, {}, 'fluxChangeSource'],
    [
      'its variables',
      'configmaps',
      { postBuild: { substituteFrom: [{ kind: 'ConfigMap', name: 'v' }] } },
      'fluxChangeSource',
    ],
    ['the source, for a weak account', GIT, { serviceAccountName: 'weak' }, 'safe'],
    ['the source, for another cluster', GIT, { kubeConfig: { secretRef: { name: 'far' } } }, 'safe'],
  ])('follows a change to what a Kustomization uses: %s', (_, resource, spec, expected) => {
    expect(outcome([...flux(), writer(resource, 'patch'), source('shop/code'), kustomization('shop/app', spec)])).toBe(
      expected,
    )
  })

  it('runs a kubeconfig’s command only where that is turned on', () => {
    const tenant = [writer(), writer('secrets')]
    expect(outcome([...flux([...LOCKED, '--insecure-kubeconfig-exec']), ...tenant])).toBe('fluxKubeconfig')
    expect(outcome([...flux(LOCKED), ...tenant])).toBe('safe')
  })

  it('gives away the Secrets of the writer’s namespace alone', () => {
    const objects = [...flux(LOCKED), writer(GIT)]
    expect(outcome(objects, { access: 'get:secrets:shop' })).toBe('fluxReadSecrets')
    expect(outcome(objects, { access: 'get:secrets:cd' })).toBe('safe')
  })

  it('reaches editors by aggregation, and says how', () => {
    const labels = { 'rbac.authorization.k8s.io/aggregate-to-edit': 'true' }
    const policy = open(
      ...flux(),
      role('flux-edit', ['create *.kustomize.toolkit.fluxcd.io'], { metadata: { labels } }),
      binding('shop/devs', 'edit', [DEV]),
    )
    expect(ask(policy, { from: DEV, ...ADMIN }).witness?.map(({ summary }) => summary)).toEqual([
      "user:dev writes a Kustomization in shop, and Flux applies the attacker's manifests as cd/robot",
    ])
  })

  it('leaves no gap for an editor once it is locked down', () => {
    const everything = ['kustomize', 'source'].map((group) =>
      grant(`shop/${group}`, DEV, `* *.${group}.toolkit.fluxcd.io`),
    )
    expect(ask(open(...flux(LOCKED), ...everything), { from: DEV, ...ADMIN }).verdict).toBe('safe')
  })

  it('makes a gap of what the input does not show', () => {
    expect(gapsOn([kustomization('shop/app'), account('shop/app')], KUSTOMIZATIONS, 'shop')).toEqual([
      'flux:controllers',
    ])
    expect(gapsOn([...flux(), LIVE], GIT, 'shop')).toEqual(['flux:sources'])
    expect(gapsOn([...flux(), LIVE, kustomization('cd/app')], GIT, 'shop')).toEqual([])
  })
})
