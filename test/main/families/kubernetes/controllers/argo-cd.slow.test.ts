import { describe, expect, it } from 'vitest'
import { ask, grant, object, open } from '../support'
import { ADMIN, admin, configMap, DEV, deployment, gapsOn, namespace, outcome } from './support'

const APPLICATIONS = 'applications.argoproj.io'
const HERE = 'https://kubernetes.default.svc'
const EVERY_KIND = [{ group: '*', kind: '*' }]
const FROM_MAP = {
  env: [
    {
      name: 'ARGOCD_APPLICATION_NAMESPACES',
      valueFrom: { configMapKeyRef: { name: 'argocd-cmd-params-cm', key: 'application.namespaces' } },
    },
  ],
}

const argo = (args = [], more = {}) => [
  ...['cd', 'shop', 'bank'].map((name) => namespace(name)),
  deployment(
    'cd/sync',
    'robot',
    'quay.io/argoproj/argocd:v3.0.0',
    ['/usr/local/bin/argocd-application-controller', ...args],
    more,
  ),
  admin('cd/robot'),
]
const writer = (where, rule = `create ${APPLICATIONS}`) => grant(`${where}/writer`, DEV, rule)
const project = (name, spec = {}) => object('argoproj.io/v1alpha1', 'AppProject', `cd/${name}`, { spec })
const to = (...namespaces) => ({ destinations: namespaces.map((each) => ({ server: HERE, namespace: each })) })
const limited = (spec, ...more) => [...argo(), writer('cd'), project('default', spec), ...more]

describe('Argo CD', () => {
  it.each([
    [`create ${APPLICATIONS}`, 'argoCdSync'],
    ['create applicationsets.argoproj.io', 'argoCdSync'],
    ['update appprojects.argoproj.io', 'argoCdEditProject'],
    ['patch configmaps argocd-rbac-cm', 'argoCdConfigure'],
    ['patch configmaps unrelated', 'safe'],
    ['create secrets', 'argoCdAddCluster'],
    [`get,list,delete ${APPLICATIONS}`, 'safe'],
  ])('in its namespace, %s gives: %s', (rule, expected) => {
    expect(outcome([...argo(), writer('cd', rule)])).toBe(expected)
    expect(outcome([...argo(), writer('shop', rule)])).toBe('safe')
  })

  it('takes its signing key for a login only where its server runs', () => {
    const reader = [...argo(), writer('cd', 'get secrets argocd-secret')]
    expect(outcome([...reader, deployment('cd/argocd-server', 'api', 'argocd')])).toBe('argoCdForgeSession')
    expect(outcome(reader)).toBe('safe')
  })

  it('lets a deleted default project come back without limits', () => {
    const objects = limited({}, deployment('cd/argocd-server', 'api', 'argocd'))
    expect(outcome(objects)).toBe('safe')
    expect(outcome([...objects, grant('cd/remover', DEV, 'delete appprojects.argoproj.io')])).toBe('argoCdResetProject')
  })

  it('keeps an Application to its project’s destinations', () => {
    expect(outcome(limited(to('shop')), { access: 'create:deployments.apps:shop' })).toBe('argoCdSyncWithinProject')
    expect(
      outcome(limited(to('shop')), { access: 'create:deployments.apps:bank', exclude: ['escape', 'forgeRevision'] }),
    ).toBe('safe')
    expect(outcome(limited(to('b*')), { access: 'create:deployments.apps:bank' })).toBe('argoCdSyncWithinProject')
    const far = { destinations: [{ server: 'https://far.test', namespace: '*' }], clusterResourceWhitelist: EVERY_KIND }
    expect(outcome(limited(far))).toBe('safe')
  })

  it('keeps it to its project’s kinds', () => {
    const kinds = (...names) => ({ namespaceResourceWhitelist: names.map((kind) => ({ group: '*', kind })) })
    expect(outcome(limited({ ...to('shop'), ...kinds('Deployment') }))).toBe('safe')
    expect(outcome(limited({ ...to('shop'), ...kinds('Deployment') }, admin('shop/robot')))).toBe(
      'argoCdSyncWithinProject createPod',
    )
    expect(outcome(limited({ ...to('shop'), ...kinds('Service') }, admin('shop/robot')))).toBe('safe')
    const bindings = [{ group: 'rbac.authorization.k8s.io', kind: 'ClusterRoleBinding' }]
    expect(outcome(limited({ ...to('shop'), ...kinds('Service'), clusterResourceWhitelist: bindings }))).toBe(
      'argoCdSyncWithinProject createBinding',
    )
  })

  it('lets a project that allows RoleBindings hand out the namespace', () => {
    const exec = { access: 'create:pods/exec:shop', exclude: ['forgeRevision'] }
    expect(outcome(limited(to('shop')), exec)).toBe('argoCdSyncWithinProject createBinding')
    const namespaceResourceBlacklist = [{ group: 'rbac.authorization.k8s.io', kind: '*' }]
    expect(outcome(limited({ ...to('shop'), namespaceResourceBlacklist }), exec)).toBe('safe')
  })

  it('lets a project that reaches its own namespace lift every limit, unless that is denied', () => {
    const projects = { namespaceResourceWhitelist: [{ group: 'argoproj.io', kind: 'AppProject' }] }
    expect(outcome(limited({ ...to('*'), ...projects }))).toBe('argoCdSyncWithinProject argoCdEditProject')
    expect(outcome(limited({ ...to('*', '!cd'), ...projects }))).toBe('safe')
  })

  it('takes Applications from another namespace only where it and the project both say so', () => {
    const open = project('open', { ...to('*'), clusterResourceWhitelist: EVERY_KIND, sourceNamespaces: ['sh*'] })
    const enabled = (value) => [
      ...argo([], FROM_MAP),
      configMap('cd/argocd-cmd-params-cm', { 'application.namespaces': value }),
    ]
    expect(outcome([...argo(['--application-namespaces', 'shop']), open, writer('shop')])).toBe('argoCdSync')
    expect(outcome([...enabled('x, /^s.*p$/'), open, writer('shop')])).toBe('argoCdSync')
    expect(outcome([...enabled('bank'), open, writer('shop')])).toBe('safe')
    expect(outcome([...enabled('*'), open, writer('bank')])).toBe('safe')
    expect(outcome([...argo(), open, writer('shop')])).toBe('safe')
    // The ConfigMap is not in the input, so it may enable any.
    expect(outcome([...argo([], FROM_MAP), open, writer('shop')])).toBe('argoCdSync')
  })

  it('applies as the destination’s account where it impersonates', () => {
    const spec = {
      ...to('*'),
      clusterResourceWhitelist: EVERY_KIND,
      destinationServiceAccounts: [{ server: HERE, namespace: 'shop', defaultServiceAccount: 'weak' }],
    }
    const settings = (more = {}) =>
      configMap('cd/argocd-cm', { 'application.sync.impersonation.enabled': 'true', ...more })
    const weak = grant('shop/weak', 'shop/weak', 'create services')
    expect(outcome(limited(spec, settings(), weak))).toBe('safe')
    expect(outcome(limited(spec, settings(), weak), { access: 'create:services:shop' })).toBe('argoCdSync')
    expect(outcome(limited(spec, settings({ 'application.sync.impersonation.enforced': 'false' }), weak))).toBe(
      'argoCdSync',
    )
  })

  it('makes a gap of what the input does not show', () => {
    expect(gapsOn([namespace('cd'), project('team')], APPLICATIONS, 'cd')).toEqual(['argo-cd:controller'])
    expect(gapsOn(argo(['--application-namespaces=shop']), APPLICATIONS, 'shop')).toEqual(['argo-cd:projects'])
    expect(gapsOn(argo(), APPLICATIONS, 'shop')).toEqual([])
  })
})

describe('Argo CD’s own users', () => {
  const answerWith = (rbac, settings = {}, from = DEV) =>
    ask(
      open(
        ...argo(),
        writer('shop', 'get pods'),
        configMap('cd/argocd-rbac-cm', rbac),
        configMap('cd/argocd-cm', settings),
      ),
      { from, ...ADMIN },
    )
  const OPEN = [{ 'policy.default': 'role:admin' }, { 'users.anonymous.enabled': 'true' }]

  it.each([
    ['an administrator', [{ 'policy.csv': 'g, dev, role:admin' }], true],
    [
      'a role that syncs',
      [{ 'policy.team.csv': 'g, dev, role:ops\np, role:ops, applications, sync, */*, allow' }],
      true,
    ],
    ['a reader', [{ 'policy.csv': 'g, dev, role:readonly\np, dev, logs, get, */*, allow' }], false],
    ['someone else', [{ 'policy.csv': 'g, ann, role:admin' }], false],
    ['a default role that writes', [OPEN[0]], true],
    ['an account, which cannot log in', [OPEN[0], {}, 'shop/default'], false],
    ['an account, where nobody has to', [...OPEN, 'shop/default'], true],
  ])('%s', (_, given, isGap) => {
    const { gaps = [], assumptions } = answerWith(...given)
    expect(gaps.map(({ id }) => id)).toEqual(isGap ? ['argo-cd:users'] : [])
    expect(assumptions.join(' ')).toContain('logging in to Argo CD itself')
  })
})
