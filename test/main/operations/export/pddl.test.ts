import { expect, test } from 'vitest'
import { exportPddl } from '../../../../src/main/operations/export/pddl/pddl'
import { holds } from '../../../../src/shared/model/evaluate'
import { step } from '../../../../src/shared/model/interpreter'
import { State } from '../../../../src/shared/model/state'
import { eachInput } from '../../../support/breadth-first'
import { counter } from '../../../support/generators/counter'
import { seeded } from '../../../support/generators/random'
import { fixtureText, modelOf } from '../../../support/models'
import { PddlTask } from '../../../support/pddl'

const MAX_CREATED = 2

function taskOf(model) {
  const { files } = exportPddl({ model, leak: model.leaks[0] }, MAX_CREATED)
  return new PddlTask(files[0].text, files[1].text)
}

function successors(state) {
  const states = []
  eachInput(state, (input) => {
    const outcome = step(state, input)
    if (outcome.allowed && outcome.state.created.size <= MAX_CREATED) states.push(outcome.state)
    return false
  })
  return states
}

/** For each depth, how many runs there are, how many end in the leak, and in how many states. No name comes into it. */
function census(start, next, isLeak, keyOf, depth) {
  let level = new Map([[keyOf(start), { state: start, runs: 1 }]])
  const rows = []
  for (;;) {
    const total = (entries) => entries.reduce((sum, { runs }) => sum + runs, 0)
    rows.push([total([...level.values()]), total([...level.values()].filter(({ state }) => isLeak(state))), level.size])
    if (rows.length > depth) return rows
    const following = new Map()
    for (const { state, runs } of level.values()) {
      for (const each of next(state)) {
        following.set(keyOf(each), { state: each, runs: runs + (following.get(keyOf(each))?.runs ?? 0) })
      }
    }
    level = following
  }
}

function compare(text, depth) {
  const model = modelOf(text)
  const tables = model.components.flatMap((component) => (component.dynamic ? component.tables : []))
  const keyOf = (state) => JSON.stringify([state.created.size, tables.map((table) => state.rows(table).sort())])
  const expected = census(State.start(model), successors, (state) => holds(model.leaks[0].formula, state), keyOf, depth)
  const task = taskOf(model)
  const actual = census(
    task.start,
    (state) => task.successors(state),
    (state) => task.isGoal(state),
    (state) => [...state].sort().join(),
    depth,
  )
  expect(actual, text).toEqual(expected)
  return expected
}

const WHOLE_LANGUAGE = `model Office
static set Level = { low, high }
static relation below(Level, Level) = { (low, high) }
dynamic set Thing
dynamic set Agent within Thing
dynamic map label(Thing) -> (level: Level, owner: Thing)
dynamic relation trusts(Thing, Thing)
define dominates(a: Thing, b: Thing) = (label(b).level, label(a).level) in below*

command spawn(a: Agent, new b: Agent) { do adopt(a, b) do raise(b) }
internal command adopt(a: Agent, new b: Agent) { post label(b) := (low, a) }
internal command raise(t: Thing) { pre label(t).level = low  post label(t).level := high }
command swap(a: Thing, b: Thing) { post label(a) := label(b)  post label(b) := label(a) }
command clash(a: Thing, b: Thing) { post label(a).level := low  post label(b).level := high }
command vouch(a: Agent) { post for t: Thing where dominates(a, t) and t != a { add (a, label(t).owner) to trusts } }
command purge(a: Thing) { post add (a, a) to trusts  do drop(label(a).owner)  post add (a, a) to trusts }
internal command drop(t: Thing) { pre exists u: Thing | (t, u) in trusts  post destroy t }
command demote(a: Agent) { post remove a from Agent }
command promote(t: Thing) { pre t not in Agent implies label(t).level != low  post add t to Agent }
@MC constraint someAgent { exists a: Agent | forall t: Thing | (t, a) not in trusts or t = a or t in Agent }
state {
  Thing = { Ann, ann, "and" }
  Agent = { Ann }
  label(Ann) = (high, Ann)
  label(ann) = (low, "and")
}
leak risen { exists t: Thing | label(t).level = high and not initially(label(t).level = high) }`

const CHAINS = `set G = { a, b, c }
static set Kept = { c }
relation up(G, G) = { (a, b) }
command nest(x, y: G) { pre (y, x) not in up+  post add (x, y) to up }
command lift(x: G) { pre (x, _) in up  post remove (x, _) from up }
command drop(x: G) { post destroy x }
constraint apart { (c, a) not in up+ or (b, b) in up+ }
leak l { (a, c) in up* and not initially((a, c) in up+) }`

const NUMBERS = `set U = { a, b, c }
set N = 0..2
set Yes within U
map quorum() -> N = 1
map seen(U) -> set U
command vote(u: U) { post if u in Yes iff quorum < 2 { remove u from Yes; unset quorum } else { add u to Yes; add u to seen(a) } }
command raise(n: N) { pre n > 0  post quorum := quorum + n }
command copy(u: U) { pre seen(a) != {} and seen(u) subset Yes  post for x: seen(a) { add x to seen(u) } }
command close() { pre count(u: U | u in Yes) > count(u: U | u not in Yes)  post quorum := 0 }
leak l { count(u: seen(a)) >= quorum and count(u: Yes) != 2 }`

test.each([
  ['chains and destruction', CHAINS, 3],
  ['numbers, counts and sets', NUMBERS, 3],
  ['HRU', fixtureText('hru'), 3],
  ['SELX', fixtureText('selx'), 1],
  ['a counter', counter({ encoding: 'spread', bits: 2 }), 4],
  ['the whole language', WHOLE_LANGUAGE, 3],
])('%s has the same runs and leaks in PDDL as in the reference interpreter', (_, text, depth) => {
  expect(compare(text, depth).at(-1)[1]).toBeGreaterThan(0)
})

test('random composed commands have the same runs and leaks', () => {
  const { pick, below } = seeded(7)
  const term = (...more) => pick(['x', 'y', 'x', 'y', 'a', 'f(x)', 'f(y)', ...more])
  const atom = (...more) =>
    pick([
      `(${term(...more)}, ${term()}) ${pick(['in', 'not in'])} r`,
      `${term(...more)} ${pick(['=', '!='])} ${term()}`,
      `${term(...more)} in S`,
    ])
  const clause = () =>
    pick([
      atom(),
      `not (${atom()})`,
      `exists z: E | ${atom('z', 'z')}`,
      `forall z: S | ${atom('z', 'z')}`,
      `initially(${atom()})`,
    ])
  const effect = (...more) =>
    pick([
      `add (${term(...more)}, ${term()}) to r`,
      `remove (${term(...more)}, ${term()}) from r`,
      `f(${term(...more)}) := ${term(...more)}`,
      `add ${term(...more)} to S`,
      `remove ${term(...more)} from ${pick(['S', 'E'])}`,
      `destroy ${term(...more)}`,
    ])
  const post = () => `post ${below(4) ? effect() : `for z: E where ${atom('z', 'z')} { ${effect('z', 'z')} }`}`
  const maybe = (text) => (below(2) ? text : '')
  let withLeaks = 0
  for (let count = 0; count < 300; count++) {
    const watched = clause()
    const rows = compare(
      `dynamic set E = { a, b }  dynamic set S within E = { a }  dynamic relation r(E, E) = { (a, b) }  dynamic map f(E) -> E
       state { f(a) = b }
       internal command core(x: E, y: E) { ${maybe(`pre ${clause()}`)} ${post()} }
       command inner(x: E, y: E) { ${post()} ${maybe(`do core(${term()}, ${term()})`)} ${maybe(post())} }
       command outer(x: E, ${maybe('new')} y: E) { ${maybe(post())} do inner(${term()}, ${term()}) ${maybe(post())} }
       ${maybe('@MC constraint c { exists z: E | z in S or (z, z) in r }')}
       leak l { exists x: E, y: E | (${watched}) and not initially(${watched}) }`,
      2,
    )
    const [runs, leaks] = rows.at(-1)
    if (leaks > 0 && leaks < runs) withLeaks++
  }
  expect(withLeaks).toBeGreaterThan(10)
})

test('a plain command is a plain STRIPS action, and the bound is stated', () => {
  const model = modelOf(fixtureText('hru'))
  const { files, notes } = exportPddl({ model, leak: model.leaks[0] }, 5)
  expect(files[0].text).toContain(':precondition (and (s ?s1) (s ?s2) (o ?o) (acm ?s1 ?o read))')
  expect(files[0].text).toContain(':effect (acm ?s2 ?o read)')
  for (const text of [notes[0], files[0].text, files[1].text]) expect(text).toContain('at most 5 entities')
})

test('refuses a table that cannot be listed', () => {
  const model = modelOf(fixtureText('hru'))
  const view = { has: () => true, match: () => [], estimate: () => Infinity }
  const start = new Map([...model.start.keys()].map((table) => [table, view]))
  expect(() => exportPddl({ model: { ...model, start }, leak: model.leaks[0] }, 1)).toThrow('PDDL needs every row')
})
