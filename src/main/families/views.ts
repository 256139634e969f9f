// The contents of a model's static components, for a family that fills in a template.

import { FactList, type Facts, fits, type Pattern, type Row } from '../../shared/model/facts'
import { lazy } from './collections'

export function setOf(names: Iterable<string>): FactList {
  return new FactList(Array.from(names, (name) => [name]))
}

/** A relation that is too wide to list, and can only be asked about whole rows. */
export function testOnly(has: (row: Row) => boolean): Facts {
  return {
    has,
    estimate: () => Infinity,
    match() {
      throw new Error('This relation cannot be listed')
    },
  }
}

/** A relation whose `candidates` are true rows, among them all that fit the pattern. */
export function listable(
  has: (row: Row) => boolean,
  candidates: (pattern: Pattern) => readonly Row[],
  estimate: (pattern: Pattern) => number,
): Facts {
  return { has, estimate, match: (pattern) => candidates(pattern).filter((row) => fits(row, pattern)) }
}

/** A map whose value can be worked out for given arguments, which are all columns but the last. */
export function computed(valueFor: (row: Pattern) => string | undefined): Facts {
  return listable(
    (row) => valueFor(row) === row.at(-1),
    (pattern) => {
      const value = valueFor(pattern)
      return value === undefined ? [] : [[...(pattern.slice(0, -1) as Row), value]]
    },
    (pattern) => (pattern.indexOf(undefined) === pattern.length - 1 ? 0.5 : Infinity),
  )
}

/** A set that can tell its members without listing them, and lists them only when it has to. */
export class LazySet extends FactList {
  override readonly isComputed = true

  /** `roughSize` spares listing it just to count it. */
  constructor(
    private readonly isMember: (name: string) => boolean,
    list: () => readonly string[],
    private readonly roughSize?: number,
  ) {
    super([])
    Object.defineProperty(this, 'rows', { get: lazy(() => list().map((name) => [name])) })
  }

  override estimate(pattern: Pattern): number {
    return this.roughSize ?? super.estimate(pattern)
  }

  override has([name = '']: Row): boolean {
    return this.isMember(name)
  }
}
