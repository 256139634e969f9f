import { expect, it } from 'vitest'
import { printModel } from '../../../src/shared/language/print'
import { oddModel } from '../../main/analysis/soundness/odd-model'
import { randomModel } from '../../main/analysis/soundness/random-model'
import { breadthFirst } from '../../support/breadth-first'
import { fixtureText, modelOf } from '../../support/models'

const AWKWARD = `model "a b" set "set" = { not, in, x, "say ""hi""", "1.5" } map "my map"("set") -> (new: "set", "f g": "set")
  state { "my map"(x).new = in }
  command "do it"(x: "set", "y z": "set") { pre x != "x" and exists x: "set" | x = "y z" post "my map"("x")."f g" := x }
  leak "not" { "my map"(x) = (in, "say ""hi""") }`

function expectSameModel(model) {
  const text = printModel(model)
  const again = modelOf(text)
  expect(printModel(again)).toBe(text)
  const behaviour = (each) => {
    const { verdict, states, inputs } = breadthFirst(each, each.leaks[0], { maxStates: 25 })
    return { verdict, states, steps: inputs?.length }
  }
  expect(behaviour(again)).toEqual(behaviour(model))
}

it.each([fixtureText('hru'), fixtureText('selx'), AWKWARD])(
  'prints text that reads back as the same model (%#)',
  (text) => {
    expectSameModel(modelOf(text))
  },
)

it.each([randomModel, oddModel])('does so for random models (%#)', (generate) => {
  for (let seed = 0; seed < 80; seed++) expectSameModel(generate(seed).model)
})
