import { spawnSync } from 'node:child_process'
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { writeFiles } from '../../../../src/main/hosts/cli/write-files'
import { LEAKPATH, scratchFolder } from '../../../support/cli'
import { samplePath } from '../../../support/workbench'

const SLOW = { timeout: 100_000 }
const MODEL = samplePath('payroll.acm')

function inFolder() {
  const cwd = scratchFolder()
  const env = { ...process.env, MODEL, LEAKPATH, NODE: process.execPath, SHOP: samplePath('selinux/webshop.33') }
  writeFileSync(join(cwd, 'a.suite'), 'safe:\n leak internReadsSalaries\n')
  const at = (name: string) => join(cwd, name)
  return {
    at,
    shell: (line: string) =>
      spawnSync('bash', ['-c', `leakpath() { "$NODE" "$LEAKPATH" "$@"; }; ${line}`], { cwd, env, encoding: 'utf8' }),
    read: (name: string) => readFileSync(at(name), 'utf8'),
    list: () => readdirSync(cwd, { recursive: true }).toSorted(),
  }
}

describe.skipIf(process.platform === 'win32')('files that the command line writes', () => {
  // The kernel refuses to make a file longer than the limit, as a full disk would.
  test.for([
    ['out.html', 'check "$MODEL" --leak internReadsSalaries --report out.html'],
    ['out.sarif', 'check "$MODEL" --suite a.suite --sarif out.sarif'],
    ['out.xml', 'check "$MODEL" --suite a.suite --junit out.xml'],
    ['out.csv', 'who "$SHOP" --reach sysadm_t --csv out.csv'],
    ['domain.pddl', 'export "$MODEL" --leak internReadsSalaries --format pddl'],
  ])('a write that fails leaves the old %s', SLOW, ([name, command]) => {
    const { at, shell, read, list } = inFolder()
    writeFileSync(at(name), 'old')
    const { status, stderr } = shell(`ulimit -f ${name === 'out.html' ? 1 : 0}; leakpath ${command}`)
    expect([status, stderr]).toEqual([2, expect.stringContaining(`Cannot write ${name}: file too large.`)])
    expect([read(name), list()]).toEqual(['old', ['a.suite', name]])
  })

  test('and no fix that would block the next try, which overwrites nothing', SLOW, () => {
    const { shell, read, list } = inFolder()
    const save = 'leakpath repair "$MODEL" --leak internReadsSalaries --save fixes'
    expect([shell(`ulimit -f 0; ${save}`).status, list()]).toEqual([2, ['a.suite', 'fixes']])
    expect([shell(save).status, read('fixes/fix-1.patch')]).toEqual([0, expect.stringMatching(/^--- a/)])
    expect(shell(`echo mine > fixes/fix-1.patch; ${save}`).stderr).toContain('a file is in the way')
    expect(read('fixes/fix-1.patch')).toBe('mine\n')
  })

  test('standard output and pipes are written to, and not replaced', SLOW, () => {
    const { at, shell, read } = inFolder()
    const junit = 'leakpath check "$MODEL" --suite a.suite --junit'
    expect(shell(`${junit} /dev/stdout`).stdout).toMatch(/FAILED.*<\/testsuites>\n$/s)
    shell(`echo before > log; ${junit} /dev/stdout >> log`)
    expect(read('log')).toMatch(/^before\n.*FAILED.*<\/testsuites>\n$/s)
    expect(shell(`mkfifo pipe; ${junit} pipe > log & cat pipe; wait`).stdout).toMatch(/^<\?xml.*<\/testsuites>\n$/s)
    expect(statSync(at('pipe')).isFIFO()).toBe(true)
    expect(shell(`${junit} >(cat) > log`).stdout).toMatch(/^<\?xml/)
  })

  test('a link is followed, even to nothing, and a mode is kept', () => {
    const { at, read } = inFolder()
    mkdirSync(at('real/deep'), { recursive: true })
    writeFileSync(at('real/old'), 'old')
    chmodSync(at('real/old'), 0o640)
    symlinkSync('real/deep', at('short'))
    for (const name of ['old', 'new']) symlinkSync(`../${name}`, at(`real/deep/${name}`))
    writeFiles(['old', 'new'].map((name) => ({ path: at(`short/${name}`), content: `${name}!` })))
    expect([read('real/old'), read('real/new')]).toEqual(['old!', 'new!'])
    expect(lstatSync(at('short/old')).isSymbolicLink()).toBe(true)
    expect([statSync(at('real/old')).mode & 0o777, statSync(at('real/new')).mode]).toEqual([
      0o640,
      statSync(at('a.suite')).mode,
    ])
  })

  test('of several files, none appears unless all can', () => {
    const { at, list } = inFolder()
    symlinkSync('loop', at('loop'))
    for (const [bad, cause] of [
      ['loop', 'too many symbolic links'],
      ['.', 'it is a folder'],
      ['a.suite/x', 'Cannot write'],
    ])
      expect(() => writeFiles(['good', bad].map((name) => ({ path: at(name), content: '' })))).toThrow(cause)
    expect(list()).toEqual(['a.suite', 'loop'])
  })
})
