import { tableOf } from '../../../shared/model/lookup'
import { mentionsOf } from '../compile/mentions'
import { ANY, type Atom, type Atoms, type Row } from '../core/atoms'
import { type FactView, type Relation, type StoredFact, StoredRelation } from '../core/relations'
import { mix } from '../core/row-map'
import type { Part } from '../graph/part'

/** Atoms that can be swapped for each other in the start state without changing anything that a part of the model reads. */
interface Kind {
  readonly members: Atom[]
}

/** Visits the wanted ones among the facts that a part reads. There may be millions, so they are not listed. */
type Scan = (visit: (fact: FactView) => void, isWanted: (fact: FactView) => boolean) => void

const SELF = -2

export class Symmetry {
  private readonly places = new Map<Atom, { kind: Kind; rank: number }>()
  private readonly relationIds = new Map<Relation, number>()
  private readonly atoms: Atoms

  /** The world must be in the start state. */
  constructor(part: Part) {
    const { store, budget } = part.task
    this.atoms = store.atoms
    const { relations, constants: pinned } = mentionsOf(part.placed.map(({ operator }) => operator))
    const stored: StoredRelation[] = []
    for (const relation of relations) {
      this.relationIds.set(relation, this.relationIds.size)
      if (relation instanceof StoredRelation) stored.push(relation)
      else {
        // A view cannot be compared row by row, so nothing that it is about may be swapped.
        for (const set of relation.table.columns)
          for (const { row } of store.stored(tableOf(set)).facts()) pinned.add(row[0] as Atom)
      }
    }
    const scan: Scan = (visit, isWanted) => {
      for (const relation of stored)
        relation.scan((fact) => isWanted(fact) && (!relation.dynamic || part.reads(fact)) && visit(fact))
    }
    budget.tick(this.classify(scan, pinned) >> 2)
  }

  /** How many entities are interchangeable, and of how many kinds they are. */
  get census(): { members: number; kinds: number } {
    return { members: this.places.size, kinds: new Set(Array.from(this.places.values(), ({ kind }) => kind)).size }
  }

  /** Whether at least `kept` others of its kind come before it. */
  isSpare(atom: Atom, kept: number): boolean {
    return (this.places.get(atom)?.rank ?? -1) >= kept
  }

  /** Of the members that are neither changed nor in use, only the first is worth trying. */
  admits(atom: Atom, inUse: Row, changed: ReadonlySet<Atom>): boolean {
    const place = this.places.get(atom)
    if (!place || changed.has(atom) || inUse.includes(atom)) return true
    return place.kind.members.find((member) => !changed.has(member) && !inUse.includes(member)) === atom
  }

  /** The same changes to the start state with interchangeable atoms in a standard order, so that mirror images mostly coincide. */
  canonical(changes: readonly StoredFact[]): readonly StoredFact[] {
    const signatures = this.signatures(changes)
    if (signatures.size === 0) return changes
    const taken = new Map<Kind | undefined, number>()
    const renaming = new Map<Atom, Atom>()
    for (const [atom] of [...signatures].sort(([a, first], [b, second]) => first - second || a - b)) {
      const kind = this.places.get(atom)?.kind
      const rank = taken.get(kind) ?? 0
      taken.set(kind, rank + 1)
      renaming.set(atom, kind ? (kind.members[rank] as Atom) : this.atoms.fresh(rank))
    }
    return changes.map(({ relation, row }) => relation.intern(row.map((atom) => renaming.get(atom) ?? atom)))
  }

  /** Tells the movable atoms apart by their facts, then by their neighbours' facts, and so on (colour refinement). */
  private signatures(changes: readonly StoredFact[]): Map<Atom, number> {
    const isMovable = (atom: Atom): boolean => this.places.has(atom) || this.atoms.isInvented(atom)
    const linking = changes.filter(
      ({ row }) => row.some(isMovable) && row.findIndex(isMovable) < row.findLastIndex(isMovable),
    )
    let signatures = new Map<Atom, number>()
    for (let facts = changes, colours = 0; ; facts = linking) {
      const known = signatures
      const colourOf = (atom: Atom): number => (isMovable(atom) ? (known.get(atom) ?? ANY) : atom)
      signatures = new Map(known)
      for (const fact of facts) {
        for (const atom of fact.row) {
          if (isMovable(atom)) signatures.set(atom, ((signatures.get(atom) ?? 0) + this.hash(fact, atom, colourOf)) | 0)
        }
      }
      const count = linking.length > 0 ? new Set(signatures.values()).size : signatures.size
      if (count <= colours || count === signatures.size) return signatures
      colours = count
    }
  }

  /** A hash of the fact as the atom sees it. `others` may put colours in place of the atoms beside it. */
  private hash({ relation, row }: FactView, atom: Atom, others?: (other: Atom) => number): number {
    let hash = this.relationIds.get(relation) ?? ANY
    for (const each of row) hash = mix(hash, each === atom ? SELF : (others?.(each) ?? each))
    return hash
  }

  /**
   * Atoms are alike when their facts are the same but for themselves. A hash finds candidates; the facts decide.
   * Returns how many facts there are.
   */
  private classify(scan: Scan, pinned: ReadonlySet<Atom>): number {
    const profiles: ({ hash: number; facts: number } | undefined)[] = new Array(this.atoms.count).fill(undefined)
    let total = 0
    const addUp = (fact: FactView): void => {
      total++
      for (const atom of fact.row) {
        const profile = profiles[atom] ?? { hash: 0, facts: 0 }
        profiles[atom] = profile
        profile.hash = (profile.hash + this.hash(fact, atom)) | 0
        profile.facts++
      }
    }
    scan(addUp, () => true)

    const firstByHash = new Map<number, Atom>()
    /** For each candidate, the first atom that looks like it. */
    const models = new Map<Atom, Atom>()
    for (const [atom, profile] of profiles.entries()) {
      if (!profile || pinned.has(atom)) continue
      const first = firstByHash.get(profile.hash)
      if (first === undefined) firstByHash.set(profile.hash, atom)
      else if (profile.facts === profiles[first]?.facts) models.set(atom, first)
    }
    const dropUnmirrored = ({ relation, row }: FactView): void => {
      for (const atom of row) {
        const first = models.get(atom)
        if (first === undefined) continue
        if (row.includes(first) || !relation.has(row.map((each) => (each === atom ? first : each)))) models.delete(atom)
      }
    }
    if (models.size > 0) scan(dropUnmirrored, ({ row }) => row.some((atom) => models.has(atom)))

    for (const [atom, first] of models) {
      const { kind } = this.places.get(first) ?? { kind: { members: [first] } }
      this.places.set(first, { kind, rank: 0 })
      this.places.set(atom, { kind, rank: kind.members.push(atom) - 1 })
    }
    return total
  }
}
