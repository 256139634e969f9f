import { randomBytes, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

/** Any port, so that `ssh -L` may forward another one. It is the name that stops DNS rebinding. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/

function secret(): string {
  return randomBytes(24).toString('base64url')
}

function matches(given: string | null | undefined, expected: string): boolean {
  const bytes = Buffer.from(given ?? '')
  return bytes.length === expected.length && timingSafeEqual(bytes, Buffer.from(expected))
}

/** Decides who may talk to the browser host. */
export class Gate {
  readonly token = secret()
  /** Browsers send a cookie to every port of a host, so ours is not the token and opens only the static files. */
  private readonly assetPass = secret()

  /** Whether the request is addressed to loopback, and comes from our own page or from no page at all. */
  isLocal({ headers: { host, origin } }: IncomingMessage): boolean {
    return LOOPBACK_HOST.test(host ?? '') && (origin === undefined || origin === `http://${host}`)
  }

  hasToken(request: IncomingMessage, url: URL): boolean {
    const bearer = /^Bearer (.+)$/.exec(request.headers.authorization ?? '')?.[1]
    return matches(bearer ?? url.searchParams.get('token'), this.token)
  }

  hasAssetPass(request: IncomingMessage): boolean {
    const prefix = `${cookieName(request)}=`
    const cookie = request.headers.cookie?.split(/;\s*/).find((each) => each.startsWith(prefix))
    return matches(cookie?.slice(prefix.length), this.assetPass)
  }

  assetCookie(request: IncomingMessage): string {
    return `${cookieName(request)}=${this.assetPass}; Path=/assets; HttpOnly; SameSite=Strict`
  }
}

function cookieName(request: IncomingMessage): string {
  return `leakpath-${request.headers.host?.split(':')[1] ?? 80}`
}
