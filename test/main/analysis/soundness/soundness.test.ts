import { expect, it } from 'vitest'
import type { Methods } from '../../../../src/main/analysis/strategy/methods'
import { compare, METHODS, survey } from './compare'
import { oddModel } from './odd-model'

const MODELS = 600

it('every method agrees with breadth-first search over the reference interpreter', () => {
  const { tally, faults } = survey(1, MODELS)
  expect(faults).toEqual([])
  // The comparison is only worth something if each method has had its say, on models that are not trivial.
  expect(tally.get('subtly safe')).toBeGreaterThan(MODELS / 12)
  expect(tally.get('unsafe in four steps or more')).toBeGreaterThan(MODELS / 40)
  for (const name of Object.keys(METHODS)) {
    expect(tally.get(`${name === 'depsearch' ? 'unsafe' : 'safe'}: ${name}`), name).toBeGreaterThan(MODELS / 12)
  }
}, 600_000)

it('they agree on models that use the language in odd ways', () => {
  const { tally, faults } = survey(11, 150, undefined, oddModel)
  expect(faults).toEqual([])
  expect(Math.min(tally.get('safe'), tally.get('unsafe'))).toBeGreaterThan(30)
}, 600_000)

/** Each spoils the graph or the symmetry in a way that a slip in the engine could. */
const FAULTS = {
  'projection that forgets commands that remove': (methods: Methods) => {
    methods.graph.CDGAssembly()
    for (const need of methods.graph.needs.all) if (!need.positive) need.supporters = []
    return METHODS.projection(methods)
  },
  'relaxation that forgets creation': (methods: Methods) => {
    methods.graph.CDGAssembly()
    for (const need of methods.graph.needs.all)
      need.supporters = need.supporters.filter(({ operator }) => operator.fresh.length === 0)
    return METHODS['relaxed reachability'](methods)
  },
  'induction that sees one effect of each command': (methods: Methods) => {
    methods.graph.CDGAssembly()
    for (const vertex of methods.graph.vertices)
      vertex.operator = { ...vertex.operator, effects: vertex.operator.effects.filter(({ when }) => !when).slice(0, 1) }
    return METHODS['induction, exact'](methods)
  },
  'search that lets one entity stand for two': (methods: Methods) => {
    methods.graph.CDGAssembly()
    const symmetry = methods.symmetry()
    symmetry.admits = (atom) => !symmetry.isSpare(atom, 1)
    return METHODS['search with slicing and symmetry'](methods)
  },
}

it.each(Object.entries(FAULTS))('catches %s', (name, broken) => {
  const methods = { [name]: broken }
  const seeds = Array.from({ length: 3000 }, (_, seed) => seed + 1)
  expect(seeds.find((seed) => compare(seed, methods).faults.includes(`${name} says safe`))).toBeDefined()
})
