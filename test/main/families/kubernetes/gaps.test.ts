import { describe, expect, test } from 'vitest'
import { answerReach } from '../../../../src/main/operations/answer'
import { audit } from '../../../../src/main/operations/audit/audit'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { account, ask, binding, grant, guarded, object, open, pod, role, workload, yamlOf } from './support'

const ADMIN = { reach: 'cluster-admin' }
const FROM = { from: 'team/app' }
const TEAM = [guarded('team'), account('team/app'), pod('team/web', 'app')]
const BOSS = [guarded('ops'), pod('ops/boss', 'boss'), binding('boss', 'cluster-admin', ['ops/boss'])]
const live = (each) => ({ ...each, metadata: { ...each.metadata, uid: '1' } })
const idsOf = ({ gaps = [] }) => gaps.map(({ id }) => id).sort()
const outcome = (policy, question = {}) => {
  const result = ask(policy, { ...FROM, ...ADMIN, ...question })
  return [result.verdict, ...idsOf(result)].join(' ')
}

describe('a controller that is not known', () => {
  const operator = (...rules) => [guarded('ops'), grant('mill', 'ops/mill', 'list,watch grains.farm.test', ...rules)]
  const TOKENS = 'create serviceaccounts/token'
  const writer = grant('team/writer', 'team/app', 'create grains.farm.test')

  test('is a gap where it has more than the writer', () => {
    const policy = open(TEAM, operator(TOKENS), writer)
    expect(outcome(policy)).toBe('unknown controller:farm.test')
    expect(ask(policy, { ...FROM, ...ADMIN }).gaps?.[0].what).toContain('ops/mill')
    expect(ask(policy, { ...FROM, ...ADMIN, assume: ['controller:farm.test'] })).toMatchObject({
      verdict: 'safe',
      assumed: [{ id: 'controller:farm.test' }],
    })
  })

  test('is a gap only for the targets that it could reach', () => {
    const policy = open(TEAM, operator('delete pods'), writer)
    expect(outcome(policy)).toBe('safe')
    expect(outcome(policy, { reach: undefined, access: 'delete:pods:default' })).toBe('unknown controller:farm.test')
    expect(ask(policy, { ...FROM, ...ADMIN, assume: ['all'] }).assumed).toBeUndefined()
  })

  test.for([
    ['a reader', [operator(TOKENS), grant('team/reader', 'team/app', 'get,list,watch grains.farm.test')]],
    ['a writer of another resource', [operator(TOKENS), grant('team/writer', 'team/app', 'create sacks.farm.test')]],
    [
      'a watcher of another namespace',
      [grant('mill', 'ops/mill', TOKENS), grant('ops/mill', 'ops/mill', 'watch grains.farm.test'), writer],
    ],
  ])('is none for %s', ([, objects]) => {
    expect(outcome(open(TEAM, ...objects))).toBe('safe')
  })

  test('may be a workload that is allowed everything', () => {
    expect(outcome(open(TEAM, BOSS, writer))).toBe('unknown controller:farm.test')
  })

  test('counts by a wildcard on either side', () => {
    const wide = grant('team/writer', 'team/app', '* *.farm.test')
    expect(outcome(open(TEAM, operator(TOKENS), wide))).toBe('unknown controller:farm.test')
    expect(outcome(open(TEAM, grant('mill', 'ops/mill', 'watch *.farm.test', TOKENS), writer))).toBe(
      'unknown controller:farm.test',
    )
  })

  test('is settled by steps that describe it', async () => {
    const steps = `command mill(i: Identity) { pre may(i, create, "grains.farm.test", "team", "(no name)") do logIn("team/default") }`
    const files = { 'c.yaml': yamlOf([TEAM, operator(TOKENS), writer]), 'mill.acm': steps }
    const policy = await openPolicy(Object.entries(files).map(([name, text]) => ({ name, bytes: Buffer.from(text) })))
    expect(outcome(policy)).toBe('safe')
  })

  test('is named with every other that could do alone, and not with one behind it', () => {
    const second = [grant('oven', 'ops/oven', 'watch loaves.bakery.test', TOKENS)]
    const both = open(
      TEAM,
      operator(TOKENS),
      second,
      writer,
      grant('team/baker', 'team/app', 'patch loaves.bakery.test'),
    )
    expect(outcome(both)).toBe('unknown controller:bakery.test controller:farm.test')
    expect(outcome(both, { assume: ['controller:farm.test'] })).toBe('unknown controller:bakery.test')
    const chained = open(TEAM, operator('create loaves.bakery.test'), second, writer)
    expect(outcome(chained)).toBe('unknown controller:farm.test')
    expect(outcome(chained, { assume: ['controller:bakery.test'] })).toBe('safe')
  })

  test('leaves a found route unsafe', () => {
    expect(outcome(open(TEAM, operator(TOKENS), writer, grant('own', 'team/app', TOKENS)))).toBe('unsafe')
  })

  test('leaves just its writers undecided in who, reach and the audit', () => {
    const policy = open(TEAM, operator(TOKENS), writer, account('team/idle'))
    const gap = { id: 'controller:farm.test', sources: ['team/app'] }
    expect(who(policy, ADMIN, DEFAULT_OPTIONS)).toMatchObject({ undecided: ['team/app'], gaps: [gap] })
    expect(audit(policy, { question: {}, options: DEFAULT_OPTIONS }).gaps).toMatchObject([gap])
    expect(idsOf(answerReach(policy, FROM, DEFAULT_OPTIONS))).toEqual([gap.id])
    expect(answerReach(policy, { from: 'team/idle' }, DEFAULT_OPTIONS).unknown).toBeUndefined()
  })
})

describe('a built-in permission', () => {
  test.for([
    ['update gizmos.apps', 'unknown permission:gizmos.apps'],
    ['create pods/teleport', 'unknown permission:pods/teleport'],
    ['get,list gizmos.apps', 'safe'],
    ['* pods/logs,secret', 'safe'],
    ['update pods.apps', 'safe'],
  ])('%s is %s', ([rule, expected]) => {
    expect(outcome(open(TEAM, grant('team/r', 'team/app', rule)))).toBe(expected)
  })

  test('that is not followed matters only on what a more powerful pod uses', () => {
    const user = pod('team/boss', 'boss', { volumes: [{ name: 'v', configMap: { name: 'script' } }] })
    const cluster = (rule: string) =>
      open(TEAM, user, binding('boss', 'cluster-admin', ['team/boss']), grant('team/r', 'team/app', rule))
    expect(outcome(cluster('patch configmaps'))).toBe('unknown permission:configmaps')
    expect(outcome(cluster('patch configmaps script'))).toBe('unknown permission:configmaps')
    expect(outcome(cluster('patch configmaps lock'))).toBe('safe')
    expect(outcome(cluster('create configmaps'))).toBe('safe')
  })

  test.for(['view', 'edit'])('of the role %s leaves a guarded namespace decided', (name) => {
    const scope = name === 'view' ? 'all' : 'team/own'
    const verdict = ask(open(TEAM, BOSS, binding(scope, name, ['team/app'])), { ...FROM, ...ADMIN }).verdict
    expect(verdict).toBe('safe')
  })
})

describe('pods that the input does not list', () => {
  const boss = binding('boss', 'cluster-admin', ['ops/boss'])
  const exec = grant('ops/exec', 'team/app', 'create pods/exec')

  test('may be in a namespace for which manifests have none', () => {
    expect(outcome(open(TEAM, boss, exec))).toBe('unknown unlisted-pods')
    expect(outcome(open(TEAM, boss, exec, pod('ops/web', 'default')))).toBe('safe')
    expect(outcome(open(TEAM, exec))).toBe('safe')
  })

  test('are always in kube-system, and behind a kubelet', () => {
    for (const rule of ['create pods/exec', 'get nodes/proxy', 'patch daemonsets.apps'])
      expect(outcome(open(TEAM, grant('r', 'team/app', rule)))).toBe('unknown unlisted-pods')
  })

  test('are shown by a rule that names one', () => {
    const named = grant('ops/r', 'team/app', 'patch deployments.apps elsewhere')
    expect(outcome(open(TEAM, guarded('ops'), boss, named, pod('ops/web', 'default')))).toBe('unknown unlisted-pods')
  })

  test('are in a listing that has none, and not in one that has workloads', () => {
    const listed = [guarded('ops'), account('ops/boss'), account('team/app'), boss, ...exec].map(live)
    expect(outcome(open(listed))).toBe('unknown unlisted-pods')
    expect(outcome(open(listed, live(workload('Deployment', 'team/web', 'app'))))).toBe('safe')
  })
})

describe('a role that is bound and missing', () => {
  test('could grant anything, but only where it is bound', () => {
    expect(outcome(open(TEAM, binding('b', 'elsewhere', ['team/app'])))).toBe('unknown role:elsewhere')
    const local = open(TEAM, binding('team/b', 'team/elsewhere', ['team/app']))
    expect(outcome(local, { reach: undefined, access: 'get:secrets:team' })).toBe('unknown role:team/elsewhere')
    expect(outcome(local, { from: 'team/default' })).toBe('safe')
  })

  test('grants nothing where a server listed the roles', () => {
    const listed = [...TEAM, role('other', []), binding('b', 'elsewhere', ['team/app'])].map(live)
    expect(ask(open(listed), { ...FROM, ...ADMIN })).toMatchObject({
      verdict: 'safe',
      warnings: [expect.stringContaining('ClusterRole elsewhere')],
    })
  })
})

describe('input that is not the whole cluster', () => {
  const gapsOf = (...objects) => idsOf(open(...objects).info())

  test('has roles and no bindings, or nothing at all', () => {
    expect(gapsOf(role('r', ['* secrets']))).toEqual(['no-bindings'])
    expect(gapsOf(object('v1', 'Service', 'team/web'))).toEqual(['no-bindings'])
    expect(gapsOf([role('r', []), account('team/app')].map(live))).toEqual(['no-bindings'])
    expect(gapsOf(TEAM)).toEqual([])
  })

  test('is a listing with bindings of one kind', () => {
    expect(gapsOf(grant('system:r', 'team/app').map(live))).toEqual(['no-rolebindings'])
    expect(gapsOf(grant('team/r', 'team/app').map(live))).toEqual(['no-clusterrolebindings'])
  })

  test('has an account that was read into another namespace than its binding names', () => {
    const policy = open(account('app'), grant('r', 'team/app', 'get pods'))
    expect(outcome(policy)).toBe('unknown default-namespace')
    expect(outcome(policy, { namespace: 'team' })).toBe('safe')
  })

  test('has a placeholder for a namespace', () => {
    expect(gapsOf(grant('r', 'TARGET_NS/app', 'get pods'))).toEqual(['placeholders'])
  })
})
