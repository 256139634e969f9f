import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  DEEPEST_CALLS,
  DEEPEST_NESTING,
  MOST_COPIES,
  MOST_INLINED_CALLS,
  MOST_NUMBERS,
} from '../../../src/shared/api/limits'
import { compileModel } from '../../../src/shared/language/compile'
import { formatDiagnostics, MOST_DIAGNOSTICS } from '../../../src/shared/language/diagnostics'
import { breadthFirst } from '../../support/breadth-first'
import { ROOT } from '../../support/needs'

const PAGE = readFileSync(join(ROOT, 'docs/language.md'), 'utf8')
const EXAMPLES = [...PAGE.matchAll(/```acm\n(.*?)```(?:\n\n```text\n(.*?)\n```)?/gs)].map(
  ({ 1: text, 2: errors = '', index }) => ({
    line: PAGE.slice(0, index).split('\n').length,
    text,
    errors,
  }),
)

test.for(EXAMPLES)('the example at line $line of docs/language.md does what it says', ({ text, errors }) => {
  const { model, diagnostics } = compileModel([{ name: 'model.acm', text }])
  expect(formatDiagnostics(diagnostics)).toBe(errors)
  const found = (model?.leaks ?? []).map((leak) => {
    const { verdict, inputs } = breadthFirst(model, leak)
    return [leak.name, inputs ? `${verdict} in ${inputs.length} step` : verdict]
  })
  expect(found).toEqual(
    [...text.matchAll(/^leak (\w+).*\/\/ (safe|unsafe in \d+ step)/gm)].map((match) => match.slice(1)),
  )
})

test('the limits are those of the code', () => {
  const stated = [...PAGE.slice(PAGE.indexOf('| Limit ')).matchAll(/\| ([\d,]+)/g)].map(([, count]) =>
    Number(count.replace(',', '')),
  )
  expect(stated).toEqual([
    MOST_DIAGNOSTICS,
    DEEPEST_NESTING,
    DEEPEST_CALLS,
    MOST_INLINED_CALLS,
    MOST_NUMBERS,
    Math.floor(Math.log10(MOST_COPIES)),
    Math.floor(Math.log2(MOST_COPIES)),
  ])
})
