import { readdirSync, readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { locations } from '../workbench/locations'

const MEDIA_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
])

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // The component kit and the editor add style elements. With no other source allowed, a style can fetch nothing.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

export interface Asset {
  readonly bytes: Uint8Array<ArrayBuffer>
  readonly headers: Record<string, string>
}

/** The built renderer by URL path. A request is looked up here, and never becomes a file's path. */
export function loadAssets(): ReadonlyMap<string, Asset> {
  const assets = new Map<string, Asset>()
  // Folder by folder, which also works inside Electron's archive.
  const bundled = readdirSync(join(locations.renderer, 'assets')).map((name) => `assets/${name}`)
  for (const path of [...readdirSync(locations.renderer), ...bundled]) {
    const type = MEDIA_TYPES.get(extname(path))
    if (!type) continue
    assets.set(path === 'index.html' ? '/' : `/${path}`, {
      bytes: readFileSync(join(locations.renderer, path)),
      headers: { ...SECURITY_HEADERS, 'Content-Type': type },
    })
  }
  return assets
}
