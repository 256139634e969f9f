import { expect, test } from 'vitest'
import { createEngine } from '../../../src/main/analysis/engine'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import type { Price } from '../../../src/shared/model/growth'
import { seeded, times } from '../../support/generators/random'

const FACTS = 8
const GOAL = FACTS - 1

function randomMoves(seed: number) {
  const { below, pick } = seeded(seed)
  return times(20, () => {
    const gives = 1 + below(GOAL)
    const wanted = times(gives > 3 ? 1 + below(2) : 0, () => times(1 + below(2), () => 1 + below(gives - 1)))
    const price = pick<Price>(gives > 3 ? ['cheap', 'cheap', 'middling', 'free'] : ['dear', 'dear', 'middling'])
    const needs = wanted.map((facts) => (fact: number) => facts.includes(fact))
    return { from: below(gives), gives, price, needs }
  })
}

/** By a search of all sets of facts: 100 for each dear move and 1 for each middling one. */
function leastOutlay(moves: ReturnType<typeof randomMoves>) {
  const least = times(2 ** FACTS, (set) => (set === 1 ? 0 : Infinity))
  for (let set = 1; set < least.length; set++) {
    const facts = times(FACTS, (fact) => fact).filter((fact) => (set >> fact) & 1)
    for (const { from, gives, price, needs } of moves) {
      if (!facts.includes(from) || !needs.every((need) => facts.some(need))) continue
      const next = set | (1 << gives)
      least[next] = Math.min(least[next], least[set] + { dear: 100, middling: 1, cheap: 0, free: 0 }[price])
    }
  }
  return Math.min(...least.slice(2 ** GOAL))
}

test('the cheapest way pays once for what its branches share, with and without a limit', () => {
  for (let seed = 0; seed < 1500; seed++) {
    const moves = randomMoves(seed)
    const least = leastOutlay(moves)
    for (const mostDear of [undefined, 0, 1, 2]) {
      const { found, isCheapest } = createEngine(DEFAULT_OPTIONS).deriveGrowth({
        starts: [0],
        moves: (fact, price) => moves.filter((move) => move.from === fact && move.price === price),
        aimOf: (fact) => (fact === GOAL ? 'goal' : undefined),
        aims: 1,
        mostDear,
      })
      const way = found.get('goal')
      const expected = Math.floor(least / 100) <= (mostDear ?? Infinity) ? least : Infinity
      expect([way ? way.dear * 100 + way.middling : Infinity, isCheapest], `${seed} ${mostDear}`).toEqual([
        expected,
        true,
      ])
      const held = [0]
      for (const { from, move, using } of way?.moves() ?? []) {
        expect([from, ...using].every((fact) => held.includes(fact))).toBe(true)
        expect(move.needs.every((need, at) => need(using[at]))).toBe(true)
        held.push(move.gives)
      }
    }
  }
})
