import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

/** A path in a fresh folder, which is removed when the test ends. */
export function testPath(name = 'leakpath.db') {
  const folder = mkdtempSync(join(tmpdir(), 'leakpath-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return join(folder, name)
}
