import { describe, expect, it } from 'vitest'
import { compileModel } from '../../../src/shared/language/compile'
import { rename } from '../../../src/shared/language/edit/rename'
import { highlight } from '../../../src/shared/language/editor/highlight'
import { parse } from '../../../src/shared/language/parse/parse'
import { printModel } from '../../../src/shared/language/print'
import { replay } from '../../../src/shared/model/replay'

const DECLARATIONS = `
set U = { ann, bob }
set Code = { flaw, script }
dynamic set In within U
map boss(U) -> U
state { boss(ann) = bob }
leak both { ann in In and bob in In }
`
const compile = (commands: string) => compileModel([{ name: 'm.acm', text: DECLARATIONS + commands }])
const ENTER = `command enter(by: U, code: Code) {
  by by  takes exploit if code = flaw  takes victim if by not in In
  post add by to In
}`

describe('by and takes', () => {
  it('charges the first cost whose condition holds before the step', () => {
    const { model } = compile(ENTER)
    const inputs = [
      ['ann', 'flaw'],
      ['ann', 'script'],
      ['bob', 'script'],
    ].map(([by, code]) => ({ command: 'enter', args: { by, code } }))
    expect(replay(model, model.leaks[0], inputs).steps.map(({ takes }) => takes)).toEqual([
      'exploit',
      'nothing',
      'victim',
    ])
  })

  it('says nothing of costs in a model that has none', () => {
    const { model } = compile('command enter() { by boss(ann)  post add { ann, bob } to In }')
    expect(replay(model, model.leaks[0], [{ command: 'enter', args: {} }]).steps[0]).not.toHaveProperty('takes')
  })

  it('prints both so that they read back', () => {
    const printed = printModel(compile(`${ENTER} command lure(u: U) { takes victim by boss(u) }`).model)
    expect(printed).toContain('  by   by\n  takes exploit if code = flaw\n  takes victim if by not in In\n')
    expect(printed).toContain('  by   boss(u)\n  takes victim\n')
    expect(printModel(compileModel([{ name: 'printed.acm', text: printed }]).model)).toBe(printed)
  })

  it('renames within both, and colours them by place', () => {
    const text = 'command c(by: U) { by boss(ann)  takes victim if boss(by) = ann }'
    const file = parse({ name: 'm.acm', text })
    const startsOf = (edits) => edits.map(({ start }) => start)
    expect(startsOf(rename([file], 'component', 'boss', 'chief'))).toEqual([
      text.indexOf('boss'),
      text.lastIndexOf('boss'),
    ])
    expect(startsOf(rename([file], 'element', 'ann', 'amy'))).toEqual([text.indexOf('ann'), text.lastIndexOf('ann')])
    const keywords = highlight(file).filter(({ colour }) => colour === 'keyword')
    expect(keywords.map(({ start, end }) => text.slice(start, end))).toEqual(['command', 'by', 'takes', 'victim', 'if'])
  })

  it.each([
    ['internal command c(u: U) { by u }', 'so it has no `by`'],
    ['internal command c(u: U) { takes victim }', 'so it has no `takes`'],
    ['command c(u, v: U) { by u  by v }', 'one performer'],
    ['command c(u, v: U) { by (u, v) }', 'one performer'],
    ['command c(new u: U) { by u }', 'does not exist before the step'],
    ['command c(u: U) { by anne }', 'unknown name `anne`'],
    ['command c(u: U) { by _ }', '`_` has no meaning here'],
    ['command c(u: U) { takes exploits }', 'expected `victim` or `exploit`'],
    ['command c(u: U) { takes victim  takes exploit if u = ann }', 'never counts'],
  ])('refuses %s', (command, message) => {
    expect(compile(command).diagnostics.map((each) => each.message)).toEqual([expect.stringContaining(message)])
  })
})
