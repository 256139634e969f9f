import { Cells, leakOf, type MatrixCommand, printMatrixModel } from './matrix'
import { dealer, numbered, seeded } from './random'

const PARAMETERS = 's: S, t: S, o: O'

const LINKS = {
  /** Nothing in the command says who should get the right: only the holder of the next key can go on. */
  handover: (held: string, key: string, next: string) => ({
    pre: [`${held} in acm(s, o)`, `${key} in acm(s, o)`],
    post: [`add ${next} to acm(t, o)`],
  }),
  /** As `handover`, but the right is used up, so that one wrong choice is a dead end. */
  relay: (held: string, key: string, next: string) => ({
    pre: [`${held} in acm(s, o)`, `${key} in acm(s, o)`],
    post: [`remove ${held} from acm(s, o)`, `add ${next} to acm(t, o)`],
  }),
  /** The key is checked on a second subject, who gets the right. */
  keyholder: (held: string, key: string, next: string) => ({
    pre: [`${held} in acm(s, o)`, `${key} in acm(t, o)`],
    post: [`add ${next} to acm(t, o)`],
  }),
}

export const CHAIN_ENCODINGS = Object.keys(LINKS) as (keyof typeof LINKS)[]

export interface ChainOptions {
  encoding: keyof typeof LINKS
  /** The number of commands in the chain, which is also the least length of a witness. */
  length: number
  /** The number of subjects, and of objects. */
  size: number
  /** The share of cells that hold a right. */
  fill: number
  /** Whether one key lies only on other objects. */
  safe?: boolean
  seed?: number
}

/** A leak behind a chain of commands, each needing the one before it and a key, among decoys that use up the right. */
export function chain({ encoding, length, size, fill, safe = false, seed = 1 }: ChainOptions) {
  const random = seeded(seed)
  const rights = numbered('r', 3 * length + 1)
  const deal = dealer(random, rights)
  const [stages, keys, junk] = [deal(length + 1), deal(length), deal(length)]
  const [subjects, objects] = [numbered('s', size), numbered('o', size)]

  const commands: MatrixCommand[] = keys.flatMap((key, at) => [
    { parameters: PARAMETERS, ...LINKS[encoding](stages[at], key, stages[at + 1]) },
    {
      parameters: PARAMETERS,
      pre: [`${stages[at]} in acm(s, o)`],
      post: [`remove ${stages[at]} from acm(s, o)`, `add ${junk[at]} to acm(t, o)`],
    },
  ])

  const cells = new Cells()
  const [target, ...others] = random.shuffled(objects)
  const holders = keys.map(() => random.pick(subjects))
  const lost = safe ? length - 1 - random.below(Math.ceil(length / 2)) : -1
  cells.add(holders[0], target, stages[0])
  // Each other object lacks one key, so that a false start on it never ends in a leak.
  const lacks = new Map(others.map((object, at) => [object, keys[(lost + 1 + at) % length]]))
  keys.forEach((key, at) => {
    if (at !== lost) cells.add(holders[at], target, key)
    const elsewhere = random.pick(others.filter((object) => lacks.get(object) !== key))
    if (elsewhere) cells.add(holders[at], elsewhere, key)
  })
  for (const object of others.slice(0, Math.ceil(size / 20))) cells.add(random.pick(subjects), object, stages[0])
  const scattered = [...keys, ...junk]
  while (cells.rights.size < fill * size * size) {
    const object = random.pick(objects)
    const right = random.pick(object === target ? junk : scattered)
    if (right !== lacks.get(object)) cells.add(random.pick(subjects), object, right)
  }
  return printMatrixModel(random, { rights, subjects, objects, cells, commands, leak: leakOf(stages[length]) })
}
