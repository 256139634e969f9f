import { expect, test } from 'vitest'
import { compileModel } from '../../../src/shared/language/compile'
import { step } from '../../../src/shared/model/interpreter'
import { State } from '../../../src/shared/model/state'
import { leakOf } from '../../../src/shared/tailoring/safety/leak'
import { tailor } from '../../../src/shared/tailoring/tailor'
import { breadthFirst, eachInput } from '../../support/breadth-first'
import { type Random, seeded, times } from '../../support/generators/random'

const MODELS = Number(process.env.LEAKPATH_RANDOM_MODELS ?? 150)

const COMPONENTS = `
  set E = { a, b }  set Sub within E = { a }  set L = { x, y }  set Twin = { b }
  map lab(E) -> (one: L, two: L) = { a -> (x, y), b -> (y, y) }
  map boss(E) -> E = { a -> b, b -> b }
  relation has(E, L) = { (a, x) }  relation link(Twin, L) = { (b, y) }
  @AR relation rule(L, L) = { (x, y) }
  command decide(e: E, l: L) {
    pre (lab(e).one, lab(boss(e)).two) in rule or (e, l) in has or (e, x) not in has
        or e in Sub or e not in Sub or (b, l) not in link
  }`

/** Few effects and many near misses: writes to new entities, writes that put back a value, commands that cannot run. */
function randomCommand(random: Random, index: number) {
  const fresh = random.below(3) === 0
  const entity = () => random.pick(['e', 'e', 'a', 'boss(e)', ...(fresh ? ['n', 'n', 'n', 'n'] : [])])
  const label = () => random.pick(['l', 'x', `lab(${entity()}).one`, `lab(${entity()}).two`])
  const sign = () => random.pick(['', 'not '])
  const condition = () =>
    random.pick([
      `${entity()} ${sign()}in Sub`,
      `(e, y) ${sign()}in has`,
      `lab(e).one = ${random.pick(['x', 'y'])}`,
      '(y, l) in rule',
    ])
  const effect = () =>
    random.pick([
      `lab(${entity()}).one := ${label()}`,
      `lab(${entity()}) := (${label()}, lab(e).two)`,
      `lab(e) := (lab(e).one, ${label()})`,
      `boss(${entity()}) := ${entity()}`,
      `add (${entity()}, ${label()}) to has`,
      `remove (${entity()}, ${label()}) from has`,
      `add ${entity()} to Sub`,
      `remove ${entity()} from Sub`,
      `destroy ${entity()}`,
      `for z: E where z != e { lab(z).two := lab(${random.pick(['z', 'e'])}).two }`,
    ])
  const stage = () => (index > 0 && random.below(3) === 0 ? `do c0(${entity()}, ${label()})` : `post ${effect()}`)
  const isCallee = index === 0
  if (isCallee && fresh) return randomCommand(random, index)
  const clauses = [...times(random.below(3), () => `pre ${condition()}`), ...times(1 + random.below(2), stage)]
  const parameters = `e: E, l: L${fresh ? `, new n: ${random.pick(['E', 'Sub'])}` : ''}`
  return `${isCallee && random.below(4) > 0 ? 'internal ' : ''}command c${index}(${parameters}) { ${clauses.join(' ')} }`
}

function randomModels() {
  return times(MODELS, (seed) => {
    const random = seeded(seed)
    const text = [COMPONENTS, ...times(2 + random.below(2), (index) => randomCommand(random, index))].join('\n')
    return { text, model: compileModel([{ name: 'random.acm', text }]).model }
  }).filter(({ model }) => model)
}

test('no definition that is called irrelevant can be violated, however it is refined', () => {
  const counts = { irrelevant: 0, violated: 0 }
  for (const { text, model } of randomModels()) {
    const membersOf = (set: string) => State.start(model).members(model.components.find(({ name }) => name === set))
    for (const definition of tailor(model).definitions) {
      const { variables, simple, counterpart } = definition
      const claims = [
        { simple, relevant: definition.relevant },
        ...(counterpart ? [{ simple: !simple, ...counterpart }] : []),
      ]
      const fixed = [0, -1].map((at) =>
        variables.map(({ set, canBeFixed }) => (canBeFixed ? membersOf(set).at(at) : undefined)),
      )
      for (const claim of claims) {
        for (const values of claim.relevant ? [[]] : [[], ...fixed]) {
          const leak = leakOf(model, definition, { values, simple: claim.simple })
          const { verdict } = breadthFirst(model, leak, { maxStates: 25 })
          if (claim.relevant) counts.violated += Number(verdict === 'unsafe')
          else {
            counts.irrelevant++
            expect(verdict, `${definition.name} ${values}\n${text}`).not.toBe('unsafe')
          }
        }
      }
    }
  }
  expect(counts.irrelevant).toBeGreaterThan(MODELS)
  expect(counts.violated).toBeGreaterThan(MODELS / 2)
})

test('no command that is said never to run does so within three steps', () => {
  let claims = 0
  for (const { text, model } of randomModels()) {
    const idle = tailor(model).warnings.flatMap(({ command }) => command ?? [])
    claims += idle.length
    let states = idle.length > 0 ? [State.start(model)] : []
    for (let depth = 0; depth < 3; depth++) {
      const next = []
      for (const state of states.slice(0, 40)) {
        eachInput(state, (input) => {
          const outcome = step(state, input)
          if (outcome.allowed) expect(idle, text).not.toContain(input.command)
          if (outcome.allowed && input.command !== 'decide') next.push(outcome.state)
          return false
        })
      }
      states = next
    }
  }
  expect(claims).toBeGreaterThan(MODELS / 3)
})
