import { FactList, type Facts, fits, type Pattern, type Row } from '../../../../shared/model/facts'

export function setOf(names: Iterable<string>): FactList {
  return new FactList(Array.from(names, (name) => [name]))
}

/** A relation that is too wide to list, and can only be asked about whole rows. */
export function testOnly(has: (row: Row) => boolean): Facts {
  return {
    has,
    estimate: () => Infinity,
    match() {
      throw new Error('This relation of a SELinux policy cannot be listed')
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
