import { expect, test } from 'vitest'
import { breadthFirst } from '../breadth-first'
import { modelOf } from '../models'
import { CHAIN_ENCODINGS, chain } from './chain'
import { COUNTER_ENCODINGS, counter } from './counter'
import { EXCLUSION_ENCODINGS, exclusion } from './exclusion'

function search(text, maxStates = 20_000) {
  const model = modelOf(text)
  return breadthFirst(model, model.leaks[0], { maxStates })
}

test.each(CHAIN_ENCODINGS)('a %s chain is as long as it says, and its twin is safe', (encoding) => {
  const options = { encoding, length: 2, size: 2, fill: 0 }
  expect(search(chain(options)).inputs).toHaveLength(2)
  expect(search(chain({ ...options, safe: true })).verdict).toBe('safe')
})

test.each(COUNTER_ENCODINGS)('a %s counter of two bits takes four steps', (encoding) => {
  expect(search(counter({ encoding, bits: 2 })).inputs).toHaveLength(4)
})

test.each(EXCLUSION_ENCODINGS)('a %s exclusion leaks only where a command forgets its part', (encoding) => {
  const { inputs } = search(exclusion({ encoding, safe: false }))
  expect(search(exclusion({ encoding }), 5000).clearedDepth).toBeGreaterThanOrEqual(inputs.length)
})
