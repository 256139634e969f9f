// Draws resources/icons/icon.svg in the form that each platform wants: node scripts/make-icons.mjs [CHROMIUM]
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { chromium } from 'playwright-core'

const LINUX_SIZES = [16, 32, 48, 64, 128, 256, 512]
const WINDOWS_SIZES = [16, 24, 32, 48, 64, 256]
const MAC_SIZES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic13: 256, ic09: 512, ic14: 512, ic10: 1024 }
/** macOS icons leave a margin for their shadow. */
const MAC_MARGIN = 0.1

const svg = readFileSync('resources/icons/icon.svg', 'utf8')
const browser = await chromium.launch({ executablePath: process.argv[2] ?? '/usr/bin/chromium' })

/** @param {number} size */
async function draw(size, margin = 0) {
  const page = await browser.newPage({ viewport: { width: size, height: size } })
  await page.setContent(`<style>body { margin: ${size * margin}px } svg { display: block }</style>${svg}`)
  return page.screenshot({ omitBackground: true })
}

async function ico() {
  const images = await Promise.all(WINDOWS_SIZES.map((size) => draw(size)))
  const directory = Buffer.alloc(6 + 16 * images.length)
  directory.set([0, 0, 1, 0, images.length])
  let offset = directory.length
  for (const [index, { length }] of images.entries()) {
    const side = Number(WINDOWS_SIZES[index]) % 256
    const entry = directory.subarray(6 + 16 * index)
    // Width, height, no palette, reserved, one plane, 32 bits a pixel.
    entry.set([side, side, 0, 0, 1, 0, 32, 0])
    entry.writeUInt32LE(length, 8)
    entry.writeUInt32LE(offset, 12)
    offset += length
  }
  return Buffer.concat([directory, ...images])
}

/** @param {string} type @param {Buffer} content */
function icnsBlock(type, content) {
  const head = Buffer.alloc(8, type)
  head.writeUInt32BE(8 + content.length, 4)
  return Buffer.concat([head, content])
}

async function icns() {
  const blocks = Object.entries(MAC_SIZES).map(async ([type, size]) => icnsBlock(type, await draw(size, MAC_MARGIN)))
  return icnsBlock('icns', Buffer.concat(await Promise.all(blocks)))
}

try {
  mkdirSync('packaging/icons', { recursive: true })
  for (const size of LINUX_SIZES) writeFileSync(`packaging/icons/${size}x${size}.png`, await draw(size))
  writeFileSync('resources/icons/icon.png', await draw(512))
  writeFileSync('packaging/icon.ico', await ico())
  writeFileSync('packaging/icon.icns', await icns())
} finally {
  await browser.close()
}
