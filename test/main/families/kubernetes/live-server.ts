// A Kubernetes control plane with no nodes, on the loopback address, for one test file.

import { execFileSync, spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { request } from 'node:https'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

const HOST = '127.0.0.1'
const PATIENCE_MS = 90_000

/** The first value that is not empty, for what a controller does in its own time. */
export async function eventually(what, attempt) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(100)) {
    const value = await attempt()
    if (value) return value
  }
  throw new Error(`Waited in vain for ${what}`)
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer())
  const ports = await Promise.all(
    servers.map((server) => new Promise((done) => server.listen(0, HOST, () => done(server.address().port)))),
  )
  await Promise.all(servers.map((server) => new Promise((done) => server.close(done))))
  return ports
}

export function pathOf({ apiVersion, kind, metadata: { namespace } }) {
  const resource = `${kind.toLowerCase().replace(/y$/, 'ie')}s`
  return `/${apiVersion === 'v1' ? 'api' : 'apis'}/${apiVersion}/${namespace ? `namespaces/${namespace}/` : ''}${resource}`
}

/** `programs` is the folder of `etcd`, `kube-apiserver`, `kube-controller-manager` and `kube-scheduler`. */
export async function startControlPlane(programs, { servesEverything = false, schedules = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'leakpath-cluster-'))
  const children = []
  const start = (name, flags) => {
    const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`)
    const stdio = ['ignore', 'ignore', openSync(join(folder, `${name}.log`), 'w')]
    children.push(spawn(join(programs, name), args, { cwd: folder, stdio, env: {} }))
    return children.at(-1)
  }
  const kill = (child) => new Promise((done) => child.once('exit', done).kill('SIGKILL'))
  const openssl = (args) => execFileSync('openssl', args.split(' '), { cwd: folder, stdio: 'pipe' })
  // One key serves, signs certificates and signs tokens.
  openssl(`req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:${HOST}`)
  const [cert, key] = ['cert', 'key'].map((name) => readFileSync(join(folder, name), 'utf8'))
  const [port, etcdPort, peerPort] = await freePorts(3)
  const token = randomUUID()
  writeFileSync(join(folder, 'tokens'), `${token},admin,1,system:masters\n`)
  writeFileSync(
    join(folder, 'config'),
    JSON.stringify({
      ...{ apiVersion: 'v1', kind: 'Config', 'current-context': 'test', users: [{ name: 'test', user: { token } }] },
      clusters: [{ name: 'test', cluster: { server: `https://${HOST}:${port}`, 'certificate-authority': 'cert' } }],
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
    }),
  )

  /** A client whose calls give the answer, or nothing where the server refuses. */
  const as =
    ({ token: bearer, ...certificate }) =>
    (method, path, body) =>
      new Promise((done, fail) => {
        const headers = {
          'content-type': method === 'PATCH' ? 'application/merge-patch+json' : 'application/json',
          ...(bearer && { authorization: `Bearer ${bearer}` }),
        }
        request({ host: HOST, port, path, method, headers, ca: cert, ...certificate }, async (response) => {
          const text = Buffer.concat(await response.toArray()).toString()
          if (response.statusCode < 300) done(text.startsWith('{') ? JSON.parse(text) : text)
          else if ([401, 403, 404, 409].includes(response.statusCode)) done(undefined)
          else fail(new Error(`${method} ${path}: ${text}`))
        })
          .on('error', fail)
          .end(body && JSON.stringify(body))
      })
  const admin = as({ token })
  const stop = async () => {
    await Promise.all(children.filter(({ exitCode, signalCode }) => exitCode === null && !signalCode).map(kill))
    rmSync(folder, { recursive: true })
  }

  const etcd = `http://${HOST}:${etcdPort}`
  start('etcd', {
    ...{ 'listen-client-urls': etcd, 'advertise-client-urls': etcd, 'listen-peer-urls': `http://${HOST}:${peerPort}` },
    ...{ 'data-dir': 'etcd', 'unsafe-no-fsync': true },
  })
  start('kube-apiserver', {
    ...{ 'etcd-servers': etcd, 'bind-address': HOST, 'advertise-address': HOST, 'secure-port': port },
    ...{
      'tls-cert-file': 'cert',
      'tls-private-key-file': 'key',
      'client-ca-file': 'cert',
      'token-auth-file': 'tokens',
    },
    ...{
      'service-account-key-file': 'key',
      'service-account-signing-key-file': 'key',
      'service-account-issuer': 'test',
    },
    ...{ 'authorization-mode': 'Node,RBAC', 'enable-admission-plugins': 'NodeRestriction', 'allow-privileged': true },
    ...{ 'enable-bootstrap-token-auth': true, 'endpoint-reconciler-type': 'none' },
    // On by default from 1.36.
    ...{
      'feature-gates': servesEverything ? 'AllAlpha=true,AllBeta=true' : 'MutatingAdmissionPolicy=true',
      'runtime-config': servesEverything ? 'api/all=true' : 'admissionregistration.k8s.io/v1beta1=true',
    },
  })
  const component = { kubeconfig: 'config', 'secure-port': 0, 'leader-elect': false }
  let controllers: ReturnType<typeof start>
  const restartControllers = async () => {
    if (controllers) await kill(controllers)
    controllers = start('kube-controller-manager', {
      ...{ ...component, 'service-account-private-key-file': 'key' },
      ...{ 'cluster-signing-cert-file': 'cert', 'cluster-signing-key-file': 'key' },
      // No kubelet reports for a Node object.
      'node-monitor-grace-period': '1h',
    })
  }
  try {
    await eventually('the API server', () => admin('GET', '/readyz').catch(() => undefined))
    await restartControllers()
    if (schedules) start('kube-scheduler', component)
    await eventually('the controllers', async () => {
      return (await admin('GET', '/apis/rbac.authorization.k8s.io/v1/clusterroles/admin')).rules?.length
    })
  } catch (error) {
    const log = readFileSync(join(folder, 'kube-apiserver.log'), 'utf8').slice(-2000)
    await stop()
    throw new Error(log, { cause: error })
  }
  return { as, admin, stop, restartControllers, cert, key, folder, openssl }
}
