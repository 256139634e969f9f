// Tries a step on a real control plane. The server and Leakpath must both let the attacker through, or both stop them.

import { readFileSync } from 'node:fs'
import { createServer } from 'node:https'
import { join } from 'node:path'
import { afterAll, beforeAll, expect } from 'vitest'
import { eventually, pathOf, startControlPlane } from './live-server'
import { account, ask, binding, guarded, object, open, role, rule } from './support'

export const PROGRAMS = process.env.LEAKPATH_KUBERNETES
export const ADMISSION = 'admissionregistration.k8s.io'
export const CSR = 'certificatesigningrequests.certificates.k8s.io'
export const CONTAINER = { name: 'c', image: 'honest' }

export let server: Awaited<ReturnType<typeof startControlPlane>>

export function withControlPlane(options = {}) {
  beforeAll(async () => {
    server = await startControlPlane(PROGRAMS, options)
  }, 300_000)
  afterAll(() => server?.stop())
}

export const create = (client, made) => client('POST', pathOf(made), made)
export const send = (client, method, made, body?, part = '') =>
  client(method, `${pathOf(made)}/${made.metadata.name}${part}`, body)
export const podOf = (key, spec = {}) => object('v1', 'Pod', key, { spec: { containers: [CONTAINER], ...spec } })
export const decoded = (text) => text && Buffer.from(text, 'base64').toString()
export const encoded = (text) => Buffer.from(text).toString('base64')
export const onlyIn = (ns) => ({ matchLabels: { 'kubernetes.io/metadata.name': ns } })
export const tokenFor = async (client, key, spec = {}) =>
  (await send(client, 'POST', account(key), { spec }, '/token'))?.status.token
export const podsIn = async (ns) => (await server.admin('GET', `/api/v1/namespaces/${ns}/pods`)).items
export const tokenIn = (ns) =>
  eventually('the token', async () => (await server.admin('GET', `/api/v1/namespaces/${ns}/secrets/t`)).data)

/** A workload that a server accepts. */
export function workloadOf(kind, key, spec = {}, podSpec = {}) {
  const labels = { app: key.split('/')[1] }
  const template = { metadata: { labels }, spec: { containers: [CONTAINER], serviceAccountName: 'boss', ...podSpec } }
  if (kind === 'ReplicationController') return object('v1', kind, key, { spec: { template, ...spec } })
  if (kind !== 'Job')
    return object('apps/v1', kind, key, { spec: { selector: { matchLabels: labels }, template, ...spec } })
  return object('batch/v1', kind, key, {
    spec: { template: { spec: { ...template.spec, restartPolicy: 'Never' } }, ...spec },
  })
}

/** Whom the server takes these credentials for. */
export async function identityOf(credentials) {
  const review = object('authentication.k8s.io/v1', 'SelfSubjectReview', '')
  return (await create(server.as(credentials), review))?.status.userInfo
}

export const isBoss = async (ns, bearer) =>
  Boolean(bearer) && (await identityOf({ token: bearer }))?.username === `system:serviceaccount:${ns}:boss`

export function askForCertificate(client, name, subject, signer) {
  server.openssl(`req -new -key key -out request -subj ${subject}`)
  const spec = {
    request: encoded(readFileSync(join(server.folder, 'request'))),
    signerName: `kubernetes.io/${signer}`,
    usages: ['digital signature', 'client auth'],
  }
  return create(client, object('certificates.k8s.io/v1', 'CertificateSigningRequest', name, { spec }))
}

export function asNode(name) {
  const subject = `/O=system:nodes/CN=system:node:${name}`
  const cert = server.openssl(`req -new -x509 -key key -CA cert -CAkey key -subj ${subject}`).toString()
  return server.as({ cert, key: server.key })
}

/** Runs `use` with the port of a server of the test's own. `answer` gives the JSON for a request, or leaves it open. */
export async function withServer(answer, use) {
  const own = createServer({ cert: server.cert, key: server.key }, async (request, response) => {
    const body = answer(request, Buffer.concat(await request.toArray()).toString())
    response.setHeader('content-type', 'application/json')
    if (body === 'open') response.flushHeaders()
    else response.writeHead(body ? 200 : 404).end(JSON.stringify(body ?? {}))
  })
  await new Promise((done) => own.listen(0, '127.0.0.1', done))
  try {
    return await use(own.address().port)
  } finally {
    own.close().closeAllConnections()
  }
}

/** False where the client may not set the webhook up. */
export function withWebhook(client, { kind, ns, rule: matched }, respond, use) {
  const answer = (_, body) => {
    const { request, ...review } = JSON.parse(body)
    return { ...review, response: { uid: request.uid, allowed: true, ...respond(request) } }
  }
  return withServer(answer, async (port) => {
    const webhook = {
      ...{ name: 'hook.example.org', rules: [matched], namespaceSelector: onlyIn(ns) },
      ...{ sideEffects: 'None', admissionReviewVersions: ['v1'] },
      clientConfig: { url: `https://127.0.0.1:${port}`, caBundle: encoded(server.cert) },
    }
    return Boolean(await create(client, object(`${ADMISSION}/v1`, kind, ns, { webhooks: [webhook] }))) && use()
  })
}

export async function isAllowed(user, groups, resourceAttributes) {
  const spec = { user, groups, resourceAttributes }
  return (await create(server.admin, object('authorization.k8s.io/v1', 'SubjectAccessReview', '', { spec }))).status
    .allowed
}

let runs = 0

/**
 * Sets the case up in a namespace of its own, without the rule `dropped`, and asks both. `prepare` runs once the objects
 * are there, and gives any more that Leakpath is to read.
 */
export async function compare(tried, dropped?) {
  const { here = [], everywhere = [], inSystem = [], objects = () => [], prepare = () => [], holder } = tried
  const ns = `n${runs++}`
  const me = `${ns}/me`
  const named = (text) => text?.replace('$', ns)
  const grants = [
    [`${ns}/mine`, here],
    [ns, everywhere],
    [`kube-system/${ns}`, inSystem],
  ].map(([key, rules]) => [key, rules.filter((each) => each !== dropped)])
  const all = [
    ...[guarded(ns), account(me), account(`${ns}/boss`), ...objects(ns)],
    ...grants.flatMap(([key, rules]) => [role(key, rules), binding(key, key, [holder ?? me])]),
  ]
  for (const each of all) await eventually(`${each.kind} ${each.metadata.name}`, () => create(server.admin, each))
  await eventually('the default account', () => send(server.admin, 'GET', account(`${ns}/default`)))
  const more = await prepare(ns)
  // The authoriser learns of new rules a moment later.
  const user = holder?.replace('user:', '') ?? `system:serviceaccount:${ns}:me`
  for (const [key, rules] of grants) {
    for (const { verbs, apiGroups, resources, resourceNames } of rules.map(rule)) {
      const [resource, subresource] = resources[0].split('/')
      const where = { namespace: key.split('/')[0], name: resourceNames?.[0] }
      const asked = { verb: verbs[0], group: apiGroups[0], resource, subresource, ...where }
      await eventually('the rule', () => isAllowed(user, [], asked))
    }
  }
  const question = { from: named(tried.from) ?? me, reach: named(tried.reach ?? '$/boss') }
  const read = tried.isListed ? all.filter(({ spec }) => !spec?.template) : all
  const { witness, gaps } = ask(open(...read, ...more), { ...question, kubeVersion: tried.kubeVersion ?? '1.34' })
  const onServer = await tried.attack(server.as({ token: await tokenFor(server.admin, me) }), ns, !dropped)
  return {
    onServer: Boolean(onServer),
    steps: witness?.map(({ command }) => command),
    ...(tried.gap && { gaps: gaps?.map(({ id }) => id) ?? [] }),
  }
}

/** With all of its rules, and with each taken out in turn. */
export async function tryBoth(tried) {
  expect(await compare(tried)).toEqual({ onServer: true, steps: expect.arrayContaining([tried.step]) })
  for (const dropped of [tried.here, tried.everywhere, tried.inSystem].flatMap((rules) => rules ?? []))
    expect({ dropped, ...(await compare(tried, dropped)) }).toEqual({ dropped, onServer: false, steps: undefined })
}

/** For what is not followed: the server lets it through, and the gap is named. With a rule taken out, neither. */
export async function tryGap(tried) {
  expect(await compare(tried)).toEqual({ onServer: true, gaps: expect.arrayContaining([tried.gap]) })
  for (const dropped of [tried.here, tried.everywhere].flatMap((rules) => rules ?? [])) {
    const { gaps, ...rest } = await compare(tried, dropped)
    expect({ dropped, ...rest, isNamed: gaps.includes(tried.gap) }).toEqual({
      dropped,
      onServer: false,
      isNamed: false,
    })
  }
}
