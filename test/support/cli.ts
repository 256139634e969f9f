import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { ROOT } from './needs'

export const LEAKPATH = join(ROOT, 'bin/leakpath.js')

/** A folder that lasts as long as the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'leakpath-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export function scratchFile(name: string, content: string | Uint8Array) {
  const path = join(scratchFolder(), name)
  writeFileSync(path, content)
  return path
}

/** Runs the built command line as a process. */
export function leakpath(...args: string[]) {
  const run = spawnSync(process.execPath, [LEAKPATH, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 100_000,
  })
  return { status: run.status, stdout: run.stdout, stderr: run.stderr, json: () => JSON.parse(run.stdout) }
}
