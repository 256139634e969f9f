/** An interned name. */
export type Atom = number

/** A gap in a pattern, and the value of an unbound variable. */
export const ANY = -1

export type Row = readonly number[]

export class Atoms {
  private readonly ids = new Map<string, Atom>()
  private readonly names: string[] = []
  private readonly freshAtoms: Atom[] = []
  private readonly invented = new Set<Atom>()

  get count(): number {
    return this.names.length
  }

  intern(name: string): Atom {
    const known = this.ids.get(name)
    if (known !== undefined) return known
    this.ids.set(name, this.names.length)
    return this.names.push(name) - 1
  }

  /** An atom that no name of the model stands for. The label is only for showing it. */
  invent(label: string): Atom {
    this.invented.add(this.names.length)
    return this.names.push(label) - 1
  }

  /** The atom for the entity that is created after `count` others. */
  fresh(count: number): Atom {
    while (this.freshAtoms.length <= count) this.freshAtoms.push(this.invent(`new ${this.freshAtoms.length + 1}`))
    return this.freshAtoms[count] as Atom
  }

  /** Makes a name stand for a created entity. */
  christen(atom: Atom, name: string): void {
    this.ids.set(name, atom)
    this.names[atom] = name
  }

  isInvented(atom: Atom): boolean {
    return this.invented.size > 0 && this.invented.has(atom)
  }

  name(atom: Atom): string {
    return this.names[atom] as string
  }
}
