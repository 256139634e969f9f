import { expect } from 'vitest'
import { type Random, seeded } from './generators/random'

const PIECES = [
  ...'(){}<>,;:|"\'\\#=*@-\t\n\r\0',
  '/*',
  '//',
  '""',
  'é',
  '\u202e',
  '\ufeff',
  '__proto__',
  '9'.repeat(30),
]

/** The text with a few slips of the kinds that editors, merges and cut-off copies make. */
export function mutated(text: string, { below, pick }: Random): Buffer {
  let result = text
  for (let count = 1 + below(3); count > 0; count--) {
    const [at, from] = [below(result.length + 1), below(result.length + 1)]
    const insert = pick(['', pick(PIECES), pick(PIECES).repeat(1 + below(300)), result.slice(from, from + below(60))])
    result = result.slice(0, at) + insert + (below(20) === 0 ? '' : result.slice(at + pick([0, 1, below(20)])))
  }
  const bytes = Buffer.from(result, below(20) === 0 ? 'utf16le' : 'utf8')
  if (below(10) === 0) bytes[below(bytes.length)] = below(256)
  return bytes
}

/** Each mutant must be read or refused with an `InputError`, and there must be some of each. */
export async function fuzz(samples: readonly string[], rounds: number, read: (bytes: Buffer) => unknown) {
  const random = seeded(7)
  const outcomes = new Set<string>()
  for (let round = 0; round < rounds; round++) {
    const bytes = mutated(random.pick(samples), random)
    try {
      await read(bytes)
      outcomes.add('read')
    } catch (error) {
      if (error.name !== 'InputError') throw new Error(`Crashed on ${JSON.stringify(String(bytes))}`, { cause: error })
      outcomes.add('refused')
    }
  }
  expect([...outcomes].sort()).toEqual(['read', 'refused'])
}
