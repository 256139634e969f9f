import { type Guard, RULE_KINDS, type RuleTable, UNGUARDED } from '../binary/policy-db'

export interface RuleKey {
  readonly kind: number
  readonly source: number
  readonly target: number
  readonly objectClass: number
  readonly guard: Guard
}

const COLUMNS = ['kind', 'source', 'target', 'objectClass', 'guard'] as const

function chainOf(kind: number, source: number, objectClass: number): string {
  return `${kind} ${source} ${objectClass}`
}

/** A table of rules that is being changed. The rules that it had keep their numbers. */
export class RuleDraft {
  private readonly data: number[]
  private readonly added: RuleKey[] = []
  private readonly addedByChain = new Map<string, number[]>()

  constructor(private readonly base: RuleTable) {
    this.data = Array.from(base.data.subarray(0, base.count))
  }

  /** The rules with this key, in any branch of any condition. */
  alike({ kind, source, target, objectClass }: Omit<RuleKey, 'guard'>): { rule: number; guard: Guard; data: number }[] {
    return this.chain(kind, source, objectClass)
      .filter((rule) => this.read('target', rule) === target)
      .map((rule) => ({ rule, guard: this.read('guard', rule), data: this.data[rule] as number }))
  }

  /** A policy has one rule for each key, so a new one is merged into it. */
  put(key: RuleKey, change: (data: number) => number): void {
    const known = this.alike(key).find(({ guard }) => guard === key.guard)
    if (known) this.set(known.rule, change(known.data))
    else this.append(key, change(0))
  }

  set(rule: number, data: number): void {
    this.data[rule] = data
  }

  /** Adds a rule beside any that has its key, and gives its number. */
  append(key: RuleKey, data: number): number {
    const chain = chainOf(key.kind, key.source, key.objectClass)
    this.addedByChain.set(chain, [...(this.addedByChain.get(chain) ?? []), this.data.length])
    this.added.push(key)
    return this.data.push(data) - 1
  }

  /** Takes the bits from the unconditional allow rules of a class whose source and target pass the test. */
  revoke(objectClass: number, bits: number, isMeant: (source: number, target: number) => boolean): void {
    for (const [rule, data] of this.data.entries()) {
      const read = (column: keyof RuleKey): number => this.read(column, rule)
      if (read('objectClass') !== objectClass || read('kind') !== RULE_KINDS.allow || read('guard') !== UNGUARDED)
        continue
      if (isMeant(read('source'), read('target'))) this.data[rule] = data & ~bits
    }
  }

  finish(): RuleTable {
    const { base, added } = this
    const count = this.data.length
    const shorts = (): Uint16Array => new Uint16Array(count)
    const columns = {
      kind: shorts(),
      source: shorts(),
      target: shorts(),
      objectClass: shorts(),
      guard: new Int32Array(count),
    }
    for (const column of COLUMNS) {
      columns[column].set(base[column].subarray(0, base.count))
      columns[column].set(
        added.map((key) => key[column]),
        base.count,
      )
    }
    const { kind } = columns
    const data = Int32Array.from(this.data)
    for (let rule = 0; rule < count; rule++) if (kind[rule] === RULE_KINDS.allow && data[rule] === 0) kind[rule] = 0
    return {
      ...columns,
      count,
      data,
      extended: base.extended,
      find: (...key) => this.chain(...key).filter((rule) => kind[rule] !== 0),
    }
  }

  private chain(kind: number, source: number, objectClass: number): number[] {
    const stored = this.base.find(kind, source, objectClass)
    const added = this.addedByChain.get(chainOf(kind, source, objectClass))
    return added ? [...stored, ...added] : stored
  }

  private read(column: keyof RuleKey, rule: number): number {
    return (rule < this.base.count ? this.base[column][rule] : this.added[rule - this.base.count]?.[column]) as number
  }
}
