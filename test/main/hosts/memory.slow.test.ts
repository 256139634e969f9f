import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { serve } from '../../e2e/support/serve'
import { LEAKPATH, scratchFile, scratchFolder } from '../../support/cli'
import { apiAt } from '../../support/http-api'
import { samplePath, upload } from '../../support/workbench'

/** A valid model of many commands, which take some tens of times their text to read. */
function largeModel(megabytes: number) {
  const command = (number: number) => `command c${number}(s: S) { pre s in A pre s not in B post add s to B }\n`
  const count = Math.floor((megabytes * 2 ** 20) / command(999_999).length)
  const head =
    'model Large\nstatic set S = { a, b }\ndynamic set A within S = { a }\ndynamic set B within S\nleak L { a in B }\n'
  return head + Array.from({ length: count }, (_, number) => command(number)).join('')
}

const REPORT_PEAK =
  "process.on('exit', () => require('fs').writeFileSync(process.env.PEAK, String(process.resourceUsage().maxRSS)))"

function measured(args: string[], nodeFlags: string[] = [], settings = {}) {
  const env = { ...process.env, ...settings, PEAK: join(scratchFolder(), 'peak') }
  const flags = [...nodeFlags, '--require', scratchFile('peak.cjs', REPORT_PEAK)]
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, LEAKPATH, ...args, '--json'], { env })
  expect(`${stdout}`, `${stderr}`).not.toBe('')
  return { status, json: JSON.parse(`${stdout}`), peakMb: Number(readFileSync(env.PEAK)) / 1024 }
}

test.for([
  [8, 128],
  [20, 256],
  [56, 256],
  [56, 700],
])('the command line holds a model of %d MB to a budget of %d MB', ([size, budget]) => {
  const { status, json, peakMb } = measured(['check', scratchFile('l.acm', largeModel(size)), `--max-memory=${budget}`])
  expect([status, json.unknown.reason]).toEqual([3, 'memory'])
  // One allocation cannot be cut short, and the lists of tokens grow by several times the file.
  expect(peakMb).toBeLessThan(budget * 1.25 + size * 8)
})

test('a heap smaller than the budget gives unknown, and no abort', () => {
  const { status, json } = measured(['check', scratchFile('l.acm', largeModel(20))], ['--max-old-space-size=300'])
  expect([status, json.unknown.reason]).toEqual([3, 'memory'])
})

test('a budget larger than the heap is run in a larger one', () => {
  const args = ['check', scratchFile('l.acm', largeModel(3)), '--max-memory=2000']
  expect(measured(args, [], { NODE_OPTIONS: '--max-old-space-size=100' }).json.verdict).toBe('unsafe')
  expect(measured(['check', samplePath('selx.acm'), '--max-memory=1000000']).status).toBe(1)
})

test('a suite goes on after a question that ran out of memory', () => {
  const suite = scratchFile('a.suite', 'unsafe: Small\n max-memory 128\nunsafe: Enough\n max-memory 2000')
  const { json } = measured(['check', scratchFile('l.acm', largeModel(6)), '--suite', suite])
  expect(json.questions.map(({ verdict }) => verdict)).toEqual(['unknown', 'unsafe'])
})

test('serve outlives runs that have too little memory to read their model', async () => {
  const { url, stop } = await serve(['serve', '--db', join(scratchFolder(), 'a.db')])
  const { call, ended } = apiAt(url)
  const { revision } = await call('projects.import', { files: [upload('l.acm', largeModel(6))] })
  const reasons = []
  for (const maxMemoryMb of [16, 64, 128, 2000]) {
    const options = { ...DEFAULT_OPTIONS, maxMemoryMb }
    const { id } = await ended((await call('runs.start', { revisionId: revision.id, question: {}, options })).id)
    const { verdict, unknown } = await call('runs.result', { runId: id })
    reasons.push(unknown?.reason ?? verdict)
  }
  expect(reasons).toEqual(['memory', 'memory', 'memory', 'unsafe'])
  expect(await stop()).toEqual({ code: 0, errors: '' })
})
