// What the Node authorizer lets a node read, and what NodeRestriction refuses it, each tried on a real control plane.

import { describe, expect, test } from 'vitest'
import { eventually } from './live-server'
import {
  askForCertificate,
  asNode,
  CSR,
  compare,
  create,
  decoded,
  isBoss,
  PROGRAMS,
  podOf,
  send,
  server,
  tokenFor,
  tokenIn,
  tryBoth,
  tryGap,
  withControlPlane,
  workloadOf,
} from './live-steps'
import { account, guarded, object, token } from './support'

const nodeOf = (name) => object('v1', 'Node', name)
const agentOn = (ns, spec = {}) => podOf(`${ns}/agent`, { serviceAccountName: 'me', nodeName: ns, ...spec })

/** The attacker holds a node of the namespace's name, where a pod runs as `me`. */
const onNode = (spec, more = () => []) => ({
  from: 'node:$',
  objects: (ns) => [nodeOf(ns), agentOn(ns, spec), ...more(ns)],
})

async function readAsNode(node, ns) {
  await tokenIn(ns)
  const secret = await eventually('the Secret', () => send(asNode(node), 'GET', token(`${ns}/t`, 'boss')))
  return isBoss(ns, decoded(secret.data.token))
}

const GAPS = [
  {
    name: 'a Secret of another namespace that a PersistentVolume names',
    gap: 'permission:persistentvolumes',
    everywhere: ['create persistentvolumes'],
    reach: '$-far/boss',
    ...onNode({ volumes: [{ name: 'v', persistentVolumeClaim: { claimName: 'data' } }] }, (ns) => [
      guarded(`${ns}-far`),
      account(`${ns}-far/boss`),
      token(`${ns}-far/t`, 'boss'),
    ]),
    async attack(me, ns) {
      const spec = {
        ...{ accessModes: ['ReadWriteOnce'], capacity: { storage: '1Gi' }, claimRef: { namespace: ns, name: 'data' } },
        csi: { driver: 'none.test', volumeHandle: 'v', nodePublishSecretRef: { namespace: `${ns}-far`, name: 't' } },
      }
      return (await create(me, object('v1', 'PersistentVolume', ns, { spec }))) && readAsNode(ns, `${ns}-far`)
    },
  },
  {
    name: 'a token that an account names as a pull secret',
    gap: 'permission:serviceaccounts',
    here: ['patch serviceaccounts'],
    from: 'node:$',
    objects: (ns) => [
      nodeOf(ns),
      token(`${ns}/t`, 'boss'),
      workloadOf('ReplicaSet', `${ns}/w`, {}, { serviceAccountName: 'me', nodeName: ns }),
    ],
    async attack(me, ns) {
      if (!(await send(me, 'PATCH', account(`${ns}/me`), { imagePullSecrets: [{ name: 't' }] }))) return false
      await eventually('a pod that names it', async () => {
        const { items } = await server.admin('GET', `/api/v1/namespaces/${ns}/pods`)
        if (items.some(({ spec }) => spec.imagePullSecrets)) return true
        for (const { metadata } of items)
          await send(asNode(ns), 'DELETE', podOf(`${ns}/${metadata.name}`), undefined, '?gracePeriodSeconds=0')
      })
      return readAsNode(ns, ns)
    },
  },
]

const EPHEMERAL = { spec: { ephemeralContainers: [{ name: 'e', image: 'mine' }] } }
const bossPod = (ns) => podOf(`${ns}/p`, { serviceAccountName: 'boss', nodeName: `${ns}-far` })

/** Each would get an account through. */
const REFUSED = {
  'create pods': (node, ns) => create(node, podOf(`${ns}/q`, { serviceAccountName: 'boss', nodeName: ns })),
  'create serviceaccounts/token': (node, ns) => tokenFor(node, `${ns}/boss`),
  'patch pods': (node, ns) => send(node, 'PATCH', bossPod(ns), { metadata: { labels: { a: 'b' } } }),
  'patch pods/ephemeralcontainers': (node, ns) => send(node, 'PATCH', bossPod(ns), EPHEMERAL, '/ephemeralcontainers'),
}

describe.skipIf(!PROGRAMS)('on the control plane in LEAKPATH_KUBERNETES', { timeout: 300_000 }, () => {
  withControlPlane()

  test('a node reads the Secret that a driver of its pod is given', () =>
    tryBoth({
      step: 'readToken',
      ...onNode(
        { volumes: [{ name: 'v', csi: { driver: 'none.test', nodePublishSecretRef: { name: 't' } } }] },
        (ns) => [token(`${ns}/t`, 'boss')],
      ),
      attack: (_, ns) => readAsNode(ns, ns),
    }))

  test.for(GAPS)('$name', tryGap)

  test.for(Object.entries(REFUSED))('a node that RBAC lets %s is refused', async ([rule, attempt]) => {
    const tried = {
      ...{ here: [rule], holder: 'user:system:node:held', from: 'node:held' },
      objects: (ns) => [nodeOf(`${ns}-far`), bossPod(ns)],
      prepare: () => [nodeOf('held')],
      attack: (_, ns) => attempt(asNode('held'), ns),
    }
    expect(await compare(tried)).toEqual({ onServer: false, steps: undefined })
  })

  test('a node may ask for its own kubelet certificate, and for no other', async () => {
    const asking = (ns, name) =>
      askForCertificate(asNode(ns), name, `/O=system:nodes/CN=system:node:${name}`, 'kube-apiserver-client-kubelet')
    const tried = {
      everywhere: [
        `update ${CSR}/approval`,
        'approve signers.certificates.k8s.io kubernetes.io/kube-apiserver-client-kubelet',
      ],
      ...onNode({}, (ns) => [nodeOf(`${ns}-far`), bossPod(ns)]),
      async attack(_, ns) {
        expect(await asking(ns, ns)).toBeDefined()
        return asking(ns, `${ns}-far`)
      },
    }
    expect(await compare(tried)).toEqual({ onServer: false, steps: undefined })
    expect((await compare({ ...tried, kubeVersion: '1.30' })).steps).toContain('nodeCertificate')
  })
})
