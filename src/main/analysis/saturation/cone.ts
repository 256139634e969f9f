import type { Atom, Row } from '../core/atoms'
import type { Partition } from './partition'
import type { Plan } from './plan'
import type { Quotient } from './quotient'

/**
 * The entities that have been seen to lead to the leak, found backwards from those that it names. Where they are
 * thousands, as in the guarded tier of a directory, splitting them off a few at a time makes too many classes. This
 * keeps two for each set: the cone and the rest. It only proposes partitions, and any partition is sound.
 */
export class Cone {
  /** For each member, when it was added, and the row that ties it to an earlier one. */
  private readonly members = new Map<Atom, { readonly rank: number; readonly row: Row }>()

  constructor(
    private readonly bySets: Partition,
    named: Iterable<Atom>,
  ) {
    for (const atom of named) this.members.set(atom, { rank: 0, row: [] })
  }

  partition(): Partition {
    const partition = this.bySets.copy()
    partition.separate(this.members.keys())
    return partition
  }

  /** Adds those by which the plan enters the cone. Whether there were any. */
  grow({ assumptions }: Plan, quotient: Quotient): boolean {
    const { members } = this
    const isOutside = (atom: Atom): boolean => !members.has(atom) && this.bySets.sizeOf(atom) > 1
    // The assumptions come in the order of their distance from the leak.
    const outside = assumptions.filter(({ row }) => row.some(isOutside))
    const nearest = outside.find(({ row }) => row.some((atom) => members.has(atom))) ?? outside[0]
    const rank = members.size
    for (const row of nearest ? quotient.originals(nearest.relation, nearest.row) : [])
      for (const atom of row.filter(isOutside)) members.set(atom, { rank, row })
    return members.size > rank
  }

  /** For a plan that lies within the cone: the entities on a short route from each of its facts to the leak. */
  examplesFor({ assumptions }: Plan, quotient: Quotient): Set<Atom> {
    const rankOf = (row: Row): number => Math.max(...row.map((atom) => this.members.get(atom)?.rank ?? 0))
    const examples = new Set(
      assumptions.flatMap(({ relation, row }) =>
        quotient.originals(relation, row).reduce((best, each) => (rankOf(each) < rankOf(best) ? each : best)),
      ),
    )
    for (const atom of examples) for (const other of this.members.get(atom)?.row ?? []) examples.add(other)
    return examples
  }
}
