import { Cells, leakOf, type MatrixCommand, printMatrixModel } from './matrix'
import { dealer, numbered, seeded } from './random'

/**
 * `commands`: one command makes each level. `successor`: one command follows a static relation.
 * `promotion`: objects are made blank, and promoting one uses it up, so a witness has twice the steps.
 */
export const CREATION_ENCODINGS = ['commands', 'successor', 'promotion'] as const

export interface CreationOptions {
  encoding: (typeof CREATION_ENCODINGS)[number]
  /** How many objects must be created. */
  depth: number
  /** Whether the leak also needs two more rights on the last object, which any object can be given. */
  crowned?: boolean
  seed?: number
}

/** A leak that needs objects to be created in turn, among decoys that create useless ones or destroy. */
export function creation({ encoding, depth, crowned = false, seed = 1 }: CreationOptions) {
  const random = seeded(seed)
  const rights = numbered('r', depth + (crowned ? 5 : 3))
  const deal = dealer(random, rights)
  const [levels, [blank, junk]] = [deal(depth + 1), deal(2)]
  const steps = levels.slice(1).map((next, at) => [levels[at], next])
  const making = (pre: string[], right: string, more = ''): MatrixCommand => ({
    parameters: `s: S, o: O, ${more}new n: O`,
    pre,
    post: [`add ${right} to acm(s, n)`],
  })

  const useful = {
    commands: steps.map(([held, next]) => making([`${held} in acm(s, o)`], next)),
    successor: [making(['a in acm(s, o)', '(a, b) in next'], 'b', 'a: R, b: R, ')],
    promotion: [
      { parameters: 's: S, new n: O', pre: [], post: [`add ${blank} to acm(s, n)`] },
      ...steps.map(([held, next]) => ({
        parameters: 's: S, o: O, n: O',
        pre: [`${held} in acm(s, o)`, `${blank} in acm(s, n)`],
        post: [`remove ${blank} from acm(s, n)`, `add ${next} to acm(s, n)`],
      })),
    ],
  }[encoding]
  const decoys = [
    ...steps.map(([held]) => making([`${held} in acm(s, o)`], junk)),
    { parameters: 'o: O', pre: [], post: ['destroy o'] },
  ]

  const crown = crowned ? deal(2) : []
  const crowning = crown.map((right, at) => ({
    parameters: 's: S, o: O',
    pre: crown.slice(0, at).map((earlier) => `${earlier} in acm(s, o)`),
    post: [`add ${right} to acm(s, o)`],
  }))

  const [subjects, objects] = [numbered('s', 20), numbered('o', 20)]
  const cells = new Cells()
  cells.add(random.pick(subjects), random.pick(objects), levels[0])
  for (const subject of subjects) cells.add(subject, random.pick(objects), junk)
  const pairs = random.shuffled(steps).map((pair) => `(${pair.join(', ')})`)
  return printMatrixModel(random, {
    rights,
    subjects,
    objects,
    cells,
    commands: [...useful, ...decoys, ...crowning],
    leak: [leakOf(levels[depth]), ...crown.map((right) => `${right} in acm(s, o)`)].join(' and '),
    extra: encoding === 'successor' ? `@RR static  relation next(R, R) = { ${pairs.join(', ')} }\n` : '',
  })
}
