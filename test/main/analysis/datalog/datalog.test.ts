// Saturation with costs, against searches of all states over the reference interpreter.
import { expect, test } from 'vitest'
import { createEngine } from '../../../../src/main/analysis/engine'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { holds } from '../../../../src/shared/model/evaluate'
import { FactList } from '../../../../src/shared/model/facts'
import { step } from '../../../../src/shared/model/interpreter'
import { findTable, withStart } from '../../../../src/shared/model/lookup'
import { replay } from '../../../../src/shared/model/replay'
import { State } from '../../../../src/shared/model/state'
import { breadthFirst, eachInput } from '../../../support/breadth-first'
import { times } from '../../../support/generators/random'
import { oddModel } from '../soundness/odd-model'
import { randomModel } from '../soundness/random-model'
import { ACTORS, growingModel } from './growing-model'

const SEEDS = Number(process.env.LEAKPATH_SEEDS ?? 30)
const engine = () => createEngine(DEFAULT_OPTIONS)
const COSTS = { nothing: 1, victim: 101, exploit: 10_001 }
const costOf = (effort) => effort && effort.exploits * 10_000 + effort.victims * 100 + effort.steps

function startingAs(model, actor: string) {
  return withStart(
    model,
    ['Acting', 'Trusted'].map((name) => [findTable(model, name), new FactList([[actor]])]),
  )
}

/** Dijkstra's algorithm over whole states: the least cost for each value of the leak's variable. */
function leastCosts(model) {
  const { variables, body } = model.leaks[0].formula
  const least = {}
  const seen = new Set()
  const queue = [{ state: State.start(model), cost: 0 }]
  while (queue.length > 0) {
    const { state, cost } = queue.sort((a, b) => b.cost - a.cost).pop()
    const key = `${state
      .differences()
      .map(({ table, row }) => `${table.component.name} ${row}`)
      .sort()}`
    if (seen.has(key)) continue
    seen.add(key)
    for (const actor of ACTORS) if (holds(body, state, new Map([[variables[0], actor]]))) least[actor] ??= cost
    eachInput(state, (input) => {
      const outcome = step(state, input)
      if (!outcome.allowed) return false
      const { takes = [], parameters } = model.commands.find(({ name }) => name === input.command)
      const values = new Map(parameters.map((each) => [each, input.args[each.name]]))
      const what = takes.find(({ when }) => holds(when, state, values))?.what ?? 'nothing'
      queue.push({ state: outcome.state, cost: cost + COSTS[what] })
      return false
    })
  }
  return least
}

test('each source gets the least cost to each goal: alone, under a limit, and among many sources', () => {
  const tally = { found: 0, ruledOut: 0, undecided: 0, branching: 0, unproved: 0 }
  for (let seed = 0; seed < SEEDS; seed++) {
    const { model, text } = growingModel(seed)
    const facts = (actor) => [{ table: findTable(model, 'Trusted'), row: [actor] }]
    // Enough of them for the backward search to be used.
    const sources = times(160, (at) => ({ name: `${at}`, facts: facts(ACTORS[at % ACTORS.length]) }))
    const expected = ACTORS.map((actor) => leastCosts(startingAs(model, actor)))
    for (const mostExploits of [undefined, seed % 2]) {
      const problem = { model, leak: model.leaks[0], isPerValue: true, mostExploits }
      const together = ACTORS.map((goal) => engine().deriveFromEach(problem, sources, goal))
      for (const [from, actor] of ACTORS.entries()) {
        const alone = engine().derive(problem, { given: facts(actor) })
        for (const [to, goal] of ACTORS.entries()) {
          const place = `seed ${seed}, ${actor} to ${goal}, at most ${mostExploits}:\n${text}`
          const least = expected[from][goal] < ((mostExploits ?? 99) + 1) * 10_000 ? expected[from][goal] : undefined
          const answers = [
            [alone.found.get(goal), alone.undecided.includes(goal)],
            [together[to].found.get(`${from}`), together[to].undecided.includes(`${from}`)],
          ]
          for (const [derivation, isUndecided] of answers) {
            tally[isUndecided ? 'undecided' : derivation ? 'found' : 'ruledOut']++
            if (!isUndecided) expect(!!derivation, place).toBe(least !== undefined)
            if (!derivation) continue
            const { steps, leaked } = derivation.trace()
            expect(replay(startingAs(model, actor), model.leaks[0], steps, leaked).leaked, place).toEqual({ y: goal })
            expect(
              steps.reduce((sum, { takes }) => sum + COSTS[takes], 0),
              place,
            ).toBe(costOf(derivation))
            if (derivation.isShortest) expect(costOf(derivation), place).toBe(least)
            else tally.unproved++
            if (steps.some(({ gives }, at) => !steps[at + 1]?.needs.includes(gives[0]) && at + 1 < steps.length))
              tally.branching++
          }
        }
      }
    }
  }
  expect(Math.min(tally.found, tally.ruledOut)).toBeGreaterThan(10 * SEEDS)
  expect(tally.branching).toBeGreaterThan(SEEDS / 10)
  expect(tally.undecided + tally.unproved).toBeLessThan(tally.found / 50)
})

test.for([
  ['random', randomModel],
  ['odd', oddModel],
] as const)('%s models over the whole language get no wrong verdict and no wrong least length', ([, generate]) => {
  const tally = { safe: 0, unsafe: 0, unknown: 0 }
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { model, leak } = generate(seed)
    const plain = breadthFirst(model, leak, { maxStates: 100, maxCreated: 6 })
    const { found, unknown } = engine().derive({ model, leak })
    const derivation = found.get('')
    tally[derivation ? 'unsafe' : unknown ? 'unknown' : 'safe']++
    if (!derivation && !unknown) expect(plain.verdict, `seed ${seed}`).not.toBe('unsafe')
    if (!derivation) continue
    expect(replay(model, leak, derivation.trace().steps).valid, `seed ${seed}`).toBe(true)
    if (derivation.isShortest && plain.inputs) expect(derivation.steps, `seed ${seed}`).toBe(plain.inputs.length)
  }
  expect(Math.min(tally.safe, tally.unsafe)).toBeGreaterThan(SEEDS / 10)
})
