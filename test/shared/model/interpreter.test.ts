import { describe, expect, it } from 'vitest'
import { findValues, holds } from '../../../src/shared/model/evaluate'
import { step } from '../../../src/shared/model/interpreter'
import { replay } from '../../../src/shared/model/replay'
import { State } from '../../../src/shared/model/state'
import { fixtureText, modelOf } from '../../support/models'

const BASE = `set O = { file } set S within O = { ann, bob } set R = { read, write }
map acm(S, O) -> set R  map boss(S) -> S  map con(S) -> (right: R, home: O)
static relation above(R, R) = { (write, read) }
state { acm(ann, file) = { read }  boss(bob) = ann  con(ann) = (read, file) }\n`

/** Whether the formula holds after the calls, or why one of them is refused. */
function judge(declarations, calls, formula = 'true') {
  const model = modelOf(`${BASE}${declarations} leak probe { ${formula} }`)
  let state = State.start(model)
  for (const call of calls) {
    const [command, ...names] = call.split(' ')
    const { parameters } = model.commands.find(({ name }) => name === command)
    const outcome = step(state, {
      command,
      args: Object.fromEntries(parameters.map(({ name }, at) => [name, names[at]])),
    })
    if (!outcome.allowed) return outcome.reason()
    state = outcome.state
  }
  return holds(model.leaks[0].formula, state)
}

describe('formulas', () => {
  it.each([
    ['ann in O', true],
    ['boss(ann) = ann', false],
    ['boss(ann) != ann', false],
    ['boss(ann) not in S', false],
    ['not boss(ann) = ann', true],
    ['write not in acm(bob, file)', true],
    ['con(boss(bob)) = (read, file)', true],
    ['con(ann) != (read, bob)', true],
    ['(write, read) in above* and (read, read) in above* and (read, write) not in above*', true],
    ['false implies false implies false', true],
    ['true or true and false', true],
    ['forall s: S | exists r: R | r in acm(s, file)', false],
    ['exists s: S | s = ann and exists s: S | s = bob', true],
    ['exists ann: S | ann != "ann"', true],
    ['boss(bob) in { bob, ann } and ann not in { bob }', true],
  ])('%s is %s', (formula, value) => {
    expect(judge('', [], formula)).toBe(value)
  })

  it('takes a define with an undefined argument as false', () => {
    expect(judge('define other(s: S) = not s = bob', [], 'other(ann) and not other(boss(ann))')).toBe(true)
  })
})

describe('effects', () => {
  it('are simultaneous, and removals come first', () => {
    const swap =
      'command c() { post add read to acm(ann, file) post remove read from acm(ann, file) post boss(bob) := bob post boss(ann) := boss(bob) }'
    expect(judge(swap, ['c'], 'read in acm(ann, file) and boss(ann) = ann and boss(bob) = bob')).toBe(true)
  })

  it('set one field and keep the others', () => {
    expect(judge('command c() { post con(ann).right := write }', ['c'], 'con(ann) = (write, file)')).toBe(true)
  })

  it('loop over the old state', () => {
    const command = 'command c(new n: S) { post for s: S where read not in acm(s, file) { add write to acm(s, file) } }'
    expect(judge(command, ['c cy'], 'forall s: S | write in acm(s, file) implies s = bob')).toBe(true)
    expect(judge(command, ['c cy'], 'write in acm(bob, file)')).toBe(true)
  })

  it('destroy all that mentions an entity, and never reuse its name', () => {
    const commands = 'command kill(s: S) { post destroy s } command make(new s: S) { }'
    expect(judge(commands, ['kill ann'], 'ann in O or read in acm(ann, file) or boss(bob) = ann')).toBe(false)
    expect(judge(commands, ['kill ann', 'make ann'])).toBe('ann is not a new name')
    expect(judge(commands, ['make cy', 'kill cy', 'make cy'])).toBe('cy is not a new name')
    expect(judge(commands, ['kill ann', 'kill ann'])).toBe('ann is not in S')
    expect(judge(commands, ['make cy'], 'exists o: O | o in S and not initially(o in O)')).toBe(true)
  })

  it('keep a set within its superset', () => {
    expect(judge('command c(o: O) { post remove o from O }', ['c ann'], 'ann in S')).toBe(false)
  })

  it('refuse an undefined or a contradictory assignment', () => {
    expect(judge('command c(s: S) { post boss(bob) := boss(s) }', ['c ann'])).toContain('undefined')
    const both = 'command c(s: S) { post boss(s) := ann post boss(bob) := bob }'
    expect(judge(both, ['c bob'])).toContain('differently')
    expect(judge(both, ['c ann'])).toBe(true)
  })
})

describe('composition and constraints', () => {
  const commands = `
    internal command make(new s: S) { post add read to acm(s, file) }
    internal command raise(s: S) { pre read in acm(s, file) post add write to acm(s, file) }
    command hire(new s: S) { do make(s) do raise(s) }
    command both(s: S) { do raise(ann) do raise(s) }`

  it('runs calls in order, all or nothing', () => {
    expect(judge(commands, ['hire cy'], 'exists s: S | write in acm(s, file) and s != ann')).toBe(true)
    expect(judge(commands, ['both bob'])).toBe('read in acm(bob, file) does not hold')
    expect(judge(commands, ['raise ann'])).toBe('raise is internal')
  })

  it('refuses a step that would break a constraint', () => {
    expect(judge(`${commands} constraint quiet { write not in acm(ann, file) }`, ['both ann'])).toContain('quiet')
  })
})

describe('replay', () => {
  const hru = modelOf(fixtureText('hru'))
  const delegate = { command: 'delegateRead', args: { s1: 'alice', s2: 'bob', o: 'report' } }

  it('describes each step', () => {
    const { steps, leaked } = replay(hru, hru.leaks[0], [
      { command: 'createFile', args: { s: 'bob', o: 'memo' } },
      delegate,
    ])
    expect(steps[0].changes).toEqual([
      { op: 'create', component: 'O', args: ['memo'] },
      { op: 'add', component: 'acm', args: ['bob', 'memo'], value: 'own' },
    ])
    expect(steps[1]).toEqual({
      ...delegate,
      changes: [{ op: 'add', component: 'acm', args: ['bob', 'report'], value: 'read' }],
      because: ['read in acm(alice, report)'],
    })
    expect(leaked).toEqual({ s: 'bob', o: 'report' })
  })

  it('describes a change of label and a destruction', () => {
    const selx = modelOf(fixtureText('selx'))
    const { steps } = replay(selx, selx.leaks[0], [
      { command: 'relabel', args: { e: 'shell', f: '/usr/bin/passwd', r2: 'staff_r', t2: 'passwd_t' } },
      { command: 'remove', args: { e: '/usr/bin/passwd' } },
    ])
    expect(steps.map(({ changes }) => changes)).toEqual([
      [{ op: 'set', component: 'con', args: ['shell'], field: 'type', value: 'passwd_t', was: 'staff_t' }],
      [{ op: 'destroy', component: 'E', args: ['/usr/bin/passwd'] }],
    ])
  })

  it('fails on a refused step, and is not fooled by suggested values', () => {
    const reversed = { command: 'delegateRead', args: { s1: 'bob', s2: 'alice', o: 'report' } }
    expect(replay(hru, hru.leaks[0], [reversed])).toMatchObject({ valid: false, failedStep: 1 })
    expect(replay(hru, hru.leaks[0], [], { s: 'alice', o: 'report' }).valid).toBe(false)
  })
})

it('takes keywords as names', () => {
  const model =
    modelOf(`set set = { add, not, in, exists, true, pre, "a ""b""" }  map add(set) -> "set"  set remove within set
    command command(post: set, new: set) { pre not = not and exists in set and true != post pre in in set
      post add(post) := new post add add to remove post remove pre from remove }
    leak leak { add(add) = "a ""b""" and add in remove }`)
  expect(replay(model, model.leaks[0], [{ command: 'command', args: { post: 'add', new: 'a "b"' } }]).valid).toBe(true)
})

it('a variable at either end of a chain takes every value that the chain allows', () => {
  const names = ['a', 'b', 'c', 'd', 'e']
  const state = State.start(modelOf(`set N = { ${names} }  relation r(N, N) = { (a, b), (b, c), (c, b), (d, c) }`))
  const [table] = state.model.components[1].tables
  const variable = { name: 'x', set: state.model.components[0] }
  for (const [reflexive, negated, truth, isFirst] of Array.from({ length: 16 }, (_, bits) =>
    [1, 2, 4, 8].map((bit) => (bits & bit) > 0),
  )) {
    for (const name of names) {
      const ends = [
        { kind: 'variable', variable },
        { kind: 'element', name },
      ]
      const body = { kind: 'closure', table, args: isFirst ? ends : ends.toReversed(), negated, reflexive }
      const found = []
      findValues(
        { variables: [variable], body },
        truth,
        state,
        new Map(),
        (values) => !found.push(values.get(variable)),
      )
      expect(found.sort()).toEqual(names.filter((each) => holds(body, state, new Map([[variable, each]])) === truth))
    }
  }
})
