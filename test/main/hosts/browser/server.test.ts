import { type IncomingMessage, type OutgoingHttpHeaders, request } from 'node:http'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { startBrowserHost } from '../../../../src/main/hosts/browser/server'
import { channels } from '../../../../src/shared/api/channels'
import { samplePath, startWorkbench } from '../../../support/workbench'

async function serve() {
  const bench = startWorkbench()
  const host = await startBrowserHost(bench.workbench)
  onTestFinished(() => host.close())
  const { hostname, port, searchParams } = new URL(host.url)
  const token = searchParams.get('token')
  // node:http, since fetch would tidy the path and refuse to set Host.
  const send = (path: string, headers: OutgoingHttpHeaders = {}, body?: string) =>
    new Promise<IncomingMessage>((resolve, reject) => {
      const method = body === undefined ? 'GET' : 'POST'
      request({ hostname, port, path, method, headers, agent: false }, resolve).on('error', reject).end(body)
    })
  const status = async (...args: Parameters<typeof send>) => (await send(...args)).resume().statusCode
  /** For requests that node:http would not send. */
  const rawStatus = async (...lines: string[]) => {
    const socket = connect(Number(port), hostname)
    socket.write([...lines, `Authorization: Bearer ${token}`, 'Connection: close', '', ''].join('\r\n'))
    return Number((await text(socket)).split(' ')[1])
  }
  return { ...bench, rawStatus, hostname, port, token, bearer: { authorization: `Bearer ${token}` }, send, status }
}

test('serves the page on loopback with a strict policy', async () => {
  const { hostname, token, send } = await serve()
  const page = await send(`/?token=${token}`)
  expect([hostname, page.statusCode]).toEqual(['127.0.0.1', 200])
  expect(page.headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';")
})

test('refuses a missing or wrong token', async () => {
  const { status, token, call } = await serve()
  for (const path of ['/', '/?token=', `/?token=${token}x`, `/?token=${'é'.repeat(16)}`, '/api/events']) {
    expect(await status(encodeURI(path))).toBe(401)
  }
  expect(await status('/api/projects.create', {}, '{"name":"x"}')).toBe(401)
  expect(await call('projects.list', {})).toEqual([])
})

test('no channel answers without the token, and another start’s token is no good', async () => {
  const [{ status, token }, other] = [await serve(), await serve()]
  for (const channel of Object.keys(channels)) expect(await status(`/api/${channel}`, {}, '{}'), channel).toBe(401)
  for (const headers of [other.bearer, { authorization: `Basic ${token}` }, { cookie: `token=${token}` }]) {
    expect(await status('/api/projects.list', headers, '{}')).toBe(401)
  }
})

test('the cookie opens the static files and nothing else', async () => {
  const { send, status, token } = await serve()
  const page = await send(`/?token=${token}`)
  const cookie = page.headers['set-cookie']?.[0]?.split(';')[0]
  const script = /src="\.(\/assets\/[^"]+)"/.exec(await text(page))?.[1] as string
  expect(cookie).not.toContain(token)
  expect([await status(script), await status(script, { cookie })]).toEqual([401, 200])
  expect([await status('/', { cookie }), await status('/api/projects.list', { cookie }, '{}')]).toEqual([401, 401])
  expect(await status('/assets/../api/events', { cookie })).toBe(401)
})

test('refuses a foreign Host or Origin even with the token', async () => {
  const { status, bearer, port } = await serve()
  const list = (headers: OutgoingHttpHeaders) => status('/api/projects.list', { ...bearer, ...headers }, '{}')
  for (const host of [`other.test:${port}`, `localhost.other.test:${port}`]) expect(await list({ host })).toBe(403)
  for (const origin of ['http://other.test', 'null', 'http://127.0.0.1:1']) expect(await list({ origin })).toBe(403)
  expect(await list({ origin: `http://127.0.0.1:${port}` })).toBe(200)
  expect(await list({ host: 'localhost:8000', origin: 'http://localhost:8000' })).toBe(200)
})

test('the page and the events are as closed to a foreign Host or Origin as the channels', async () => {
  const { status, bearer } = await serve()
  const hosts = ['other.test', '127.0.0.1.other.test', 'other.test@localhost', 'localhost:80:80']
  for (const headers of [...hosts.map((host) => ({ host })), { origin: 'http://other.test' }, { origin: '' }]) {
    for (const path of ['/', '/api/events']) expect(await status(path, { ...bearer, ...headers })).toBe(403)
  }
})

test('refuses a request with no Host, a preflight, and a call by GET', async () => {
  const { rawStatus, send, status, bearer } = await serve()
  expect(await rawStatus('GET / HTTP/1.1', 'Host: localhost')).toBe(200)
  expect(await rawStatus('GET / HTTP/1.0')).toBe(403)
  expect(await rawStatus('OPTIONS /api/projects.list HTTP/1.1', 'Host: localhost', 'Origin: http://other.test')).toBe(
    403,
  )
  expect(await rawStatus('PUT / HTTP/1.1', 'Host: localhost')).toBe(405)
  expect(await status('/api/projects.list', bearer)).toBe(404)
  const { headers } = (await send('/api/projects.list', bearer, '{}')).resume()
  expect(Object.keys(headers).filter((name) => name.startsWith('access-control'))).toEqual([])
})

test('takes a file by upload, and never by its path', async () => {
  const { send, bearer, call } = await serve()
  const path = samplePath('selx.acm')
  const requests = {
    'projects.import': { files: [{ name: path, path }] },
    'samples.open': { sampleId: path },
    'templates.open': { templateId: '../templates/hru', variant: 'flawed' },
    openFiles: [path],
  }
  for (const [channel, input] of Object.entries(requests)) {
    const reply = JSON.parse(await text(await send(`/api/${channel}`, bearer, JSON.stringify(input))))
    expect(reply, channel).toMatchObject({ ok: false, failure: { kind: 'input' } })
  }
  expect(await call('projects.list', {})).toEqual([])
})

test('serves nothing outside its assets', async () => {
  const { status, bearer, db } = await serve()
  const climbs = ['../../', '..%2f..%2f', '%2e%2e/%2e%2e/', '..\\..\\', '%252e%252e/%252e%252e/']
  const paths = [...climbs.map((climb) => `/assets/${climb}main/cli.js`), '/../../package.json', `/${db}`]
  for (const path of [...paths, '/assets/', '//', '/%00', '/%', '/__proto__']) {
    expect(await status(path, bearer), path).toBe(404)
  }
})

test('refuses a body that is not JSON, or too large', async () => {
  const { status, bearer } = await serve()
  expect(await status('/api/projects.list', bearer, '{')).toBe(400)
  expect(await status('/api/projects.import', { ...bearer, 'content-length': 2 ** 31 }, '')).toBe(413)
})

test('streams events', async () => {
  const { send, bearer, call } = await serve()
  let received = ''
  const stream = await send('/api/events', bearer)
  stream.on('data', (chunk) => (received += chunk)).on('error', () => {})
  await call('projects.create', { name: 'Audit' })
  await expect.poll(() => received).toContain('data: {"type":"changed"}\n\n')
})

test('a port in use is the user’s to mend', async () => {
  const { workbench, port } = await serve()
  await expect(startBrowserHost(workbench, Number(port))).rejects.toThrow(`Port ${port} is in use`)
})
