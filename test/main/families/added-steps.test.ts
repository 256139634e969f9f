import { expect, test } from 'vitest'
import { addedCommands, loadWithSteps } from '../../../src/main/families/added-steps'
import { findTable } from '../../../src/shared/model/lookup'
import { replay } from '../../../src/shared/model/replay'

const TEMPLATE = {
  name: 'office.acm',
  text: `
static set Thing
static set Person within Thing
static set Guest within Person
static set Room within Thing = { hall }
static set Verb = { create, open }
static relation allowed(Person, Verb)
dynamic set Inside within Person
define may(p: Person, v: Verb) = (p, v) not in allowed
internal command admit(p: Person) { post add p to Inside }
leak entered { exists p: Inside | true }`,
}
const POLICY = { Person: ['ann', 'bob', 'allowed'], Guest: ['bob'], Room: ['lab'] }

function admits(set, name) {
  return set === 'Verb' || POLICY[set]?.includes(name) || (set === 'Person' && 'ask the porter')
}

const load = (text) => loadWithSteps([TEMPLATE], [{ name: 'steps.acm', text }], admits)
const members = (model, set) => [...(model.start.get(findTable(model, set))?.match([undefined]) ?? [])].flat()

test('an added step runs with names that only the policy has', () => {
  const added = [{ name: 'steps.acm', text: 'command wave(p: Person) { pre may(p, "wave") do admit("ann") }' }]
  const model = loadWithSteps([TEMPLATE], added, admits)
  expect(addedCommands(model, added).map(({ name }) => name)).toEqual(['wave'])
  expect(members(model, 'Verb')).toEqual(['create', 'open', 'wave'])
  expect(members(model, 'Thing')).toEqual(['hall', 'ann'])
  expect(replay(model, model.leaks[0], [{ command: 'wave', args: { p: 'ann' } }]).valid).toBe(true)
})

test('a name that is tested or added does not join the set in the start state', () => {
  const model = load('command c() { pre "ann" not in Guest and "bob" not in Inside post add "allowed" to Inside }')
  expect(members(model, 'Person')).toEqual(['ann', 'bob', 'allowed'])
  expect([...members(model, 'Guest'), ...members(model, 'Inside')]).toEqual([])
})

test('components of its own may hold names from the policy', () => {
  const model = load(`
    set Porter within Person = { "ann" }
    relation keys(Porter, Room) = { ("ann", "lab") }
    command c(p: Porter, r: Room) { pre (p, r) in keys and r = "lab" do admit(p) }`)
  expect(replay(model, model.leaks[0], [{ command: 'c', args: { p: 'ann', r: 'lab' } }]).valid).toBe(true)
})

test.each([
  ['command c() { do admit("anne") }', /steps.acm:1:24: error: `anne` is not a member of `Person`.*ask the porter/s],
  ['command c() { do admit(hall) }', /`hall` is not a member of `Person`/],
  ['command c(r: Room) { pre r = "hal" }', /did you mean `hall`/],
  ['command c(p: Person) { pre p in { "ann", "eve" } }', /`eve` is not a member of `Person`/],
  ['command c(p: Person) { pre may(p, craete) }', /unknown name `craete`.*did you mean `create`/s],
  ['command c(p: Person) { pre may(p, v) }', /unknown name `v`.*double quotes/s],
  ['command c() { pre "ann" = "bob" }', /unknown name `ann`/],
  ['set Own = { a } command c(x: Own) { pre x = "b" }', /unknown name `b`/],
  ['set Porter within Person = { "anne" } command c() {}', /`anne` is not a member of `Person`/],
  ['relation r(Person) = { "anne" } command c() {}', /`anne` is not a member of `Person`/],
  ['set Early within Inside command c() {}', /cannot lie within `Inside`/],
  ['command admit() {}', /`admit` is already declared in the built-in office.acm/],
  ['define Inside = true', /`Inside` is already declared/],
  ['leak l { true }', /can have no `leak`/],
  ['constraint l { true }', /can have no `constraint`/],
  ['invariant l { true }', /can have no `invariant`/],
  ['state { Inside = { "ann" } }', /`Inside` is filled from the policy/],
  ['state { Guest = { "ann" } } command c() {}', /`ann` is not a member of `Guest`/],
  ['command c(p: Inside) { post if true { remove p from Inside } }', /can only `add`/],
  ['command c(p: Person) { post add p to Guest }', /`Guest` is static.*comes from the policy/s],
  ['internal command c() {}', /adds no step/],
  ['command c( {', /steps.acm:1:/],
])('refuses %s', (text, error) => {
  expect(() => load(text)).toThrow(error)
})
