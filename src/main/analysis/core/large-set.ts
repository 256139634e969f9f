import type { FactList } from '../../../shared/model/facts'
import type { Table } from '../../../shared/model/model'
import { ANY, type Atom, type Atoms, type Row } from './atoms'
import { type FactCounter, type StoredFact, StoredRelation } from './relations'

/** A static set that is loaded only when it has to be listed. Most runs just ask it about a few members. */
export class LargeSet extends StoredRelation {
  private unloaded?: FactList

  constructor(
    table: Table,
    counter: FactCounter,
    private readonly members: FactList,
    private readonly atoms: Atoms,
  ) {
    super(table, 'current', counter)
    this.unloaded = members
  }

  override has(row: Row): boolean {
    const atom = row[0] as Atom
    if (!this.unloaded && !this.members.isComputed) return super.has(row)
    return !this.atoms.isInvented(atom) && this.members.has([this.atoms.name(atom)])
  }

  override count(pattern: Row): number {
    if (pattern[0] !== ANY) return Number(this.has(pattern))
    return this.unloaded ? this.unloaded.estimate([undefined]) : super.count(pattern)
  }

  override intern(row: Row): StoredFact {
    this.finishLoading()
    return super.intern(row)
  }

  override facts(): StoredFact[] {
    this.finishLoading()
    return super.facts()
  }

  override match(pattern: Row): readonly StoredFact[] {
    this.finishLoading()
    return super.match(pattern)
  }

  private finishLoading(): void {
    const { unloaded } = this
    this.unloaded = undefined
    if (unloaded) this.load(unloaded, this.atoms)
  }
}
