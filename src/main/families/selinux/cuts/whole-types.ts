// A type that is cut as a whole keeps its name, since files and questions may still have it, and loses everything else.

import { Bitmap } from '../binary/bitmap'
import { OBJECT_ROLE, type PolicyDb, type RuleTable, TYPE_RULES } from '../binary/policy-db'
import { withSymbols } from '../binary/symbol-table'
import { attributesOf, withoutMemberships } from './memberships'

/** The table without these bits of its rules. A rule that has none left is no longer found, and the others keep their numbers. */
export function withoutBits(rules: RuleTable, taken: Iterable<readonly [rule: number, bits: number]>): RuleTable {
  const { count, source, target, objectClass, guard, extended } = rules
  const [kind, data] = [rules.kind.slice(0, count), rules.data.slice(0, count)]
  for (const [rule, bits] of taken) {
    data[rule] = (data[rule] as number) & ~bits
    if (data[rule] === 0) kind[rule] = 0
  }
  const find: RuleTable['find'] = (...key) => rules.find(...key).filter((rule) => kind[rule] !== 0)
  return { count, source, target, objectClass, guard, extended, kind, data, find }
}

function rulesNaming({ rules }: PolicyDb, types: ReadonlySet<number>): number[] {
  const found: number[] = []
  for (let rule = 0; rule < rules.count; rule++) {
    const kind = rules.kind[rule] as number
    const isNamed =
      types.has(rules.source[rule] as number) ||
      types.has(rules.target[rule] as number) ||
      ((kind & TYPE_RULES) !== 0 && types.has(rules.data[rule] as number))
    if (kind !== 0 && isNamed) found.push(rule)
  }
  return found
}

export function isInUse(db: PolicyDb, type: number): boolean {
  return attributesOf(db, type).length > 0 || db.permissive.has(type) || rulesNaming(db, new Set([type])).length > 0
}

export function withoutTypes(db: PolicyDb, types: ReadonlySet<number>): PolicyDb {
  if (types.size === 0) return db
  const isKept = (type: number): boolean => !types.has(type)
  const roles = db.roles.all
    .filter(({ value }) => value !== OBJECT_ROLE)
    .map((role) => ({ ...role, types: Bitmap.of(role.types.values().filter(isKept)) }))
  return {
    ...withoutMemberships(db, new Map([...types].map((type) => [type, new Set(attributesOf(db, type))]))),
    rules: withoutBits(
      db.rules,
      rulesNaming(db, types).map((rule) => [rule, -1]),
    ),
    roles: withSymbols(db.roles, roles),
    permissive: new Set([...db.permissive].filter(isKept)),
  }
}
