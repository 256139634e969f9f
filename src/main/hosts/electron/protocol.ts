import { protocol } from 'electron'
import { loadAssets } from '../assets'

const SCHEME = 'leakpath'
export const APP_URL = `${SCHEME}://app/`

export function isAppUrl(url: string | undefined): boolean {
  return url?.startsWith(APP_URL) ?? false
}

/** Must run before the app is ready. */
export function declareScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
}

export function serveRenderer(): void {
  const assets = loadAssets()
  protocol.handle(SCHEME, ({ url }) => {
    const asset = isAppUrl(url) ? assets.get(new URL(url).pathname) : undefined
    return asset ? new Response(asset.bytes, { headers: asset.headers }) : new Response(null, { status: 404 })
  })
}
