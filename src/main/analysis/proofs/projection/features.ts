import { type Arg, isVariable } from '../../compile/conditions'
import type { Relation } from '../../core/relations'

/**
 * A key is a variable of the vertex under examination. It stands for one fixed but unknown atom, and
 * is moved out of the range of the other vertices' variables.
 */
const KEY_OFFSET = -(2 ** 24)

export const toKey = (variable: Arg): Arg => variable + KEY_OFFSET
const isKey = (arg: Arg): boolean => arg < KEY_OFFSET
export const fromKey = (arg: Arg): Arg => (isKey(arg) ? arg - KEY_OFFSET : arg)
export const isFixed = (arg: Arg): boolean => !isVariable(arg) || isKey(arg)

/** One fact about the keys. A projected state has a bit for each feature. */
export interface Feature {
  readonly relation: Relation
  /** Keys and atoms. */
  readonly args: readonly Arg[]
}

export const MOST_FEATURES = 30

/** Which variables, keys and atoms are taken to be equal. Assumptions are withdrawn in reverse order. */
export class Equalities {
  private readonly from: Arg[] = []
  private readonly to: Arg[] = []
  size = 0

  /** An atom where there is one, or else a key where there is one. */
  find(arg: Arg): Arg {
    let found = arg
    for (let at = 0; at < this.size; at++) if (this.from[at] === found) found = this.to[at] as Arg
    return found
  }

  /** False where the two are different atoms. */
  assume(first: Arg, second: Arg): boolean {
    const a = this.find(first)
    const b = this.find(second)
    if (a === b) return true
    if (!isVariable(a) && !isVariable(b)) return false
    const keepsFirst = !isVariable(a) || (isKey(a) && isVariable(b))
    this.from[this.size] = keepsFirst ? b : a
    this.to[this.size++] = keepsFirst ? a : b
    return true
  }

  withdrawTo(size: number): void {
    this.size = size
  }
}
