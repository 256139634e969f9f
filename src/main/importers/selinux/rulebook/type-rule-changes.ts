import type { ChangeList } from '../../rulebook'
import { EXTENDED_RULES, type Guard, type PolicyDb, RULE_KINDS, TYPE_RULES } from '../binary/policy-db'
import { STEP_CHECKS } from '../kernel/kernel'
import { memoize } from '../rules/collections'
import { permissionBits, printRule } from '../rules/print'
import type { Reliance } from './reliance'

/** Numbers for names, shared by two policies, whose own numbers have nothing in common. */
export class Numbering {
  private readonly numbers = new Map<string, number>()

  of(name: string): number {
    if (!this.numbers.has(name)) this.numbers.set(name, this.numbers.size)
    return this.numbers.get(name) as number
  }
}

/** A policy's rules by what they are about, as they are stored: attributes are not expanded, so it stays small. */
export class KeyedRules {
  /** For each rule: its kind, class and branch, and what it gives unless that is permissions. */
  readonly heads: Int32Array
  /** For each rule: its source and target. */
  readonly sides: Float64Array
  private readonly granted: Map<number, number>[] = []

  constructor(
    readonly db: PolicyDb,
    types: Numbering,
    heads: Numbering,
    typeCount: number,
  ) {
    const { count, source, target, objectClass, kind, guard, data } = db.rules
    const typeNumbers = db.types.byValue.map((type, value) => types.of(type?.name ?? `#${value}`))
    const branchText = (rule: number): string => printRule(db, rule).split(';')[1] ?? ''
    const branches = new Map<Guard, string>()
    const known = new Map<number, number>()
    const headOf = (rule: number, ofKind: number): number => {
      const branch = guard[rule] as Guard
      if (!branches.has(branch)) branches.set(branch, branchText(rule))
      const gives = ofKind & (TYPE_RULES | EXTENDED_RULES) ? printRule(db, rule).split(';')[0]?.split(' ').slice(3) : ''
      return heads.of(
        `${ofKind} ${db.classes.byValue[objectClass[rule] as number]?.name} ${gives} ${branches.get(branch)}`,
      )
    }
    this.heads = new Int32Array(count)
    this.sides = new Float64Array(count)
    for (let rule = 0; rule < count; rule++) {
      const ofKind = kind[rule] as number
      const givesPermissions = !(ofKind & (TYPE_RULES | EXTENDED_RULES))
      const shape =
        (((guard[rule] as Guard) + 1) * (db.classes.size + 1) + (objectClass[rule] as number)) * 16 +
        Math.clz32(ofKind) -
        16
      const own = givesPermissions ? shape : -(shape * 2 ** 20 + (data[rule] as number)) - 1
      const head = known.get(own) ?? headOf(rule, ofKind)
      known.set(own, head)
      const sides =
        (typeNumbers[source[rule] as number] as number) * typeCount + (typeNumbers[target[rule] as number] as number)
      this.heads[rule] = head
      this.sides[rule] = sides
      const granted = this.granted[head] ?? new Map()
      this.granted[head] = granted.set(sides, (granted.get(sides) ?? 0) | this.bitsOf(rule))
    }
  }

  bitsOf(rule: number): number {
    return (this.db.rules.kind[rule] as number) & (TYPE_RULES | EXTENDED_RULES) ? -1 : permissionBits(this.db, rule)
  }

  grantedAs(other: KeyedRules, rule: number): number {
    return this.granted[other.heads[rule] as number]?.get(other.sides[rule] as number) ?? 0
  }
}

/** Notes what `own` has and `other` lacks, permission by permission. Returns whether any of it could allow a step. */
export function noteSurplus(
  op: 'added' | 'removed',
  own: KeyedRules,
  other: KeyedRules,
  relied: Pick<Reliance, 'rules' | 'topics'>,
  changes: ChangeList,
): boolean {
  const { db } = own
  const { count, kind, objectClass } = db.rules
  const classes = memoize((value: number) => {
    const { name = '', permissions = new Map<string, number>() } = db.classes.byValue[value] ?? {}
    const theirs = other.db.classes.byName.get(name)?.permissions
    const bitsOf = (names: Iterable<string>): number =>
      [...names].reduce((bits, each) => bits | (permissions.get(each) ?? 0), 0)
    return {
      isProcess: name === 'process',
      declared: bitsOf(permissions.keys()),
      forSteps: bitsOf(STEP_CHECKS.filter(([className]) => className === name).map(([, permission]) => permission)),
      translate: memoize((bits: number) =>
        bitsOf([...(theirs ?? [])].filter(([, bit]) => bit & bits).map(([each]) => each)),
      ),
    }
  })
  let mayOpen = false
  for (let rule = 0; rule < count; rule++) {
    const { declared, translate, forSteps, isProcess } = classes(objectClass[rule] as number)
    const theirs = other.grantedAs(own, rule)
    const isWhole = ((kind[rule] as number) & (TYPE_RULES | EXTENDED_RULES)) !== 0
    const surplus = isWhole ? ~theirs : own.bitsOf(rule) & declared & ~translate(theirs)
    if (surplus === 0) continue
    const isDefault = isProcess && kind[rule] === RULE_KINDS.type_transition
    mayOpen ||= isDefault || (op === 'added' && kind[rule] === RULE_KINDS.allow && (surplus & forSteps) !== 0)
    const explains = isDefault
      ? relied.topics.has(printRule(db, rule).split(' ', 3).join(' '))
      : ((relied.rules.get(rule) ?? 0) & surplus) !== 0
    changes.note(op, explains, () => ({ text: printRule(db, rule, surplus) }))
  }
  return mayOpen
}
