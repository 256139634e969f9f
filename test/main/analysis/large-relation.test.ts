import { expect, it } from 'vitest'
import { ANY, Atoms } from '../../../src/main/analysis/core/atoms'
import { LargeRelation } from '../../../src/main/analysis/core/large-relation'
import { StoredRelation } from '../../../src/main/analysis/core/relations'
import { createEngine } from '../../../src/main/analysis/engine'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { FactList, fits } from '../../../src/shared/model/facts'
import { PackedFacts } from '../../../src/shared/model/packed-facts'
import { chain } from '../../support/generators/chain'
import { numbered, seeded, times } from '../../support/generators/random'
import { modelOf } from '../../support/models'

const names = numbered('n', 4)
const numbering = { names, numbers: new Map(names.map((name, number) => [name, number])) }

it('packed rows answer as listed ones do, before and after changes', () => {
  for (let seed = 0; seed < 60; seed++) {
    const { below, pick } = seeded(seed)
    const width = 1 + below(3)
    const given = times(below(30), () => times(width, () => below(names.length)))
    const rows = [...new Map(given.map((row) => [`${row}`, row.map((number) => names[number])])).values()]
    const packed = new PackedFacts(Int32Array.from(given.flat()), width, numbering)
    const atoms = new Atoms()
    const pool = [atoms.fresh(0), ...['other', ...names].toReversed().map((name) => atoms.intern(name))]
    const table = { component: { dynamic: true }, columns: times(width, () => ({})) }
    const plain = new StoredRelation(table, 'current', { next: 0 }).load(new FactList(rows), atoms)
    const large = new LargeRelation(table, 'current', { next: 0 }, packed, atoms)
    for (let step = 0; step < 80; step++) {
      const named = times(width, () => pick([undefined, undefined, 'other', ...names]))
      expect(packed.match(named)).toEqual(rows.filter((row) => fits(row, named)))
      const [row, pattern] = [pool, [...pool, ANY, ANY, ANY, ANY]].map((from) => times(width, () => pick(from)))
      const [expected, actual] = [plain, large].map((relation) => {
        const had = relation.has(row)
        if (step > 10) relation.toggle(relation.intern(row))
        const listed = relation.match(pattern).map((fact) => `${fact.row} ${fact === relation.intern(fact.row)}`)
        const scanned = []
        relation.scan((fact) => scanned.push(`${fact.row}`))
        return [
          had,
          relation.count(pattern),
          listed.sort(),
          scanned.sort(),
          step % 20 === 19 && relation.facts().length,
        ]
      })
      expect(actual, `seed ${seed}`).toEqual(expected)
    }
  }
})

it.for([false, true])('a model whose matrix stays packed gets its verdict (safe: %s)', (safe) => {
  const model = modelOf(chain({ encoding: 'relay', length: 8, size: 150, fill: 0.5, safe }))
  expect([...model.start.values()].filter((facts) => facts instanceof PackedFacts)).toHaveLength(1)
  expect(createEngine(DEFAULT_OPTIONS).analyse(model, model.leaks[0]).verdict).toBe(safe ? 'safe' : 'unsafe')
})
