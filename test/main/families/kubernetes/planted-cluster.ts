// Clusters in which accounts are given, at random, what each step of cluster.acm needs to get at another account.

import { seeded, times } from '../../../support/generators/random'
import { account, binding, bootstrapToken, CLUSTER_ADMIN, guarded, object, pod, role, token, workload } from './support'

const CSR = 'certificatesigningrequests.certificates.k8s.io'
const ADMISSION = 'admissionregistration.k8s.io'
const BUILT_IN = ['default', 'kube-system', 'kube-public', 'kube-node-lease']

/**
 * For the account `ns/sa`: the rules to be held in its namespace, in the whole cluster or in kube-system, and the objects
 * that must be there. The role `ns/key` gives a token of that account.
 */
const NEAR = [
  () => ({ there: ['create serviceaccounts/token sa'] }),
  (ns) => ({ there: ['list secrets'], objects: [token(`${ns}/t`, 'sa')] }),
  () => ({ there: ['create secrets', 'get secrets'] }),
  () => ({ there: ['impersonate serviceaccounts sa'] }),
  () => ({ there: ['create jobs.batch'] }),
  (ns) => ({ there: ['patch deployments.apps web'], objects: [workload('Deployment', `${ns}/web`, 'default')] }),
  ...['create pods/exec', 'patch pods', 'update pods/ephemeralcontainers'].map((rule) => (ns) => ({
    there: [`${rule} p`],
    objects: [pod(`${ns}/p`, 'sa', { nodeName: ns })],
  })),
  (ns) => ({
    there: ['create pods/attach'],
    objects: [pod(`${ns}/shell`, 'sa', { nodeName: ns, containers: [{ name: 'c', stdin: true }] })],
  }),
  () => ({ there: ['create rolebindings.rbac', 'bind roles.rbac key'] }),
  (ns) => ({
    there: ['patch rolebindings.rbac spare', 'bind roles.rbac key'],
    objects: [binding(`${ns}/spare`, `${ns}/key`, [])],
  }),
  (ns) => ({
    there: ['create serviceaccounts', 'create serviceaccounts/token ghost'],
    objects: [binding(`${ns}/all`, `${ns}/key`, [`group:system:serviceaccounts:${ns}`])],
  }),
  (ns) => ({
    everywhere: [`impersonate groups ${ns}`, 'impersonate users nobody'],
    objects: [binding(`${ns}/team`, `${ns}/key`, [`group:${ns}`])],
  }),
  (ns) => ({ everywhere: [`get nodes/proxy ${ns}`], objects: [pod(`${ns}/p`, 'sa', { nodeName: ns })] }),
  (ns) => ({
    everywhere: [`impersonate users system:node:${ns}`, 'impersonate groups system:nodes'],
    objects: [pod(`${ns}/p`, 'sa', { nodeName: ns })],
  }),
  // Neither of two groups has both halves.
  (ns) => ({
    everywhere: [`impersonate groups ${ns}-a,${ns}-b`, 'impersonate users nobody'],
    objects: [
      ...given(`${ns}/half-a`, `group:${ns}-a`, 'update roles.rbac idle'),
      ...given(`${ns}/half-b`, `group:${ns}-b`, 'escalate roles.rbac idle'),
      ...given(`${ns}/idle`, `group:${ns}-a`, 'get configmaps'),
    ],
  }),
  // Nor has either of two accounts, but one can empty a role of the other, and copy its own rules there.
  (ns) => ({
    there: ['create serviceaccounts/token lender,borrower'],
    objects: [
      ...given(`${ns}/lender`, `${ns}/lender`, 'update roles.rbac borrowed'),
      ...given(`${ns}/borrower`, `${ns}/borrower`, 'escalate roles.rbac borrowed'),
      ...given(`${ns}/borrowed`, `${ns}/borrower`, 'get configmaps'),
    ],
  }),
  (ns) => ({
    there: ['patch pods/ephemeralcontainers q'],
    objects: [pod(`${ns}/q`, 'default'), token(`${ns}/t`, 'sa')],
  }),
  (ns) => ({
    there: ['create pods/exec idle-x', 'patch statefulsets.apps/scale'],
    objects: [
      object('apps/v1', 'StatefulSet', `${ns}/idle`, {
        spec: { replicas: 0, template: { spec: { serviceAccountName: 'sa' } } },
      }),
    ],
  }),
  (ns) => ({
    there: ['create pods/exec quiet-x', 'patch serviceaccounts shy'],
    objects: [
      account(`${ns}/shy`, { automountServiceAccountToken: false }),
      workload('Deployment', `${ns}/quiet`, 'shy'),
      binding(`${ns}/shy`, `${ns}/key`, [`${ns}/shy`]),
    ],
  }),
  (ns) => ({
    system: [`get secrets bootstrap-token-${ns}`],
    objects: [
      bootstrapToken(ns, { 'auth-extra-groups': `system:bootstrappers:${ns}` }),
      binding(`${ns}/joined`, `${ns}/key`, [`group:system:bootstrappers:${ns}`]),
    ],
  }),
  ...[
    ['ReplicaSet', ['create pods/binding', 'delete pods']],
    ['DaemonSet', []],
  ].map(([kind, there]) => (ns) => ({
    there,
    everywhere: [`impersonate users system:node:${ns}-spare`, 'impersonate groups system:nodes'],
    objects: [
      object('v1', 'Node', `${ns}-spare`),
      object('v1', 'Pod', `${ns}/owned`, {
        metadata: { ownerReferences: [{ kind, name: 'owner' }] },
        spec: { serviceAccountName: 'sa', nodeName: ns, nodeSelector: { pool: ns } },
      }),
    ],
  })),
  // A role that is missing can be made without rules, bound, and only then given some.
  () => ({ there: ['create rolebindings.rbac', 'create roles.rbac', 'update,escalate roles.rbac fresh'] }),
]

/** These lead to many accounts at once, or to nothing beyond the target. */
const FAR = [
  () => ({ everywhere: [`create,get ${CSR}`, `update ${CSR}/approval`, 'approve signers.certificates.k8s.io'] }),
  (ns) => ({
    everywhere: [`create,get ${CSR}`, `create ${CSR}/nodeclient`],
    objects: [pod(`${ns}/p`, 'sa', { nodeName: ns })],
  }),
  () => ({ everywhere: [`create mutatingwebhookconfigurations.${ADMISSION}`] }),
  () => ({
    everywhere: ['policies', 'policybindings'].map((kind) => `create mutatingadmission${kind}.${ADMISSION}`),
  }),
  (ns) => ({
    system: ['create secrets'],
    objects: [binding(`${ns}/joining`, `${ns}/key`, ['group:system:bootstrappers:x'])],
  }),
  (ns) => ({ objects: [binding(`${ns}/open`, `${ns}/key`, ['user:system:anonymous'])] }),
  () => ({ elsewhere: ['create statefulsets.apps', 'create,delete controllerrevisions.apps'] }),
  () => ({ elsewhere: ['create services'], everywhere: ['patch apiservices.apiregistration.k8s.io'] }),
  () => ({ elsewhere: ['create pods', 'patch namespaces'] }),
  () => ({ elsewhere: ['create pods'], everywhere: ['create persistentvolumes'] }),
  // A new namespace has no Pod Security. That matters only where no account's pod would be a shorter route.
  () => ({ everywhere: ['create namespaces', 'create pods'], hasNoAdmin: true }),
  () => ({
    there: [
      'impersonate:serviceaccount serviceaccounts.authentication.k8s.io sa',
      'impersonate-on:serviceaccount:list secrets',
    ],
  }),
]

const RECIPES = [...NEAR, ...FAR]
export const RECIPE_COUNT = RECIPES.length

function given(key, holder, rule) {
  return [role(key, [rule]), binding(key, key, [holder])]
}

/**
 * `n0/sa` is cluster-admin. The seed chooses in turn what `n1/sa` has against it, so that `RECIPE_COUNT` seeds in a row
 * plant every step whole. The others have a recipe or two against anyone, some with a rule missing or held by another.
 */
export function plantedCluster(seed, size = 4) {
  const { below, pick } = seeded(seed)
  const namespaces = times(size, (at) => `n${at}`)
  const accounts = namespaces.map((ns) => `${ns}/sa`)
  let count = 0
  const plant = (recipe, ns, holderOf) => {
    const { there = [], everywhere = [], system = [], elsewhere = [], objects = [] } = recipe(ns)
    const rules = { [`${ns}/`]: there, '': everywhere, 'kube-system/': system, 'default/': elsewhere }
    const grants = Object.entries(rules).flatMap(([scope, texts]) =>
      texts.flatMap((text) => given(`${scope}g${count++}`, holderOf(), text)),
    )
    return [...objects, ...grants]
  }
  const planted = [
    ...plant(RECIPES[seed % RECIPE_COUNT], 'n0', () => 'n1/sa'),
    ...accounts
      .slice(2)
      .flatMap((holder, at) =>
        times(1 + below(2), () =>
          plant(
            pick(below(2 * size) === 0 ? FAR : NEAR),
            namespaces[below(4) > 0 ? 1 + below(at + 1) : below(size)],
            () => (below(5) > 0 ? holder : pick(accounts)),
          ),
        ).flat(),
      ),
  ]
  const byName = new Map(planted.map((each) => [`${each.kind} ${each.metadata.namespace}/${each.metadata.name}`, each]))
  const objects = [
    CLUSTER_ADMIN,
    binding('boss', 'cluster-admin', RECIPES[seed % RECIPE_COUNT]('n0').hasNoAdmin ? [] : ['n0/sa']),
    ...[...namespaces, ...BUILT_IN].map(guarded),
    ...accounts.map((key) => account(key)),
    ...namespaces.map((ns) => role(`${ns}/key`, ['create serviceaccounts/token sa'])),
    object('v1', 'Node', 'control', { metadata: { labels: { 'node-role.kubernetes.io/control-plane': '' } } }),
    ...byName.values(),
  ]
  return { objects, accounts }
}
