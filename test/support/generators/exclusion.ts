import { Cells, type MatrixCommand, printMatrixModel } from './matrix'
import { dealer, numbered, seeded } from './random'

/**
 * `guarded`: each right is granted only where the other is absent. `swap`: one is traded for the other.
 * `token`: both are bought with a third right, of which a cell never gets a second.
 */
export const EXCLUSION_ENCODINGS = ['guarded', 'swap', 'token'] as const

export interface ExclusionOptions {
  encoding: (typeof EXCLUSION_ENCODINGS)[number]
  /** When false, one command forgets its part of the rule. */
  safe?: boolean
  seed?: number
}

/** Subjects and objects are created without end, and the leak needs two rights that exclude each other in a cell. */
export function exclusion({ encoding, safe = true, seed = 1 }: ExclusionOptions) {
  const random = seeded(seed)
  const rights = numbered('r', 5)
  const [own, a, b, token, prize] = dealer(random, rights)(5)
  const has = (right: string) => `${right} in acm(t, o)`
  const lacks = (right: string) => `${right} not in acm(t, o)`
  const add = (right: string) => `add ${right} to acm(t, o)`
  const remove = (right: string) => `remove ${right} from acm(t, o)`
  const ifSafe = (clause: string) => (safe ? [clause] : [])
  const byOwner = (pre: string[], post: string[]): MatrixCommand => ({
    parameters: 's: S, t: S, o: O',
    pre: [`${own} in acm(s, o)`, ...pre],
    post,
  })

  const rules = {
    guarded: [
      byOwner([lacks(b)], [add(a)]),
      byOwner(ifSafe(lacks(a)), [add(b)]),
      byOwner([], [remove(a)]),
      byOwner([], [remove(b)]),
    ],
    swap: [
      byOwner([lacks(a), lacks(b)], [add(a)]),
      byOwner([has(a)], [remove(a), add(b)]),
      byOwner([has(b)], [...ifSafe(remove(b)), add(a)]),
    ],
    token: [
      byOwner([lacks(a), lacks(b)], [add(token)]),
      byOwner([has(token)], [remove(token), add(a)]),
      byOwner([has(token)], [...ifSafe(remove(token)), add(b)]),
      byOwner([has(a)], [remove(a), add(token)]),
      byOwner([has(b)], [remove(b), add(token)]),
    ],
  }[encoding]
  const commands = [
    ...rules,
    { parameters: 's: S, new o: O', pre: [], post: [`add ${own} to acm(s, o)`] },
    { parameters: 's: S, o: O, new t: S', pre: [`${own} in acm(s, o)`], post: [add(own)] },
    { parameters: 't: S, o: O', pre: [has(a), has(b)], post: [add(prize)] },
  ]

  const [subjects, objects] = [numbered('s', 3), numbered('o', 3)]
  const cells = new Cells()
  cells.add('s0', 'o0', own, a)
  cells.add('s1', 'o0', b)
  const leak = `exists s: S, o: O | ${prize} in acm(s, o)`
  return printMatrixModel(random, { rights, subjects, objects, cells, commands, leak })
}
