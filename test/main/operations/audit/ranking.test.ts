import { describe, expect, test } from 'vitest'
import { textFile } from '../../families/selinux/support'
import { presented, ranked } from './ranking-support'

describe('Kubernetes', { timeout: 60_000 }, () => {
  const apiVersion = 'rbac.authorization.k8s.io/v1'
  const MANAGED = { uid: '1', labels: { 'addonmanager.kubernetes.io/mode': 'Reconcile' } }
  const READING = [{ apiGroups: [''], resources: ['secrets'], verbs: ['list'] }]
  const role = (name: string, rules, more = {}) => ({
    apiVersion,
    kind: 'ClusterRole',
    metadata: { name, ...more },
    rules,
  })
  const binding = (roleName: string, account: string, more = {}) => {
    const [namespace, name] = account.split('/')
    return {
      ...{ apiVersion, kind: 'ClusterRoleBinding', metadata: { name: `${roleName}-${name}`, ...more } },
      roleRef: { apiGroup: 'rbac.authorization.k8s.io', kind: 'ClusterRole', name: roleName },
      subjects: [{ kind: 'ServiceAccount', name, namespace }],
    }
  }
  const cluster = (...items) => textFile('a.json', JSON.stringify({ apiVersion: 'v1', kind: 'List', items }))

  test('reading the Secrets of kube-system does not follow reading them all', async () => {
    const { findings } = await ranked(cluster(role('reader', READING), binding('reader', 'team/app')))
    expect(findings).toMatchObject([{ target: 'secrets', leadsTo: ['kube-system'] }])
  })

  test('an agent that the provider manages is expected, until it is given more', async () => {
    const agent = [role('agent', READING, MANAGED), binding('agent', 'kube-system/agent', MANAGED)]
    const managed = await ranked(cluster(...agent))
    expect(managed.open).toEqual([])
    expect(managed.expected).toEqual([expect.stringContaining('agent of the control plane')])
    const more = await ranked(cluster(...agent, binding('cluster-admin', 'kube-system/agent', MANAGED)))
    expect(more.open).toEqual(['kube-system/agent can already do everything in the cluster.'])
    const tenant = await ranked(cluster(role('agent', READING, MANAGED), binding('agent', 'team/app', MANAGED)))
    expect(tenant.open).toEqual(['team/app can already read every Secret.'])
  })

  test('the surprising source leads, in whatever order the bindings are', async () => {
    const items = ['flux-system/helm-controller', 'shop/web', 'shop/cart'].map((each) => binding('cluster-admin', each))
    const [forwards, backwards] = [await ranked(cluster(...items)), await ranked(cluster(...items.toReversed()))]
    expect(forwards.findings[0].sources).toEqual(['shop/cart', 'shop/web', 'flux-system/helm-controller'])
    expect(presented(backwards)).toEqual(presented(forwards))
  })
})

describe('ARBAC', () => {
  const file = (rules: string[], rest = '', users = 'ann bob eve') =>
    textFile(
      'a.arbac',
      `Roles Boss Lead Clerk Desk Key; Users ${users}; UA <ann,Boss> <bob,Clerk>; CR; CA ${rules.join(' ')}; ${rest}`,
    )
  const DELEGATING = ['<Boss,TRUE,Lead>', '<Lead,TRUE,Desk>']

  test('an administrator who delegates is expected, unless the role is a goal', async () => {
    const plain = await ranked(file(DELEGATING))
    expect(plain.open).toEqual([])
    expect(plain.expected).toEqual([expect.stringMatching(/role Lead .* as their rules mean them to$/)])
    expect((await ranked(file(DELEGATING, 'Goal Lead;'))).open).toEqual([expect.stringContaining('get the role Lead')])
  })

  test('a role that appoints its own superior is not', async () => {
    const { open } = await ranked(file([...DELEGATING, '<Boss,TRUE,Clerk>', '<Clerk,Desk,Boss>', '<Boss,TRUE,Boss>']))
    expect(open).toContainEqual(expect.stringContaining('get the administrative role Boss'))
  })

  test('of rules that would do alike, the first by name is the cause', async () => {
    const rules = ['<Clerk,TRUE,Key>', '<Boss,TRUE,Key>', '<Boss,TRUE,Desk>']
    const forwards = await ranked(file(rules, 'Goal Key;'))
    const backwards = await ranked(file(rules.toReversed(), 'Goal Key;', 'eve bob ann'))
    expect(forwards.open).toEqual([expect.stringMatching(/^ann and 2 other users .* lets Boss give Key/)])
    expect(presented(backwards)).toEqual(presented(forwards))
  })
})
