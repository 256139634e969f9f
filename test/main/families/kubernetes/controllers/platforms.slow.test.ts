import { describe, expect, it } from 'vitest'
import { controllerGaps } from '../../../../../src/main/families/kubernetes/controllers/answers'
import { account, binding, grant, object, role } from '../support'
import { ADMIN, admin, clusterWith, configMap, DEV, LIVE, outcome } from './support'

describe('EKS', () => {
  const ARN = 'arn:aws:iam::111111111111:role'
  const awsAuth = (mapRoles = '') => configMap('kube-system/aws-auth', { mapRoles })
  const withRole = (arn) => account('ci/builder', { metadata: { annotations: { 'eks.amazonaws.com/role-arn': arn } } })
  const builder = { from: 'ci/builder', ...ADMIN }

  it.each([
    ['kube-system', 'patch configmaps', 'eksEditAwsAuth'],
    ['kube-system', 'update configmaps aws-auth', 'eksEditAwsAuth'],
    ['kube-system', 'create,delete configmaps', 'eksEditAwsAuth'],
    ['kube-system', 'create configmaps', 'safe'],
    ['kube-system', 'update configmaps lock', 'safe'],
    ['shop', 'patch configmaps', 'safe'],
  ])('in %s, %s gives: %s', (where, rule, expected) => {
    expect(outcome([awsAuth(), grant(`${where}/writer`, DEV, rule)])).toBe(expected)
  })

  it('is recognised without aws-auth, and is not assumed without a sign', () => {
    const writer = grant('kube-system/writer', DEV, 'update configmaps aws-auth')
    expect(outcome([writer, role('eks:node-manager', ['get nodes'])])).toBe('eksEditAwsAuth')
    expect(outcome([writer])).toBe('safe')
  })

  it.each([
    [`${ARN}/build`, 'username: b, groups: [system:masters]', 'eksAssumeRole'],
    [`${ARN}/teams/ci/Build`, 'username: b, groups: [system:masters]', 'eksAssumeRole'],
    [`${ARN}/build`, 'username: root', 'eksAssumeRole'],
    [`${ARN}/build`, 'username: "{{SessionName}}"', 'eksAssumeRole'],
    [`${ARN}/build`, 'username: "ci:{{SessionName}}", groups: [builders]', 'safe'],
    [`${ARN}/other`, 'username: b, groups: [system:masters]', 'safe'],
  ])('logs an account with %s in by { %s }: %s', (arn, mapping, expected) => {
    expect(
      outcome([awsAuth(`- { rolearn: "${ARN}/build", ${mapping} }`), withRole(arn), admin('user:root')], builder),
    ).toBe(expected)
  })

  it('gives nothing for annotating an account, since the role must trust it', () => {
    const mapped = awsAuth(`- { rolearn: "${ARN}/build", groups: [system:masters] }`)
    expect(outcome([mapped, grant('ci/self', 'ci/builder', 'patch serviceaccounts')], builder)).toBe('safe')
  })

  it('makes a gap of an account whose mapping cannot be seen', () => {
    const doubted = (...objects) =>
      controllerGaps(clusterWith(withRole(`${ARN}/build`), ...objects)).flatMap(({ identities }) => identities)
    expect(doubted(LIVE)).toEqual(['ci/builder'])
    expect(doubted(awsAuth('- [unclosed'))).toEqual(['ci/builder'])
    expect(doubted(LIVE, awsAuth())).toEqual([])
  })
})

describe('OpenShift', () => {
  const SCC = 'securitycontextconstraints.security.openshift.io'
  const project = (name, labels = {}) =>
    object('v1', 'Namespace', name, { metadata: { labels, annotations: { 'openshift.io/sa.scc.mcs': 's0:c1,c0' } } })
  const constraint = (name, more) => object('security.openshift.io/v1', 'SecurityContextConstraints', name, more)
  const group = (name, users) => object('user.openshift.io/v1', 'Group', name, { users })
  const may = (...rules) => [project('shop'), grant('shop/dev', DEV, ...rules)]
  const steps = (objects) => outcome(objects).split(' ').sort().join(' ')
  const ESCAPE = 'createPod escape openShiftUseConstraint'

  it('keeps an editor off the nodes, but not in an exempt namespace', () => {
    const editor = (name) => binding(`${name}/edit`, 'edit', [DEV])
    expect(outcome([project('shop'), editor('shop')])).toBe('safe')
    expect(outcome([project('default'), editor('default')])).toBe('createPod escape')
    expect(outcome([project('shop', { 'openshift.io/run-level': '1' }), editor('shop')])).toBe('createPod escape')
  })

  it.each([
    ['privileged', ESCAPE],
    ['hostmount-anyuid', ESCAPE],
    ['not-in-the-input', ESCAPE],
    ['anyuid', 'safe'],
  ])('lets the use of %s give: %s', (name, expected) => {
    expect(steps(may('create pods', `use ${SCC} ${name}`))).toBe(expected)
  })

  it('counts the creator’s constraints for a bare pod, and the account’s for any', () => {
    expect(steps(may('create deployments.apps', `use ${SCC} privileged`))).toBe('safe')
    const toAccount = binding('shop/scc', 'system:openshift:scc:privileged', ['shop/agent'])
    expect(steps([...may('create deployments.apps'), toAccount])).toBe(ESCAPE)
    expect(steps([...may('create pods'), binding('bank/scc', 'system:openshift:scc:privileged', [DEV])])).toBe('safe')
  })

  it.each([
    [{ allowPrivilegedContainer: true, users: ['dev'] }, ESCAPE],
    [{ allowHostDirVolumePlugin: true, groups: ['system:serviceaccounts:shop'] }, ESCAPE],
    [{ allowedCapabilities: ['SYS_ADMIN'], users: ['system:serviceaccount:shop:default'] }, ESCAPE],
    [{ allowPrivilegedContainer: true, users: ['ann'] }, 'safe'],
    [{ allowHostNetwork: true, users: ['dev'] }, 'safe'],
  ])('reads the constraint %j: %s', (fields, expected) => {
    expect(steps([...may('create pods'), constraint('own', fields)])).toBe(expected)
  })

  it('lets constraints and run levels be written', () => {
    expect(steps([...may('create pods'), grant('scc', DEV, `patch ${SCC}`)])).toBe(
      'createPod escape openShiftEditConstraint',
    )
    expect(steps(may('create pods', 'patch namespaces'))).toBe('createPod escape openShiftSetRunLevel')
  })

  it('follows DeploymentConfigs and builds', () => {
    expect(outcome([...may('create deploymentconfigs.apps.openshift.io'), admin('shop/robot')])).toBe('openShiftDeploy')
    const running = object('apps.openshift.io/v1', 'DeploymentConfig', 'shop/web', {
      spec: { template: { spec: { serviceAccountName: 'robot' } } },
    })
    expect(outcome([...may('create pods/exec'), running, admin('shop/robot')])).toBe('exec')
    expect(outcome([...may('update imagestreams.image.openshift.io/layers'), running, admin('shop/robot')])).toBe(
      'openShiftPushImage',
    )
    expect(outcome(may('create builds.build.openshift.io'))).toBe('safe')
    expect(outcome([...may('create builds.build.openshift.io'), admin('shop/robot')])).toBe(
      'openShiftBuild openShiftReadPullSecret',
    )
    expect(outcome(may('create builds.build.openshift.io,builds/custom'))).toBe('openShiftCustomBuild escape')
  })

  it('gives a Group’s rights to its members, and to whoever writes it', () => {
    expect(outcome([group('ops', ['dev']), admin('group:ops')])).toBe('openShiftMembership')
    const writer = (name) => [
      group('ops', ['ann']),
      group('guests', []),
      admin('group:ops'),
      grant('groups', DEV, `patch groups.user.openshift.io ${name}`),
    ]
    expect(outcome(writer('ops'))).toBe('openShiftEditGroup')
    expect(outcome(writer('guests'))).toBe('safe')
  })

  it('makes whoever requests a project its admin, and no more', () => {
    const objects = [
      ...may('get pods'),
      grant('self', 'group:system:authenticated:oauth', 'create projectrequests.project.openshift.io'),
    ]
    expect(outcome(objects, { reach: '(new)/default' })).toMatch(/^openShiftMembership openShiftRequestProject /)
    expect(outcome(objects)).toBe('safe')
  })
})
