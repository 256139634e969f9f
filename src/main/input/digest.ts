import { createHash } from 'node:crypto'
import { closeSync, openSync, readlinkSync, readSync, statSync } from 'node:fs'

/** For a gap: tells whether what was not read is the same in two revisions. */
export function digestOf(parts: Iterable<string | Uint8Array>): string {
  const hash = createHash('sha256')
  for (const part of parts) hash.update(part).update('\0')
  return hash.digest('hex').slice(0, 16)
}

/** For a gap that stands for several things: a further one is a change, and one fewer is not. */
export function digestOfEach(things: readonly string[]): string {
  return [...new Set(things.map((thing) => digestOf([thing])))].sort().join('+')
}

function* piecesOf(path: string): Generator<Uint8Array> {
  const [descriptor, buffer] = [openSync(path, 'r'), Buffer.alloc(2 ** 20)]
  try {
    for (let count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer))
      yield buffer.subarray(0, count)
  } finally {
    closeSync(descriptor)
  }
}

function orElse(work: () => string, otherwise: () => string): string {
  try {
    return work()
  } catch {
    return otherwise()
  }
}

/** Of where a link leads, and not of what is there. */
export function digestOfLink(path: string): string {
  return digestOf([
    orElse(
      () => readlinkSync(path),
      () => '',
    ),
  ])
}

/** For a file that is too large to hold. One that cannot be read at all has only its size to show. */
export function digestOfFile(path: string): string {
  const ofSize = (): string => digestOf([String(statSync(path).size)])
  return orElse(
    () => (statSync(path).isFile() ? digestOf(piecesOf(path)) : ofSize()),
    () => orElse(ofSize, () => digestOfLink(path)),
  )
}
