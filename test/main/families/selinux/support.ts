import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { TestContext } from 'vitest'
import { createEngine } from '../../../../src/main/analysis/engine'
import type { Policy } from '../../../../src/main/families/policy'
import { openParts } from '../../../../src/main/families/selinux/open'
import type { SelinuxStep } from '../../../../src/main/families/selinux/semantics/machine'
import { identify } from '../../../../src/main/operations/open/open-policy'
import { type CheckResult, DEFAULT_OPTIONS, type RunOptions } from '../../../../src/shared/api/question'
import { replay } from '../../../../src/shared/model/replay'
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

export function engine(options: Partial<RunOptions> = {}, graph = false) {
  return createEngine({ ...DEFAULT_OPTIONS, ...options }, { graph })
}

/** Whether the reference interpreter accepts the witness on the model that `verify` uses. */
export function replays(policy: Policy, { question, witness = [] }: CheckResult) {
  const { model, leak } = policy.pose(question)
  const outcome = replay(model, leak, witness)
  if (!outcome.valid) return outcome.reason
  return isDeepStrictEqual(
    policy.transitions?.(question, outcome.steps),
    witness.map(({ transition }) => transition),
  )
}

/** The path of a file in a folder of its own, which goes when the test ends. */
export function scratchFile(context: TestContext, content: string | Uint8Array) {
  const folder = mkdtempSync(join(tmpdir(), 'leakpath-test-'))
  context.onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'input'), content)
  return join(folder, 'input')
}

/** Returns the compiled policy's path. */
export function compileCil(context: TestContext, text: string, ...options: string[]) {
  const cwd = dirname(scratchFile(context, text))
  execFileSync(needProgram(context, 'secilc'), [...options, '-o', 'policy', 'input'], { cwd, stdio: 'pipe' })
  return join(cwd, 'policy')
}

/** A step as reference.py judges it. A request that was made under other booleans, or by an earlier step, is taken as made. */
export function toJudge({ transition, asks, askedWith, summary }: SelinuxStep) {
  return { ...transition, asks: !!asks && !askedWith, askedBefore: !!askedWith || summary?.endsWith('as asked before') }
}

/** One answer from reference.py for each request. */
export function reference(context: TestContext, job: string, ...requests: object[]) {
  const script = join(import.meta.dirname, 'reference.py')
  const run = spawnSync(PYTHON, ['-B', '-X', 'faulthandler', script, job], {
    input: JSON.stringify(requests),
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  })
  if (/No module named 'setools'/.test(run.stderr) || run.pid === 0) missing(context, 'the package python3-setools')
  if (run.status !== 0) throw new Error(run.stderr)
  return JSON.parse(run.stdout)
}

export function openSource(...files) {
  return openParts(identify(files).parts)
}
