/** A role or a user. Sections come in any order, so a name may be used before it is declared. */
export interface Name {
  readonly text: string
  /** The offset of its first appearance. */
  readonly start: number
  declared: boolean
}

/** The names of one kind, numbered in order of first appearance. A look-up reads the text in place, unlike a Map's. */
export class Names {
  readonly all: Name[] = []
  /** Open addressing, with four numbers to a slot: the hash, the name's number plus one, and its first place. */
  private slots = new Int32Array(4 * 256)
  private numbers = new Map<string, number>()

  constructor(private readonly text: string) {}

  at(index: number): Name {
    return this.all[index] as Name
  }

  /** One that names can be supplied to, with no effect on this. */
  copy(): Names {
    const copy = new Names(this.text)
    for (const name of this.all) copy.all.push(name)
    return copy
  }

  /** For a name that is not in the text, and so is seldom asked for. */
  numberOf(text: string): number | undefined {
    if (this.numbers.size !== this.all.length) this.numbers = new Map(this.all.map((name, at) => [name.text, at]))
    return this.numbers.get(text)
  }

  find(text: string): Name | undefined {
    return this.all[this.numberOf(text) ?? -1]
  }

  /** Adds a name that the text does not spell, unless it is there. */
  supply(text: string, declared: boolean): number {
    const known = this.numberOf(text)
    if (known !== undefined) return known
    this.numbers.set(text, this.all.length)
    return this.all.push({ text, start: 0, declared }) - 1
  }

  /** The number of the name that stands between these offsets. */
  intern(start: number, end: number): number {
    const { text, slots } = this
    let hash = 0x811c9dc5 | 0
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
    let slot = this.home(hash)
    for (; slots[slot + 1] !== 0; slot = (slot + 4) & (slots.length - 1)) {
      if (slots[slot] === hash && this.matches(slot, start, end)) return (slots[slot + 1] as number) - 1
    }
    const count = this.all.push({ text: text.slice(start, end), start, declared: false })
    slots.set([hash, count, start, end], slot)
    if (count * 8 > slots.length) this.grow()
    return count - 1
  }

  private home(hash: number): number {
    return ((hash ^ (hash >>> 15)) << 2) & (this.slots.length - 1)
  }

  private matches(slot: number, start: number, end: number): boolean {
    const shift = (this.slots[slot + 2] as number) - start
    if (this.slots[slot + 3] !== end + shift) return false
    for (let at = start; at < end; at++) if (this.text.charCodeAt(at) !== this.text.charCodeAt(at + shift)) return false
    return true
  }

  private grow(): void {
    const old = this.slots
    this.slots = new Int32Array(old.length * 4)
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 1] === 0) continue
      let slot = this.home(old[from] as number)
      while (this.slots[slot + 1] !== 0) slot = (slot + 4) & (this.slots.length - 1)
      this.slots.set(old.subarray(from, from + 4), slot)
    }
  }
}

/** The keyword that stands in a rule in place of a role, in upper case. A declared role of that name wins. */
export function keywordOf(name: Name): string | undefined {
  return name.declared ? undefined : name.text.toUpperCase()
}
