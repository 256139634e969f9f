import { Cells, leakOf, type MatrixCommand, printMatrixModel } from './matrix'
import { dealer, numbered, seeded } from './random'

/**
 * `negation`: a bit is a right or its absence, and all sixteen cells can count. `dual`: a bit is one of two
 * rights, with no negation, in every cell. `spread`: the bits of one counter lie in different cells.
 */
export const COUNTER_ENCODINGS = ['negation', 'dual', 'spread'] as const

export interface CounterOptions {
  encoding: (typeof COUNTER_ENCODINGS)[number]
  bits: number
  seed?: number
}

/** A binary counter of rights in a 4 × 4 matrix. The shortest witness has 2^bits steps. */
export function counter({ encoding, bits, seed = 1 }: CounterOptions) {
  const random = seeded(seed)
  const rights = numbered('r', 2 * bits + 1)
  const deal = dealer(random, rights)
  const [ones, zeros, [prize]] = [deal(bits), deal(bits), deal(1)]
  const [subjects, objects] = [numbered('s', 4), numbered('o', 4)]
  const places = subjects.flatMap((subject) => objects.map((object) => [subject, object]))
  const homes = random.shuffled(places)

  const cell = (bit: number) => (encoding === 'spread' ? `acm(${homes[bit % 16].join(', ')})` : 'acm(s, o)')
  const dual = encoding === 'dual'
  const isOne = (bit: number) => `${ones[bit]} in ${cell(bit)}`
  const isZero = (bit: number) => (dual ? `${zeros[bit]} in ${cell(bit)}` : `${ones[bit]} not in ${cell(bit)}`)
  const set = (bit: number) => [
    `add ${ones[bit]} to ${cell(bit)}`,
    ...(dual ? [`remove ${zeros[bit]} from ${cell(bit)}`] : []),
  ]
  const clear = (bit: number) => [
    `remove ${ones[bit]} from ${cell(bit)}`,
    ...(dual ? [`add ${zeros[bit]} to ${cell(bit)}`] : []),
  ]

  const all = [...ones.keys()]
  const commands: MatrixCommand[] = all.map((bit) => ({
    parameters: 's: S, o: O',
    pre: [...all.slice(0, bit).map(isOne), isZero(bit)],
    post: [...all.slice(0, bit).flatMap(clear), ...set(bit)],
  }))
  commands.push({ parameters: 's: S, o: O', pre: all.map(isOne), post: [`add ${prize} to acm(s, o)`] })

  const cells = new Cells()
  if (dual) for (const [subject, object] of places) cells.add(subject, object, ...zeros)
  return printMatrixModel(random, { rights, subjects, objects, cells, commands, leak: leakOf(prize) })
}
