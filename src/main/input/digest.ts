import { createHash } from 'node:crypto'

/** For a gap: tells whether what was not read is the same in two revisions. */
export function digestOf(parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256')
  for (const part of parts) hash.update(part).update('\0')
  return hash.digest('hex').slice(0, 16)
}
