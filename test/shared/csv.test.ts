import { expect, test } from 'vitest'
import { toCsv } from '../../src/shared/csv'

const cell = (value: string | number | null) => toCsv([[value]]).slice(1, -2)

test('rows are written as RFC 4180 has them', () => {
  const rows = [
    ['a', 'b,c', 'say "d"'],
    [-1.5, null, 'two\nlines'],
  ]
  expect(toCsv(rows)).toBe('\ufeffa,"b,c","say ""d"""\r\n-1.5,,"two\nlines"\r\n')
})

test.each([
  ['=cmd()', "'=cmd()"],
  ['+1', "'+1"],
  ['-Doctor', "'-Doctor"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['  =1', "'  =1"],
  ['＝1', "'＝1"],
  ['\tx', `"'\tx"`],
  ['a;=1', `"a;'=1"`],
  ['a=b', 'a=b'],
])('%j stays text', (text, written) => {
  expect(cell(text)).toBe(written)
})
