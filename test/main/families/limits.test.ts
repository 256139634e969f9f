import { readFileSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readFiles } from '../../../src/main/input/read-files'
import { openPolicy } from '../../../src/main/operations/open/open-policy'
import * as limits from '../../../src/shared/api/limits'
import * as selinuxLimits from '../../../src/shared/families/selinux/limits'
import { scratchFile } from '../../support/cli'
import { numbered } from '../../support/generators/random'
import { ROOT } from '../../support/needs'
import { ARBAC, file, MATRIX, ROLES, refusal } from '../input/tables/support'

const MB = 2 ** 20

test('the manual states the limits', () => {
  const page = readFileSync(join(ROOT, 'docs/input.md'), 'utf8')
  const stated = [...page.matchAll(/\| ([\d,]+)[^|]*\| `([A-Z_]+)` +\|/g)]
  expect(stated.length).toBeGreaterThan(12)
  for (const [, value, name] of stated)
    expect(Number(value.replaceAll(',', '')), name).toBe(
      new Map(Object.entries({ ...limits, ...selinuxLimits })).get(name),
    )
})

test('files that are too large or too many are refused unread', () => {
  const [small, large] = [scratchFile('small', 'set S'), scratchFile('large', '')]
  truncateSync(large, limits.MAX_IMPORT_MB * MB)
  expect(() => readFiles([small, large])).toThrow(/With .*large, the files are larger than the limit of 256 MB/)
  expect(() => readFiles(numbered('f', limits.MAX_IMPORT_FILES + 1))).toThrow('up to 20000 files')
})

test.skipIf(process.platform === 'win32')('so is a stream with no end', () => {
  expect(() => readFiles(['/dev/zero'])).toThrow('larger than the limit')
})

test.each([
  ['an .acm model', ROLES, limits.MAX_MODEL_MB],
  ['an ARBAC policy', ARBAC, limits.MAX_MODEL_MB],
  ['a table', 'a,b\nc,d\n', limits.MAX_TABLE_MB],
])('%s that is too large', async (kind, start, most) => {
  const bytes = Buffer.alloc(most * MB + 1, ' ')
  bytes.write(start)
  await expect(openPolicy([{ name: 'f', bytes }])).rejects.toThrow(`f is larger than the ${most} MB that ${kind} may`)
})

test('a table that is too wide, has too long a name, or states too much', async () => {
  expect(await refusal(ROLES, `ann${',x'.repeat(limits.MAX_TABLE_COLUMNS)}`)).toContain('more than 16384 columns')
  expect(await refusal(ROLES, `user,role\n${'a'.repeat(5000)},Boss`)).toContain('more than 4096 characters')
  const row = `ann${',own'.repeat(1001)}\n`
  expect(await refusal(MATRIX, `S,${numbered('o', 1001)}\n${row.repeat(1000)}`)).toContain('more than 1000000 facts')
})

const DEEP = 10_000

test.each([
  ['parentheses', `leak l { ${'('.repeat(DEEP)}true${')'.repeat(DEEP)} }`],
  ['negations', `leak l { ${'not '.repeat(DEEP)}true }`],
  ['implications', `leak l { ${'true implies '.repeat(DEEP)}true }`],
  ['quantifiers', `leak l { ${'exists x: S | '.repeat(DEEP)}true }`],
  ['calls', `leak l { ${'f('.repeat(DEEP)}a${')'.repeat(DEEP)} = a }`],
  ['braces', `state { S = ${'{'.repeat(DEEP)}${'}'.repeat(DEEP)} }`],
  ['loops', `command c() { post ${'for x: S where true { '.repeat(DEEP)}${'}'.repeat(DEEP)} }`],
  [
    'subsets',
    numbered('', DEEP)
      .map((at) => `set T${at} within ${at === '0' ? 'S' : `T${at - 1}`}`)
      .join('\n'),
  ],
])('%s nested too deeply', async (_, text) => {
  const opened = openPolicy([file('m', `set S = { a } map f(S) -> S\n${text}`)])
  await expect(opened).rejects.toThrow(`more than ${limits.DEEPEST_NESTING} levels deep`)
})
