// A packed chart is unpacked here and not by Helm, so that its files pass the same checks as any other's.

import { gunzipSync } from 'node:zlib'

export const MOST_UNPACKED_BYTES = 128 * 2 ** 20
const BLOCK = 512

/** The regular files of a `.tgz`, by their paths below its one folder. Nothing where it is damaged, or larger than `room`. */
export function unpacked(packed: Uint8Array, room: number): Map<string, Uint8Array> | undefined {
  let tar: Buffer
  try {
    tar = gunzipSync(packed, { maxOutputLength: Math.max(1, room) })
  } catch {
    return undefined
  }
  const files = new Map<string, Uint8Array>()
  let longName: string | undefined
  for (let at = 0; at + BLOCK <= tar.length && tar[at] !== 0; ) {
    const field = (start: number, length: number): string =>
      tar.toString('utf8', at + start, at + start + length).replace(/\0.*/s, '')
    const [size, type] = [Number.parseInt(field(124, 12), 8), field(156, 1)]
    const content = tar.subarray(at + BLOCK, at + BLOCK + size)
    if (content.length !== size) return undefined
    const name = longName ?? [field(257, 6) === 'ustar' ? field(345, 155) : '', field(0, 100)].filter(Boolean).join('/')
    const [, ...parts] = name.split('/')
    longName = type === 'L' ? `${content}`.replace(/\0.*/s, '') : undefined
    if (type === 'x') longName = /^\d+ path=(.*)$/m.exec(`${content}`)?.[1]
    if (type === '0' || type === '') {
      if (parts.some((part) => /^\.{0,2}$|[\\:]/.test(part))) return undefined
      if (parts.length > 0) files.set(parts.join('/'), content)
    }
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK
  }
  return files
}
