import type { ChangeList } from '../../rulebook'
import { nameOf, type ObjectClass, type PolicyDb, RULE_KINDS } from '../binary/policy-db'
import { STEP_CHECKS } from '../kernel/kernel'
import { MEMFD_CHECKS, MEMFD_CLASS } from '../kernel/media'
import { permissionBits, printRule } from '../rules/print'
import { type KeyedRules, WHOLE_RULES } from './keyed-rules'
import type { Reliance } from './reliance'

interface ClassView {
  /** Whether its `type_transition` rules bear on a step. */
  readonly hasDefaults: boolean
  readonly declared: number
  /** The permissions that a step is checked for. */
  readonly forSteps: number
  /** This policy's bit for each of the other's, by its count of leading zeros. */
  readonly ownBits: Int32Array
}

function viewOf(objectClass: ObjectClass | undefined, other: PolicyDb): ClassView {
  const { name = '', permissions = new Map<string, number>() } = objectClass ?? {}
  const ownBits = new Int32Array(32)
  for (const [permission, bit] of other.classes.byName.get(name)?.permissions ?? []) {
    ownBits[Math.clz32(bit)] = permissions.get(permission) ?? 0
  }
  const checked = [...STEP_CHECKS, ...MEMFD_CHECKS].filter(([className]) => className === name)
  return {
    hasDefaults: name === 'process' || name === MEMFD_CLASS,
    declared: [...permissions.values()].reduce((bits, bit) => bits | bit, 0),
    forSteps: checked.reduce((bits, [, permission]) => bits | (permissions.get(permission) ?? 0), 0),
    ownBits,
  }
}

function translate(theirs: number, ownBits: Int32Array): number {
  let bits = 0
  for (let left = theirs; left !== 0; left &= left - 1) bits |= ownBits[Math.clz32(left & -left)] as number
  return bits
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
  const { count, kind, objectClass, source, target } = db.rules
  const classes = Array.from({ length: db.classes.size + 1 }, (_, value) => viewOf(db.classes.byValue[value], other.db))
  const note = (rule: number, surplus: number, isDefault: boolean): void => {
    const explains = isDefault
      ? relied.topics.has(
          `type_transition ${nameOf(db.types, source[rule] as number)} ${nameOf(db.types, target[rule] as number)}`,
        )
      : ((relied.rules.get(rule) ?? 0) & surplus) !== 0
    changes.note(op, explains, () => ({ text: printRule(db, rule, surplus) }))
  }
  let mayOpen = false
  for (let rule = 0; rule < count; rule++) {
    const { declared, ownBits, forSteps, hasDefaults } = classes[objectClass[rule] as number] as ClassView
    const theirs = other.grantedAs(own, rule)
    const surplus =
      (kind[rule] as number) & WHOLE_RULES ? ~theirs : permissionBits(db, rule) & declared & ~translate(theirs, ownBits)
    if (surplus === 0) continue
    const isDefault = hasDefaults && kind[rule] === RULE_KINDS.type_transition
    mayOpen ||= isDefault || (op === 'added' && kind[rule] === RULE_KINDS.allow && (surplus & forSteps) !== 0)
    note(rule, surplus, isDefault)
  }
  return mayOpen
}
