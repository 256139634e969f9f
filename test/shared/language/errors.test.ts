import { describe, expect, it } from 'vitest'
import { compileModel } from '../../../src/shared/language/compile'
import { formatDiagnostics, MOST_DIAGNOSTICS } from '../../../src/shared/language/diagnostics'
import { textOf } from '../../../src/shared/language/span'
import { fixtureText } from '../../support/models'

const BASE = `static set R = { own, read }  set S = { alice, bob }  set O = { report }
map acm(S, O) -> set R  map owner(O) -> S  map con(S) -> (role: R, home: O)  relation knows(S, S)\n`

function diagnose(text) {
  return compileModel([{ name: 'a.acm', text }]).diagnostics
}

function errors(text) {
  return diagnose(text).map(({ span, message, hint }) => [textOf(span), hint ? `${message}; ${hint}` : message])
}

describe('an error underlines its place and gives the cause', () => {
  it.each([
    ['leak l { raed in acm(alice, report) }', 'raed', 'did you mean `read`?'],
    ['leak l { read in amc(alice, report) }', 'amc', 'did you mean `acm`?'],
    ['leak l { read in acm(alice) }', 'acm(alice)', 'takes 2 values here (S, O), not 1'],
    ['leak l { exists o: O | read in acm(o, report) }', 'o', 'is from `O`, but a member of `S`'],
    ['leak l { con(alice).rol = own }', 'rol', 'did you mean `role`?'],
    ['leak l { con(alice).role = bob }', 'bob', 'a member of `R` belongs here'],
    ['leak l { con(alice) = own }', 'con(alice) = own', 'compares 2 values with 1'],
    ['leak l { owner(report) }', 'owner(report)', 'expected a condition'],
    ['leak l { alice in owner(report) }', 'owner(report)', 'single value, not a set'],
    ['leak l { knows(alice, bob) }', 'knows(alice, bob)', 'in knows'],
    ['leak l { exists s: knows | true }', 'knows', 'is not a set'],
    ['leak l { exists new s: S | true }', 's', 'can be `new`'],
    ['leak l { true } leak l { false }', 'l', 'declared twice'],
    ['leak l { alice == bob }', '==', 'write `=`'],
    ['leak l { alice = bob adn true }', 'adn', 'did you mean `and`'],
    ['command c(s: S) { post add read to R }', 'R', 'is static'],
    ['command c(new r: R) { }', 'new r: R', 'is static'],
    ['command c(r: R) { post destroy r }', 'r', 'is static'],
    ['command c(s: S, s: S) { }', 's', 'declared twice'],
    ['command c(s: S) { post owner(report) = s }', '=', 'write `:=`'],
    ['command c(s: S) { pots add s to S }', 'pots', 'did you mean `post`?'],
    ['command c(s: S) { do c(s) }', 'command c(s: S) { do c(s) }', 'calls itself'],
    ['command c(s: S) { do d(s) } command d(new s: S) { }', 's', 'must be a `new` parameter'],
    ['leak l { owner(report) = initially(owner(report)) }', 'initially(owner(report))', 'whole comparison inside'],
    ['command c(s: S) { pre true\nleak l { true }', '{', 'never closed'],
    ['define a() = b() define b() = a()', 'define a() = b()', 'a → b → a'],
    ['state { acm(alice, reprot) = { read } }', 'reprot', 'did you mean `report`?'],
    ['state { owner(report) = alice owner(report) = bob }', 'bob', 'already has the value `alice`'],
    ['state { S = { "carol }\n} }', '"carol }', 'not closed on its line'],
    ['set A within A', 'A', 'within itself'],
    ['@XY set A', '@XY', 'expected @LS'],
    ['/* open', '/*', 'never closed'],
    ['constraint c { forall s: S | s = alice }', 'constraint c { forall s: S | s = alice }', 'fails for s = bob'],
  ])('%s', (text, underlined, cause) => {
    expect(errors(BASE + text)).toEqual([[underlined, expect.stringContaining(cause)]])
  })
})

it('shows the line with the place underlined', () => {
  expect(formatDiagnostics(diagnose(`${BASE}leak l {\n  raed in acm(alice, report)\n}`))).toBe(
    [
      'a.acm:4:3: error: unknown name `raed`',
      ' 4 |   raed in acm(alice, report)',
      '   |   ^^^^ did you mean `read`?',
    ].join('\n'),
  )
})

it('reports several syntax errors at once, also within one command', () => {
  const text = `${BASE}command a(s: S) {\n pre s in in in\n post add s S\n}\nset 3 4\nstate {\n S = alice bob\n O = {,}\n}`
  expect(diagnose(text).length).toBeGreaterThanOrEqual(4)
  expect(errors(text).map(([underlined]) => underlined)).toEqual(expect.arrayContaining(['S', '4', ',']))
})

it('does not follow a faulty declaration with an error at each use', () => {
  expect(errors('set S = { a } map f(T) -> S leak l { f(a) = a and f(a) != a }').map(([place]) => place)).toEqual(['T'])
})

it('names the right file of several', () => {
  const { diagnostics } = compileModel([
    { name: 'one.acm', text: BASE },
    { name: 'two.acm', text: 'leak l { carol in S }' },
  ])
  expect(diagnostics.map(({ span }) => span.source.name)).toEqual(['two.acm'])
})

it('refuses deep nesting, runaway inlining and floods of errors', () => {
  expect(errors(`leak l { ${'('.repeat(50_000)} }`)[0][1]).toContain('nested more than')
  expect(errors(`leak l { ${'not '.repeat(50_000)} true }`)[0][1]).toContain('nested more than')
  const doubling = Array.from({ length: 40 }, (_, n) => `define d${n + 1}() = d${n}() and d${n}()`)
  expect(errors(`define d0() = true ${doubling.join('\n')}`)[0][1]).toContain('calls in all')
  expect(diagnose('$'.repeat(100_000))).toHaveLength(MOST_DIAGNOSTICS)
})

it('gives a model or diagnostics for every text with one token cut out or doubled', () => {
  const tokens = fixtureText('selx').split(/(?<=[\s(),.])/)
  for (const position of tokens.keys()) {
    for (const edited of [
      tokens.toSpliced(position, 1),
      tokens.toSpliced(position, 0, tokens[position]),
      tokens.slice(0, position),
    ]) {
      const { model, diagnostics } = compileModel([{ name: 'a.acm', text: edited.join('') }])
      expect(model === undefined).toBe(diagnostics.length > 0)
    }
  }
})
