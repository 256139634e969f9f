import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Bridge } from '../../../shared/api/bridge'
import { InputError } from '../../../shared/api/input-error'
import { loadAssets } from '../assets'
import { answerCall, refuse, streamEvents } from './api'
import { Gate } from './gate'

const LOOPBACK = '127.0.0.1'
const API = '/api/'

export interface BrowserHost {
  /** With the token. */
  readonly url: string
  close(): void
}

/** Serves the renderer and the services on loopback. Port 0 takes any that is free. */
export async function startBrowserHost(bridge: Bridge, port = 0): Promise<BrowserHost> {
  const gate = new Gate()
  const assets = loadAssets()

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!gate.isLocal(request)) return refuse(response, 403, 'Leakpath answers only its own page, on this machine.')
    const url = URL.parse(`http://${LOOPBACK}${request.url}`)
    if (!url) return refuse(response, 400, 'The address is malformed.')
    const { pathname } = url
    if (!gate.hasToken(request, url) && !(pathname.startsWith('/assets/') && gate.hasAssetPass(request))) {
      return refuse(response, 401, 'Open the address that Leakpath printed when it started, token included.')
    }
    if (request.method === 'POST' && pathname.startsWith(API)) {
      return answerCall(bridge, pathname.slice(API.length), request, response)
    }
    if (request.method !== 'GET') return refuse(response, 405, 'That method is not allowed here.')
    if (pathname === `${API}events`) return streamEvents(bridge, response)
    const asset = assets.get(pathname)
    if (!asset) return refuse(response, 404, 'There is nothing at this address.')
    if (pathname === '/') response.setHeader('Set-Cookie', gate.assetCookie(request))
    response.writeHead(200, asset.headers).end(asset.bytes)
  }

  const server = createServer((request, response) => {
    route(request, response).catch((error: Error) => response.destroy(error))
  })
  try {
    await once(server.listen(port, LOOPBACK), 'listening')
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error
    const cause = code === 'EADDRINUSE' ? 'is in use' : 'needs privileges'
    throw new InputError(`Port ${port} ${cause}. Choose another, or leave out --port to get a free one.`)
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${gate.token}`,
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
}
