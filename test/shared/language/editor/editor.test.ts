import { expect, test } from 'vitest'
import { complete } from '../../../../src/shared/language/editor/complete'
import { highlight } from '../../../../src/shared/language/editor/highlight'
import { parse } from '../../../../src/shared/language/parse/parse'
import { fixtureText } from '../../../support/models'

const SELX = fixtureText('selx')

test('a word is coloured by its place, not its spelling', () => {
  const text = '@ES set add = { to } // c\ncommand remove(x: add) { pre initially(x = to) post add x to add }'
  const marks = highlight(parse({ name: 'a', text })).map(
    ({ start, end, colour }) => `${text.slice(start, end)}:${colour}`,
  )
  expect(marks.join(' ')).toBe(
    '@ES:category set:keyword add:component =:operator to:element // c:comment command:keyword remove:command ' +
      'x:variable add:component pre:keyword initially:keyword x:variable =:operator to:element ' +
      'post:keyword add:keyword x:variable to:keyword add:component',
  )
})

/** What is offered after typing this at the end of SELX. */
function offered(typed: string) {
  const file = parse({ name: 'a', text: SELX + typed })
  return complete([file], file, file.source.text.length).options
}

test.for([
  ['comm', 'command', 'process'],
  ['@L', '@LA', 'set'],
  ['@LA ', 'dynamic', 'command'],
  ['relation r(T, ', 'C', 'allow'],
  ['map m(E) -> set ', 'P', 'con'],
  ['command c(e: ', 'E', 'con'],
  ['command c(e: E) {\n  ', 'pre', 'E'],
  ['command c(e: E) {\n  pre con(e).', 'type', 'e'],
  ['command c(e: E) {\n  pre con(', 'e', 'e2'],
  ['command c(e: E) {\n  pre e in ', 'allow', 'cl'],
  ['command c(e: E) {\n  pre e in E\n  po', 'post', 'e'],
  ['command c(e: E) {\n  post ', 'destroy', 'allow'],
  ['command c(e: E) {\n  do ', 'relabel', 'e'],
  ['command c(e: E) {\n  by ', 'e', 'exists'],
  ['command c(e: E) {\n  by e\n  ', 'takes', 'e'],
  ['command c(e: E) {\n  takes ', 'exploit', 'pre'],
  ['command c(e: E) {\n  takes victim ', 'if', 'and'],
  ['command c(e: E) {\n  takes victim if ', 'e', 'pre'],
  ['leak l { exists who: E | ', 'who', 'pre'],
  ['leak l { exists who: E | who = ', '"/usr/bin/passwd"', 'pre'],
  ['define d(x: T) = ', 'x', 'command'],
  ['state {\n  ', 'typeTrans', 'shell'],
])('after %j it offers %s and not %s', ([typed, wanted, unwanted]) => {
  const labels = offered(typed).map(({ label }) => label)
  expect(labels).toContain(wanted)
  expect(labels).not.toContain(unwanted)
})

test('members of the set that belongs at the cursor are marked', () => {
  const fitting = (typed: string) => offered(typed).flatMap(({ label, fits }) => (fits ? label : []))
  expect(fitting('leak l { cl(shell) = ')).toEqual(['process', 'file'])
  expect(fitting('leak l { con(shell).role != ')).toEqual(['staff_r'])
  expect(fitting('command c(k: C) { pre write in allow(staff_t, staff_t, ')).toEqual(['k', 'process', 'file'])
})

test('nothing is offered in a comment, and nothing throws anywhere in a cut-off text', () => {
  expect(offered('// comm')).toEqual([])
  for (let end = 0; end < SELX.length; end += 3) {
    const file = parse({ name: 'a', text: SELX.slice(0, end) })
    expect(complete([file], file, end).from).toBeLessThanOrEqual(end)
  }
})
