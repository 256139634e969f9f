import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { LEAKPATH, leakpath, scratchFile, scratchFolder } from '../../../support/cli'
import { counter } from '../../../support/generators/counter'
import { numbered } from '../../../support/generators/random'
import { fixtureText } from '../../../support/models'
import { ROOT } from '../../../support/needs'

const HRU = join(ROOT, 'test/fixtures/models/hru.acm')
/** Its shortest witness has 2^40 steps. */
const endless = () => scratchFile('endless.acm', counter({ encoding: 'negation', bits: 40 }))

describe('verdicts', () => {
  test('unsafe exits 1 and prints the witness', () => {
    const { status, stdout, stderr } = leakpath('check', HRU)
    expect([status, stderr]).toEqual([1, ''])
    expect(stdout).toMatch(/^UNSAFE {2}The leak readLeaks happens in 1 step/)
    expect(stdout).toContain('1. delegateRead(s1 = alice, s2 = bob, o = report)')
    expect(stdout).toMatch(/because +read in acm\(alice, report\)\n +changes +add read to acm\(bob, report\)/)
  })

  test('--json is one document with the witness', () => {
    expect(leakpath('check', HRU, '--json', '--seed', '7').json()).toMatchObject({
      verdict: 'unsafe',
      witness: [
        {
          command: 'delegateRead',
          args: { s1: 'alice', s2: 'bob', o: 'report' },
          changes: [{ op: 'add', component: 'acm', args: ['bob', 'report'], value: 'read' }],
          because: ['read in acm(alice, report)'],
        },
      ],
      assumptions: [],
      stats: { seed: 7 },
    })
  })

  test('safe exits 0 and prints the proof and what was left out', () => {
    const { status, stdout } = leakpath('check', HRU, '--exclude', 'delegateRead')
    expect(status).toBe(0)
    expect(stdout).toMatch(
      /^WOULD BE SAFE if delegateRead were not there\. .*\nProof \(.*\nAssumptions\n {2}- The command delegateRead is left out/s,
    )
  })

  test('running out of time exits 3 and says what was covered', () => {
    const run = leakpath('check', endless(), '--timeout', '0.5', '--json')
    expect(run.status).toBe(3)
    expect(run.json()).toMatchObject({ verdict: 'unknown', unknown: { reason: 'time' } })
    expect(run.json().unknown.covered).not.toEqual([])
  })

  test('a step that never returns to the engine is cut off from outside', () => {
    const slow = `set S = { ${numbered('s', 200)} } leak l { true }
      @MC constraint c { forall a: S, b: S, c: S, d: S, e: S, f: S | a = b or a != b }`
    const run = leakpath('check', scratchFile('slow.acm', slow), '--timeout', '0.2')
    expect(run.status).toBe(3)
    expect(run.stdout).toMatch(/^UNKNOWN.*time limit.*still being read.*--timeout/s)
  })

  test('a long run shows progress, and Ctrl-C reports it as unknown', async () => {
    const child = spawn(process.execPath, [LEAKPATH, 'check', endless(), '--json'])
    const [progress] = await once(child.stderr, 'data')
    expect(String(progress)).toMatch(/^\d+ s · /)
    child.kill('SIGINT')
    const [chunks, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'close')])
    expect(status).toBe(3)
    expect(JSON.parse(chunks.join(''))).toMatchObject({ verdict: 'unknown', unknown: { reason: 'cancelled' } })
  })

  test('--project records the run', () => {
    const db = join(scratchFolder(), 'runs.db')
    const run = leakpath('check', HRU, '--project', 'Audit', '--db', db, '--json')
    expect([run.status, run.json().verdict, existsSync(db)]).toEqual([1, 'unsafe', true])
  })
})

describe('output', () => {
  const big = () => scratchFile('big.acm', numbered('set a_rather_long_name_', 8000).join('\n'))
  const piped = (reader, ...args) =>
    spawnSync('bash', ['-o', 'pipefail', '-c', `"$@" | ${reader}`, '-', process.execPath, LEAKPATH, ...args], {
      encoding: 'utf8',
    })

  test.each([[[]], [['--json']]])('control characters in names do not reach the terminal %j', (flags) => {
    const text = fixtureText('hru').replaceAll('bob', '"b\u001b[2J\u009b\u202eob"')
    const { status, stdout } = leakpath('check', scratchFile('odd.acm', text), ...flags)
    expect(status).toBe(1)
    expect(stdout).toContain('b\\u001b[2J\\u009b\\u202eob')
    expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u)
  })

  test('a slow reader gets all of a large output', () => {
    expect(JSON.parse(piped('(sleep 1; cat)', 'info', big(), '--json').stdout).counts.components).toBe(8000)
  })

  test('a reader that leaves early causes no error', () => {
    expect(piped('head -1', 'info', big())).toMatchObject({ status: 0, stderr: '' })
  })

  test('a failure of our own is not taken for a verdict', () => {
    const fault = scratchFile('fault.cjs', "require('node:vm').runInNewContext = () => { throw new Error('broken') }")
    const run = spawnSync(process.execPath, ['--require', fault, LEAKPATH, 'check', HRU], { encoding: 'utf8' })
    expect(run).toMatchObject({ status: 70, stdout: '', stderr: expect.stringContaining('broken') })
  })
})

describe('bad input and usage exit 2', () => {
  test.each([
    [['check'], 'missing required argument'],
    [['chekc', HRU], 'Did you mean check?'],
    [['check', HRU, '--shortets'], 'Did you mean --shortest?'],
    [['check', HRU, '--timeout', '0'], 'seconds above 0'],
    [['check', HRU, '--seed', '1.5'], 'whole number'],
    [['check', HRU, '--strategy', 'best'], 'auto, depsearch'],
    [['check', HRU, '--bool', 'a'], 'NAME=on'],
    [['check', HRU, '--reach', 'a', '--access', 'a:b:c'], 'cannot be used with'],
    [['check', HRU, '--from', 'user_t'], 'is about a member of S, and user_t is none'],
    [['check', HRU, '--db', 'a.db'], '--project'],
    [['check', 'no-such.acm'], 'no-such.acm does not exist'],
    [['check', join(ROOT, 'docs')], 'no file is named like a policy'],
    [['check', join(ROOT, 'package.json')], 'not a policy or a model'],
    [['reach', HRU, '--from', 'a'], 'No leak of Hru is about anyone named a'],
    [['serve', '--port', '70000'], 'whole number'],
  ])('%#: %j', (args, message) => {
    expect(leakpath(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
  })
})

test.each(['check', 'reach', 'info', 'verify', 'export', 'open', 'serve'])('%s --help has examples', (command) => {
  const { status, stdout } = leakpath(command, '--help')
  expect(status).toBe(0)
  expect(stdout).toMatch(new RegExp(`Examples:.*leakpath ${command}`, 's'))
})
