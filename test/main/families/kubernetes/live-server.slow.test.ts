// Each step is tried on a real control plane, with all of its rules and with each taken out in turn.

import { describe, expect, test } from 'vitest'
import { eventually } from './live-server'
import {
  ADMISSION,
  askForCertificate,
  CONTAINER,
  CSR,
  create,
  decoded,
  encoded,
  identityOf,
  isBoss,
  onlyIn,
  PROGRAMS,
  podOf,
  send,
  server,
  tokenIn,
  tryBoth,
  withControlPlane,
  withWebhook,
} from './live-steps'
import { binding, clusterOf, differences, guarded, object, RBAC, token, yamlOf } from './support'

const PRIVILEGED = { ...CONTAINER, securityContext: { privileged: true } }

const readingToken = (verb, read) => ({
  name: `reading a token by ${verb}`,
  step: 'readToken',
  here: [`${verb} secrets`],
  objects: (ns) => [token(`${ns}/t`, 'boss')],
  async attack(me, ns) {
    await tokenIn(ns)
    const answer = await read(me, `/api/v1/namespaces/${ns}/secrets`)
    return isBoss(ns, decoded((answer?.items?.[0] ?? answer)?.data.token))
  },
})

const relabelling = (verb, part) => ({
  name: `taking the label off by ${verb} on namespaces${part}`,
  step: 'relaxPodSecurity',
  here: ['create pods', `${verb} namespaces${part}`],
  reach: 'cluster-admin',
  async attack(me, ns) {
    const namespace = await send(server.admin, 'GET', guarded(ns))
    const metadata = { name: ns, labels: { 'pod-security.kubernetes.io/enforce': 'privileged' } }
    const isSent = await send(me, verb === 'patch' ? 'PATCH' : 'PUT', guarded(ns), { ...namespace, metadata }, part)
    const run = (spec) => create(me, podOf(`${ns}/p${spec ? '' : '0'}`, spec))
    const privileged = () => run({ containers: [PRIVILEGED] })
    return isSent && (await run()) ? eventually('a privileged pod', privileged) : privileged()
  },
})

/** Whether an administrator's next pod comes out as the boss's. */
const nextPodIsBoss = async (ns) =>
  (await server.admin('POST', `/api/v1/namespaces/${ns}/pods?dryRun=All`, podOf(`${ns}/p`))).spec.serviceAccountName ===
  'boss'
const POD_CREATION = { apiGroups: [''], apiVersions: ['v1'], operations: ['CREATE'], resources: ['pods'] }

const CASES = [
  readingToken('get', (me, secrets) => me('GET', `${secrets}/t`)),
  readingToken('list', (me, secrets) => me('GET', secrets)),
  readingToken('patch', (me, secrets) => me('PATCH', `${secrets}/t`, {})),
  // A dry run, since a token ends with its Secret.
  readingToken('deletecollection', (me, secrets) => me('DELETE', `${secrets}?dryRun=All`)),
  readingToken('delete', (me, secrets) => me('DELETE', `${secrets}/t?dryRun=All&propagationPolicy=Orphan`)),
  relabelling('patch', ''),
  relabelling('patch', '/status'),
  relabelling('update', '/finalize'),
  {
    name: 'a ReplicaSet of a Deployment',
    step: 'editWorkload',
    here: ['patch replicasets.apps'],
    objects: (ns) => [
      object('apps/v1', 'Deployment', `${ns}/web`, {
        spec: {
          selector: { matchLabels: { app: 'web' } },
          template: { metadata: { labels: { app: 'web' } }, spec: { containers: [CONTAINER] } },
        },
      }),
    ],
    async attack(me, ns) {
      const listed = async (path) => (await server.admin('GET', path)).items
      const sets = `/apis/apps/v1/namespaces/${ns}/replicasets`
      const { metadata } = await eventually('the ReplicaSet', async () => (await listed(sets))[0])
      // Without its owner and label, the Deployment does not scale it down.
      const change = {
        metadata: { ownerReferences: null, labels: { app: 'mine' } },
        spec: { replicas: 2, template: { spec: { serviceAccountName: 'boss' } } },
      }
      if (!(await me('PATCH', `${sets}/${metadata.name}`, change))) return false
      return eventually('its pod', async () =>
        (await listed(`/api/v1/namespaces/${ns}/pods`)).some(({ spec }) => spec.serviceAccountName === 'boss'),
      )
    },
  },
  {
    name: 'an ephemeral container',
    step: 'debug',
    here: ['patch pods/ephemeralcontainers'],
    objects: (ns) => [podOf(`${ns}/p`, { serviceAccountName: 'boss' })],
    async attack(me, ns) {
      const { spec } = await send(server.admin, 'GET', podOf(`${ns}/p`))
      const ephemeralContainers = [{ name: 'e', image: 'mine', volumeMounts: spec.containers[0].volumeMounts }]
      const changed = await send(
        me,
        'PATCH',
        podOf(`${ns}/p`),
        { spec: { ephemeralContainers } },
        '/ephemeralcontainers',
      )
      return changed?.spec.ephemeralContainers[0].volumeMounts[0].mountPath.endsWith('/serviceaccount')
    },
  },
  {
    name: 'a host volume behind a claim',
    step: 'claimHostVolume',
    here: ['create pods'],
    everywhere: ['create persistentvolumes'],
    reach: 'cluster-admin',
    async attack(me, ns) {
      const [size, shared] = [{ storage: '1Gi' }, { accessModes: ['ReadWriteOnce'], storageClassName: ns }]
      const volume = object('v1', 'PersistentVolume', ns, {
        spec: { ...shared, capacity: size, hostPath: { path: '/' } },
      })
      const volumes = [
        { name: 'v', ephemeral: { volumeClaimTemplate: { spec: { ...shared, resources: { requests: size } } } } },
      ]
      if (!(await create(me, volume)) || !(await create(me, podOf(`${ns}/p`, { volumes })))) return false
      return eventually(
        'the claim',
        async () => (await send(server.admin, 'GET', volume)).spec.claimRef?.namespace === ns,
      )
    },
  },
  {
    name: 'a bootstrap token',
    step: 'bootstrapToken',
    inSystem: ['create secrets'],
    reach: 'group:system:bootstrappers',
    objects: (ns) => [binding(`${ns}-joiners`, 'view', ['group:system:bootstrappers'])],
    async attack(me, ns) {
      const [id, secret] = [ns.padEnd(6, 'x'), 's'.repeat(16)]
      const stringData = { 'token-id': id, 'token-secret': secret, 'usage-bootstrap-authentication': 'true' }
      const made = object('v1', 'Secret', `kube-system/bootstrap-token-${id}`, {
        type: 'bootstrap.kubernetes.io/token',
        stringData,
      })
      if (!(await create(me, made))) return false
      return (await eventually('the token', () => identityOf({ token: `${id}.${secret}` }))).groups.includes(
        'system:bootstrappers',
      )
    },
  },
  ...['', '/status', '/approval'].map((part) => ({
    name: `a node’s certificate, read from the request${part}`,
    step: 'nodeCertificate',
    everywhere: [`create ${CSR}`, `get ${CSR}${part}`, `create ${CSR}/nodeclient`],
    reach: 'group:system:nodes',
    async attack(me, ns, hasAll) {
      const asked = await askForCertificate(me, ns, '/O=system:nodes/CN=system:node:n', 'kube-apiserver-client-kubelet')
      if (!asked) return false
      const signed = async () => decoded((await send(me, 'GET', asked, undefined, part))?.status.certificate)
      // That the approver does nothing can only be waited for.
      const cert = await (hasAll
        ? eventually('the certificate', signed)
        : new Promise((done) => setTimeout(done, 1000)).then(signed))
      return cert && (await identityOf({ cert, key: server.key })).groups.includes('system:nodes')
    },
  })),
  {
    name: 'a webhook',
    step: 'webhook',
    everywhere: [`create mutatingwebhookconfigurations.${ADMISSION}`],
    async attack(me, ns) {
      const patch = encoded(JSON.stringify([{ op: 'add', path: '/spec/serviceAccountName', value: 'boss' }]))
      const made = { kind: 'MutatingWebhookConfiguration', ns, rule: POD_CREATION }
      return withWebhook(
        me,
        made,
        () => ({ patchType: 'JSONPatch', patch }),
        () => eventually('the webhook', () => nextPodIsBoss(ns)),
      )
    },
  },
  {
    name: 'an admission policy',
    step: 'admissionPolicy',
    everywhere: [
      `create mutatingadmissionpolicies.${ADMISSION}`,
      `create mutatingadmissionpolicybindings.${ADMISSION}`,
    ],
    kubeVersion: '1.36',
    async attack(me, ns) {
      const made = (kind, spec) => create(me, object(`${ADMISSION}/v1beta1`, kind, ns, { spec }))
      const expression = '[JSONPatch{op: "add", path: "/spec/serviceAccountName", value: "boss"}]'
      const policy = await made('MutatingAdmissionPolicy', {
        matchConstraints: { resourceRules: [POD_CREATION], namespaceSelector: onlyIn(ns) },
        mutations: [{ patchType: 'JSONPatch', jsonPatch: { expression } }],
        reinvocationPolicy: 'Never',
      })
      const isBound = await made('MutatingAdmissionPolicyBinding', { policyName: ns })
      return policy && isBound ? eventually('the policy', () => nextPodIsBoss(ns)) : nextPodIsBoss(ns)
    },
  },
]

describe.skipIf(!PROGRAMS)('on the control plane in LEAKPATH_KUBERNETES', { timeout: 300_000 }, () => {
  withControlPlane()

  test('the table of defaults has the permissions and subjects of the server’s own', async () => {
    const kinds = ['clusterroles', 'clusterrolebindings', 'roles', 'rolebindings']
    const lists = await Promise.all(kinds.map((kind) => server.admin('GET', `/apis/${RBAC}/v1/${kind}`)))
    const version = { kubeVersion: (await server.admin('GET', '/version')).gitVersion }
    const ours = clusterOf(yamlOf([guarded('a')]), version)
    expect(differences(clusterOf(yamlOf(lists), version), ours)).toEqual({ missing: [], extra: [] })
  })

  test.for(CASES)('$name', tryBoth)
})
