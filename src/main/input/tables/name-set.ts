import { suggest } from '../../../shared/language/suggest'

let last = { name: '', folded: '' }

/** The same for spellings that differ only in letter case, spacing, or the width of letters. */
export function fold(name: string): string {
  // One cell is looked up many times in a row.
  if (name !== last.name) last = { name, folded: name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ') }
  return last.folded
}

/** A set of the model, as a table's cells are looked up in it. */
export class NameSet {
  readonly members: ReadonlySet<string>
  private readonly spellings = new Map<string, string[]>()
  private readonly near = new Map<string, string[]>()

  /**
   * `isOpen` where a table may add members. Sets of one `family` lie within each other. `related` are
   * the further names whose spelling a new member takes: those of the family, and those that the
   * model uses without declaring them.
   */
  constructor(
    readonly name: string,
    members: Iterable<string>,
    readonly isOpen: boolean,
    readonly family: string = name,
    related: Iterable<string> = [],
  ) {
    this.members = new Set(members)
    for (const each of new Set([...this.members, ...(isOpen ? related : [])])) {
      const key = fold(each)
      this.spellings.set(key, [...(this.spellings.get(key) ?? []), each])
    }
  }

  /** The model's names that the text may stand for. An exact match is the only one. */
  find(text: string): readonly string[] {
    if (this.members.has(text)) return [text]
    // A format without quotes has had to write `Sales Rep` as `Sales_Rep`.
    const found =
      this.spellings.get(fold(text)) ?? (this.isOpen ? [] : this.spellings.get(fold(text).replaceAll(' ', '_'))) ?? []
    return found.includes(text) ? [text] : found
  }

  knows(text: string): boolean {
    return this.find(text).some((name) => this.members.has(name))
  }

  /** The members that the text may be a misspelling of. */
  suggest(text: string): readonly string[] {
    const found = this.near.get(text) ?? suggest(text, this.members)
    this.near.set(text, found)
    return found
  }
}
