import { expect, it } from 'vitest'
import { enabledInputs } from '../../../src/main/analysis/enabled'
import { previewGraph } from '../../../src/main/analysis/preview'
import { step } from '../../../src/shared/model/interpreter'
import { State } from '../../../src/shared/model/state'
import { eachInput } from '../../support/breadth-first'
import { modelOf } from '../../support/models'
import { randomModel } from './soundness/random-model'
import { analyse } from './support'

const labelled = (entities: string) => `set T = { a, b, c, x, y } set E = { ${entities} } map type(E) -> T = { e -> a }
  relation may(T, T) = { (a, b), (b, c), (x, y) }
  command relabel(e: E, to: T) { pre (type(e), to) in may post type(e) := to }
  leak l { exists e: E | type(e) = c }`

it.each(['e', 'e, other'])(
  'has a vertex for each pair of labels that the sink depends on (entities: %s)',
  (entities) => {
    const { nodes, edges } = analyse(labelled(entities), {}, { graph: true }).graph
    const name = (id) =>
      nodes.filter((node) => node.id === id).map(({ kind, detail }) => (kind === 'command' ? detail : kind))
    const commands = nodes.filter(({ kind }) => kind === 'command')
    expect(commands.map(({ detail, steps }) => `${detail} ${steps}`).sort()).toEqual(['a → b 0', 'b → c 1'])
    expect(edges.map(({ from, to, onWitness }) => `${name(from)} | ${name(to)} | ${onWitness}`).sort()).toEqual([
      'a → b | b → c | true',
      'b → c | sink | true',
      'source | a → b | true',
    ])
    const model = modelOf(labelled(entities))
    expect(previewGraph(model, model.leaks[0]).nodes).toHaveLength(4)
  },
)

it('offers exactly the inputs that the reference interpreter allows', () => {
  for (let seed = 0; seed < 150; seed++) {
    const { model } = randomModel(seed)
    const history = []
    let state = State.start(model)
    for (let round = 0; round < 3; round++) {
      let allowed = 0
      eachInput(state, (input) => {
        if (step(state, input).allowed) allowed++
        return false
      })
      const { inputs, more } = enabledInputs(model, history, { limit: 10_000 })
      expect({ seed, more, count: inputs.length }).toEqual({ seed, more: false, count: allowed })
      const outcomes = inputs.map((input) => step(state, input))
      expect(outcomes.every((outcome) => outcome.allowed)).toBe(true)
      if (inputs.length === 0) break
      history.push(inputs[seed % inputs.length])
      state = outcomes[seed % inputs.length].state
    }
  }
})
