import { expect, test } from 'vitest'
import { printFormula } from '../../../src/shared/language/print'
import { describeInterfaces } from '../../../src/shared/tailoring/interfaces'
import { accessLeakOf, accessLeakText } from '../../../src/shared/tailoring/safety/access'
import { nameOf } from '../../../src/shared/tailoring/safety/describe'
import { leakFormulaText, leakName, leakOf, leakText } from '../../../src/shared/tailoring/safety/leak'
import { accessConditions } from '../../../src/shared/tailoring/tailor'
import { breadthFirst } from '../../support/breadth-first'
import { fixtureText, modelOf } from '../../support/models'
import { tailorText } from '../../support/tailoring'

const SELX = fixtureText('selx')
const HRU = fixtureText('hru')

function ask(text: string, name: string, refinement) {
  const definition = tailorText(text).definitions.find((each) => each.name === name)
  const model = modelOf(`${text}\n${leakText(definition, refinement, 'asked')}`)
  const leak = model.leaks.at(-1)
  expect(printFormula(leak.formula)).toBe(printFormula(leakOf(model, definition, refinement).formula))
  const steps = breadthFirst(model, leak, { maxStates: 300 }).inputs?.map(({ command }) => command)
  return { name: nameOf(definition, refinement), formula: leakFormulaText(definition, refinement), steps }
}

test('(t)-safety is about entities that were there, and (t)-simple-safety about new ones too', () => {
  expect(ask(SELX, '(t)-safety', { values: [undefined, 'passwd_t'] })).toEqual({
    name: '(t)-safety',
    formula: 'exists e: E | con(e).type = passwd_t and initially(e in E) and not initially(con(e).type = passwd_t)',
    steps: ['relabel'],
  })
  expect(ask(SELX, '(t)-safety', { values: [undefined, 'staff_t'] }).steps).toBeUndefined()
  expect(ask(SELX, '(t)-safety', { values: [undefined, 'staff_t'], simple: true })).toMatchObject({
    name: '(t)-simple-safety',
    steps: ['create'],
  })
})

test('fixing variables gives (e,t), (o,r) and (s,o,r)', () => {
  expect(ask(SELX, '(t)-safety', { values: ['shell', 'passwd_t'] })).toMatchObject({
    name: '(e,t)-safety',
    steps: ['relabel'],
  })
  expect(ask(SELX, '(t)-safety', { values: ['/usr/bin/passwd', 'passwd_t'] }).steps).toBeUndefined()
  expect(ask(HRU, '(r)-simple-safety', { values: [undefined, 'report', 'read'] }).name).toBe('(o,r)-simple-safety')
  expect(ask(HRU, '(r)-simple-safety', { values: ['bob', 'report', 'read'] })).toEqual({
    name: '(s,o,r)-simple-safety',
    formula: 'read in acm(bob, report) and not initially(read in acm(bob, report))',
    steps: ['delegateRead'],
  })
})

test.for(['e', 'not', 'a and b | c', 'say ""hi"" // */', '__proto__'])('a target named %s stays a name', (quoted) => {
  const text = SELX.replaceAll('passwd_t', `"${quoted}"`)
  expect(ask(text, '(t)-safety', { values: [undefined, quoted.replaceAll('""', '"')] }).steps).toEqual(['relabel'])
})

test("a leak's name is not one that is taken", () => {
  const definition = tailorText(SELX).definitions.at(-1)
  expect(leakName(definition, { values: ['/bin/sh', 'x'] }, ['type_bin_sh_x'])).toBe('type_bin_sh_x_2')
})

test('the five interfaces follow from the model and the leak', () => {
  const model = modelOf(SELX)
  const lines = Object.fromEntries(describeInterfaces(model, model.leaks[0]).map(({ name, lines }) => [name, lines]))
  expect(lines.isLeaked).toEqual([printFormula(model.leaks[0].formula)])
  expect(lines.createCDGSink).toContain('  pre  con(e).type = passwd_t')
  expect(lines.createCDGSource).toContain('  post con(shell).type := staff_t')
  expect(lines.buildPredSet).toContain('  con.type ← create, relabel and the start state')
  expect(lines.buildPredSet.join()).not.toContain('access')
  expect(lines.assignParams).toContain('  e2: a name never used before')
})

const TICKETS = `set User = { ann, u }  set Ticket  set Stage = { open, shut }
  map stage(Ticket) -> Stage  @AR relation keys(User, Stage) = { (ann, shut) }  relation barred(User, Stage)
  command file(new t: Ticket) { post stage(t) := open }
  command close(t: Ticket) { post stage(t) := shut }
  command bar(u: User, s: Stage) { post if (u, s) in barred { remove (u, s) from barred } else { add (u, s) to barred } }
  internal command look(v: User, t: Ticket) { pre exists u: User | (u, stage(t)) in keys and u = v }
  command read(v: User, t: Ticket) { pre (v, stage(t)) not in barred  do look(v, t) }`

test('where a set starts empty, the simple form is offered and the vacuous ones are irrelevant', () => {
  const { definitions } = tailorText(TICKETS)
  const stage = definitions.find(({ component }) => component === 'stage')
  expect(stage).toMatchObject({ simple: true, relevant: true, counterpart: { relevant: false } })
  expect(ask(TICKETS, stage.name, { values: [undefined, 'shut'] }).steps).toEqual(['file', 'close'])
  expect(definitions.find(({ change }) => change === 'loss')).toMatchObject({
    relevant: false,
    reason: expect.stringContaining('`barred` starts empty'),
  })
})

test.for([
  [TICKETS, 'read', ['ann'], ['file', 'close']],
  [TICKETS, 'read', ['u'], undefined],
  [HRU, 'acm', ['bob', 'report', 'read'], ['delegateRead']],
  [HRU, 'acm', [], []],
])('asks whether a subject ever gets an access: %#', ([text, name, values, steps]) => {
  const { accesses } = tailorText(text)
  const at = accesses.findIndex((each) => each.name === name)
  const model = modelOf(`${text}\n${accessLeakText(accesses[at], { values }, 'asked')}`)
  for (const leak of [model.leaks.at(-1), accessLeakOf(accessConditions(model)[at], { values }, 'asked')])
    expect(breadthFirst(model, leak, { maxStates: 300 }).inputs?.map(({ command }) => command)).toEqual(steps)
})
