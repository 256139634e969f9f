import { EXTENDED_RULES, type Guard, type PolicyDb, TYPE_RULES } from '../binary/policy-db'
import { permissionBits, printRule } from '../rules/print'

/** The kinds of rule that give something other than permissions, and so are the same or not as a whole. */
export const WHOLE_RULES = TYPE_RULES | EXTENDED_RULES

/** Numbers for names, shared by two policies, whose own numbers have nothing in common. */
export class Numbering {
  private readonly numbers = new Map<string, number>()

  of(name: string): number {
    if (!this.numbers.has(name)) this.numbers.set(name, this.numbers.size)
    return this.numbers.get(name) as number
  }
}

/**
 * A policy's rules by what they are about. They stay as they are stored: expanding attributes would make
 * a hundred million of a hundred thousand. The hash table is in typed arrays to spare the collector.
 */
export class KeyedRules {
  /** For each rule: its kind, class and branch, and what it gives unless that is permissions. */
  private readonly heads: Int32Array
  private readonly types: Int32Array
  /** The last rule of each bucket, and the one before each rule in its bucket. Both count from 1. */
  private readonly last: Int32Array
  private readonly previous: Int32Array

  constructor(
    readonly db: PolicyDb,
    types: Numbering,
    heads: Numbering,
  ) {
    const { count, source, target } = db.rules
    this.types = Int32Array.from(db.types.byValue, (type, value) => types.of(type?.name ?? `#${value}`))
    this.heads = numberHeads(db, heads)
    this.last = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2)))
    this.previous = new Int32Array(count)
    for (let rule = 0; rule < count; rule++) {
      const bucket = this.bucketOf(this.heads[rule] as number, this.typeAt(source, rule), this.typeAt(target, rule))
      this.previous[rule] = this.last[bucket] as number
      this.last[bucket] = rule + 1
    }
  }

  /** What this policy grants where the other has this rule, in its own bits. All bits for a whole rule. */
  grantedAs(other: KeyedRules, theirs: number): number {
    const { source, target, kind } = this.db.rules
    const head = other.heads[theirs] as number
    const from = other.typeAt(other.db.rules.source, theirs)
    const to = other.typeAt(other.db.rules.target, theirs)
    let bits = 0
    let rule = (this.last[this.bucketOf(head, from, to)] as number) - 1
    for (; rule >= 0; rule = (this.previous[rule] as number) - 1) {
      if (this.heads[rule] !== head || this.typeAt(source, rule) !== from || this.typeAt(target, rule) !== to) continue
      bits |= (kind[rule] as number) & WHOLE_RULES ? -1 : permissionBits(this.db, rule)
    }
    return bits
  }

  private typeAt(side: Uint16Array, rule: number): number {
    return this.types[side[rule] as number] as number
  }

  private bucketOf(head: number, from: number, to: number): number {
    const hash = Math.imul(head, 0x9e3779b1) ^ Math.imul(from, 0x85ebca6b) ^ Math.imul(to, 0xc2b2ae35)
    return (hash ^ (hash >>> 15)) & (this.last.length - 1)
  }
}

function numberHeads(db: PolicyDb, numbering: Numbering): Int32Array {
  const { count, objectClass, kind, guard, data } = db.rules
  const branches = new Map<Guard, string | undefined>()
  const describe = (rule: number): string => {
    const branch = guard[rule] as Guard
    if (!branches.has(branch)) branches.set(branch, printRule(db, rule).split(';')[1])
    const gives = (kind[rule] as number) & WHOLE_RULES ? printRule(db, rule).split(';')[0]?.split(' ').slice(3) : ''
    return `${kind[rule]} ${db.classes.byValue[objectClass[rule] as number]?.name} ${gives} ${branches.get(branch)}`
  }
  const known = new Map<number | string, number>()
  const heads = new Int32Array(count)
  for (let rule = 0; rule < count; rule++) {
    const place = ((guard[rule] as Guard) + 1) * (db.classes.size + 1) + (objectClass[rule] as number)
    const shape = place * 32 + Math.clz32(kind[rule] as number)
    const key = (kind[rule] as number) & WHOLE_RULES ? `${shape} ${data[rule]}` : shape
    let head = known.get(key)
    if (head === undefined) {
      head = numbering.of(describe(rule))
      known.set(key, head)
    }
    heads[rule] = head
  }
  return heads
}
