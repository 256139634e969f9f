import type { Atom } from '../core/atoms'

/** Disjoint classes of atoms, which can only be split. An atom that was never put into a class is alone in one. */
export class Partition {
  private classes: (readonly Atom[] | undefined)[] = []

  constructor(members: readonly Atom[]) {
    this.form(members)
  }

  copy(): Partition {
    const other = new Partition([])
    other.classes = this.classes.slice()
    return other
  }

  /** The atoms that share a class with another. */
  get merged(): Atom[] {
    return this.classes.flatMap((members, atom) => (members && members.length > 1 ? atom : []))
  }

  classOf(atom: Atom): readonly Atom[] {
    return this.classes[atom] ?? [atom]
  }

  /** The member that stands for the atom's class. */
  representative(atom: Atom): Atom {
    return this.classes[atom]?.[0] ?? atom
  }

  sizeOf(atom: Atom): number {
    return this.classes[atom]?.length ?? 1
  }

  /** Splits each class into its members among the atoms and its other members. Whether any class had both. */
  separate(atoms: Iterable<Atom>): boolean {
    const chosen = new Set(atoms)
    let hasSplit = false
    for (const members of new Set(Array.from(chosen, (atom) => this.classes[atom]))) {
      const others = members?.filter((atom) => !chosen.has(atom))
      if (!members || !others?.length) continue
      this.form(members.filter((atom) => chosen.has(atom)))
      this.form(others)
      hasSplit = true
    }
    return hasSplit
  }

  /** Gives each of the atoms a class of its own. Whether any had none yet. */
  isolate(atoms: Iterable<Atom>): boolean {
    const merged = [...atoms].filter((atom) => this.sizeOf(atom) > 1)
    this.separate(merged)
    for (const atom of merged) this.form([atom])
    return merged.length > 0
  }

  private form(members: readonly Atom[]): void {
    for (const atom of members) {
      while (this.classes.length <= atom) this.classes.push(undefined)
      this.classes[atom] = members
    }
  }
}
