// Patches are applied by the real `patch` and `git`.

import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { patchFor } from '../../../../src/main/operations/repair/patch'
import { scratchFolder } from '../../../support/cli'
import { seeded, times } from '../../../support/generators/random'
import { needProgram } from '../../../support/needs'

const fileOf = (text: string) => ({ name: '', bytes: Buffer.from(text) })

describe.skipIf(process.platform === 'win32').for([
  ['patch', '-p1', '--batch', '--fuzz=0', '--binary'],
  ['git', 'apply'],
])('%s', ([program, ...args]) => {
  function applied(path: string, before: string, after: string) {
    const cwd = scratchFolder()
    mkdirSync(dirname(join(cwd, path)), { recursive: true })
    writeFileSync(join(cwd, path), before)
    const input = patchFor(fileOf(before), fileOf(after), path, new Set())?.text
    expect(execFileSync(program, args, { cwd, input, stdio: 'pipe', encoding: 'utf8' })).not.toContain('offset')
    return readFileSync(join(cwd, path), 'utf8')
  }

  test('finds a file with an odd name', (context) => {
    needProgram(context, program)
    for (const path of [
      ...['my roles.yaml', 'two  words/and more.yaml', ' before', 'after ', 'tab\there', 'line\nbreak', '-dash'],
      ...[
        '"quoted".yaml',
        'back\\slash',
        "it's",
        'rôles/权限 1.yaml',
        'a/b/c.yaml',
        'x 2024-01-02 03:04:05',
        '$(x) *?[a]',
      ],
    ])
      expect(applied(path, 'a\nb\n', 'a\nc\n'), path).toBe('a\nc\n')
  })

  test('makes changes anywhere in a long file of like lines', (context) => {
    needProgram(context, program)
    for (let seed = 0; seed < 40; seed++) {
      const { below, pick } = seeded(seed)
      const lineEnd = pick(['\n', '\r\n'])
      const lines = times(pick([30, 3000]), () => pick(['', 'the same', 'the same', 'x'.repeat(below(900))]))
      const changed = [...lines]
      times(1 + below(3), () => changed.splice(pick([0, -1, below(lines.length)]), below(3), pick(['new', 'the same'])))
      const last = pick(['', lineEnd])
      const [before, after] = [lines, changed].map((each) => each.join(lineEnd) + last)
      if (before !== after) expect(applied('f', before, after) === after, `seed ${seed}`).toBe(true)
    }
  })
})
