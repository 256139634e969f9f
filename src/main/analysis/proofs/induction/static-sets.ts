import { ANY } from '../../core/atoms'
import type { Relation } from '../../core/relations'

/** Remembers how static sets lie to each other. */
export class StaticSets {
  private readonly known = new Map<Relation, Map<Relation, boolean | undefined>>()

  /** True where `other` has every member of `set`, and false where it has none. */
  compare(set: Relation, other: Relation): boolean | undefined {
    const byOther = this.known.get(set) ?? new Map<Relation, boolean | undefined>()
    this.known.set(set, byOther)
    if (!byOther.has(other) && set.count([ANY]) < Number.POSITIVE_INFINITY) {
      const members = set.match([ANY])
      const shared = members.filter(({ row }) => other.has(row)).length
      byOther.set(other, shared === 0 || shared === members.length ? shared > 0 : undefined)
    }
    return byOther.get(other)
  }
}
