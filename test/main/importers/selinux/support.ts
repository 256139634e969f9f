import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import type { TestContext } from 'vitest'
import { missing, needCase, needDebianPolicy, needProgram, ROOT } from '../../../support/needs'

const PYTHON = '/usr/bin/python3'

export const SAMPLE = join(ROOT, 'resources/samples/selinux/webshop')
export const FIXTURES = join(import.meta.dirname, 'fixtures')
export const REAL_POLICIES = ['debian-default', 'targeted.33', 'pixel6a.30', 'shamu.26', 'talos.33']

export function fileAt(path: string) {
  return { name: basename(path), bytes: readFileSync(path) }
}

export function textFile(name: string, text: string) {
  return { name, bytes: Buffer.from(text) }
}

export function needRealPolicy(context: TestContext, name: string) {
  return name === 'debian-default' ? needDebianPolicy(context) : needCase(context, `selinux/${name}`)
}

export function expectedOf(context: TestContext, name: string) {
  return JSON.parse(readFileSync(needCase(context, 'selinux/expected.json'), 'utf8'))[name]
}

/** Compiles CIL into a folder that goes when the test ends, and returns the policy's path. */
export function compileCil(context: TestContext, text: string, ...options: string[]) {
  const secilc = needProgram(context, 'secilc')
  const cwd = mkdtempSync(join(tmpdir(), 'leakpath-test-'))
  context.onTestFinished(() => rmSync(cwd, { recursive: true }))
  writeFileSync(join(cwd, 'policy.cil'), text)
  execFileSync(secilc, [...options, '-o', 'policy', 'policy.cil'], { cwd, stdio: 'pipe' })
  return join(cwd, 'policy')
}

/** One answer from reference.py for each request. */
export function reference(context: TestContext, job: string, ...requests: object[]) {
  const script = join(import.meta.dirname, 'reference.py')
  const run = spawnSync(PYTHON, ['-B', script, job], {
    input: JSON.stringify(requests),
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  })
  if (/No module named 'setools'/.test(run.stderr) || run.pid === 0) missing(context, 'the package python3-setools')
  if (run.status !== 0) throw new Error(run.stderr)
  return JSON.parse(run.stdout)
}
