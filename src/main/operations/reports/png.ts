import cyrillic from '@fontsource-variable/jetbrains-mono/files/jetbrains-mono-cyrillic-wght-normal.woff2?inline'
import greek from '@fontsource-variable/jetbrains-mono/files/jetbrains-mono-greek-wght-normal.woff2?inline'
import accented from '@fontsource-variable/jetbrains-mono/files/jetbrains-mono-latin-ext-wght-normal.woff2?inline'
import latin from '@fontsource-variable/jetbrains-mono/files/jetbrains-mono-latin-wght-normal.woff2?inline'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import wasm from '@resvg/resvg-wasm/index_bg.wasm?inline'
import { type Picture, pngScale } from '../../../shared/reports/svg'

let loaded: Promise<void> | undefined

function bytesOf(dataUrl: string): Buffer {
  return Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64')
}

/** It brings its own font, since a server may have none. */
export async function toPng(picture: Picture): Promise<Uint8Array> {
  loaded ??= initWasm(bytesOf(wasm))
  await loaded
  const font = { fontBuffers: [latin, accented, greek, cyrillic].map(bytesOf) }
  // The font has no arrow.
  const svg = picture.svg.text.replaceAll('→', '›')
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: pngScale(picture) } }).render().asPng()
}
