import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Bridge } from '../../../shared/api/bridge'
import { MAX_IMPORT_MB } from '../../../shared/api/limits'
import { SECURITY_HEADERS } from '../assets'

/** The largest import in base64, with room for its names. */
const MAX_BODY_BYTES = MAX_IMPORT_MB * 2 ** 20 * 1.4

export function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8', Connection: 'close' })
  response.end(`${reason}\n`)
}

/** `POST /api/CHANNEL`, with the input as JSON. The answer is a `Reply`. */
export async function answerCall(
  bridge: Bridge,
  channel: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const length = Number(request.headers['content-length'])
  if (Number.isNaN(length)) return refuse(response, 411, 'The request must state its length.')
  if (length > MAX_BODY_BYTES) return refuse(response, 413, `The files are larger than ${MAX_IMPORT_MB} MB together.`)
  let input: unknown
  try {
    input = JSON.parse(Buffer.concat(await request.toArray()).toString())
  } catch {
    return refuse(response, 400, 'The body is not JSON.')
  }
  const reply = JSON.stringify(await bridge.call(channel, input))
  response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'application/json' }).end(reply)
}

/** `GET /api/events`, as server-sent events. */
export function streamEvents(bridge: Bridge, response: ServerResponse): void {
  response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'text/event-stream' }).write('retry: 1000\n\n')
  const unsubscribe = bridge.subscribe((event) => response.write(`data: ${JSON.stringify(event)}\n\n`))
  response.on('close', unsubscribe)
}
