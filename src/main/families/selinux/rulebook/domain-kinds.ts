// Which domains are unconfined and by which attributes, which are meant to have power, and what people need for their work.
// What the rules grant is looked at first, and conventional names where that says nothing.

import { distinct, memoizeWeakly } from '../../collections'
import { ADMINISTRATORS, kernelType, SYSTEM } from '../actors/domains'
import { nameOf, RULE_KINDS } from '../binary/policy-db'
import { conventionalInterpreters } from '../control/programs'
import { isRemainder, undenied } from '../cuts/denials'
import { rolesOfType } from '../rules/contexts'
import { RuleIndex } from '../rules/rule-index'

const NAMED_UNCONFINED = /unconfined/
/** One macro gives a domain all these attributes, so each has nearly all unconfined domains, and few others. */
const SHARES = { ofUnconfined: 0.9, ofMembers: 2 / 3 }

const POLICY_POWERS = [
  ['security', 'setenforce'],
  ['security', 'load_policy'],
] as const

/** The types on which the rules written for this very key give a permission. */
function ownTargets(index: RuleIndex, key: number, className: string, permission: string): number[] {
  const targets = index.setOf()
  for (const rule of index.allowRules(className, permission)?.bySource(key) ?? [])
    index.addMembers(targets, index.db.rules.target[rule] as number)
  return [...targets.values()]
}

const writableTypes = memoizeWeakly((index: RuleIndex): number => {
  const writes = index.allowRules('file', 'write')
  const keys = index.db.types.all.flatMap(({ value }) => writes?.bySource(value) ?? [])
  const targets = index.setOf()
  for (const key of distinct(keys.map((rule) => index.db.rules.target[rule] as number))) index.addMembers(targets, key)
  return targets.size
})

function writesMostFiles(index: RuleIndex, key: number): boolean {
  const { length } = ownTargets(index, key, 'file', 'write')
  return length > 2 && length > writableTypes(index) / 2
}

const unconfining = memoizeWeakly((whole: RuleIndex) => {
  // A denial would hide what an attribute grants, by splitting its rules.
  const db = undenied(whole.db)
  const index = db === whole.db ? whole : new RuleIndex(db)
  const domains = db.types.all.filter(({ value }) => index.allowRules('file', 'entrypoint')?.bySource(value).length)
  // An attribute that every domain has sets none apart, however much it grants.
  const isOfAll = (key: number): boolean =>
    domains.every(({ value, isAttribute }) => isAttribute || db.keysOf(value).includes(key))
  const attributes = db.types.all
    .filter(({ value, isAttribute }) => isAttribute && !isRemainder(db, value) && !isOfAll(value))
    .map(({ value }) => value)
  const named = attributes.filter((key) => NAMED_UNCONFINED.test(nameOf(db.types, key)))
  const granting = attributes.filter((key) => writesMostFiles(index, key))
  const types = new Set((granting.length > 0 ? granting : named).flatMap((key) => index.members(key)))
  const goesWithThem = (key: number): boolean => {
    const shared = index.members(key).filter((type) => types.has(type)).length
    return shared >= types.size * SHARES.ofUnconfined && shared >= index.members(key).length * SHARES.ofMembers
  }
  const isPowerful = (key: number): boolean =>
    POLICY_POWERS.some(([className, permission]) => ownTargets(index, key, className, permission).length > 0)
  return {
    types,
    attributes: new Set([...granting, ...named, ...attributes.filter((key) => goesWithThem(key) || isPowerful(key))]),
  }
})

/** All the attributes that make the type unconfined. There are none for a confined one. */
export function unconfiningAttributes(index: RuleIndex, type: number): number[] {
  const { types, attributes } = unconfining(index)
  return types.has(type) ? index.db.keysOf(type).filter((key) => attributes.has(key)) : []
}

/** The domains whose own rules let a shell be their program. */
const shellDomains = memoizeWeakly((index: RuleIndex): ReadonlySet<number> => {
  const shells = conventionalInterpreters(index.db)
  const entries = index.allowRules('file', 'entrypoint')
  const isOnShell = (rule: number): boolean => shells.includes(index.db.rules.target[rule] as number)
  return new Set(
    index
      .allTypes()
      .values()
      .filter((type) => entries?.bySource(type).some(isOnShell)),
  )
})

/** The domains in which people work: a shell's, in a role other than the system's. */
export const sessionDomains = memoizeWeakly((index: RuleIndex): readonly number[] => {
  const systemRole = index.db.initialContexts.kernel?.role
  return [...shellDomains(index)].filter((type) =>
    rolesOfType(index.db, type).some(({ value }) => value !== systemRole),
  )
})

/** The kernel, what it starts, whatever runs scripts or sessions, and what its own rules already give most files. */
export function isMeantToHavePower(index: RuleIndex, type: number): boolean {
  const { db } = index
  const kernel = kernelType(db)
  const process = db.classes.byName.get('process')?.value ?? 0
  const started = kernel ? db.rules.find(RULE_KINDS.type_transition, kernel, process) : []
  return (
    type === kernel ||
    started.some((rule) => db.rules.data[rule] === type) ||
    shellDomains(index).has(type) ||
    writesMostFiles(index, type) ||
    [NAMED_UNCONFINED, SYSTEM, ADMINISTRATORS].some((pattern) => pattern.test(nameOf(db.types, type)))
  )
}

/** Whether the domain makes and deletes files of the type. */
export function keepsDataIn(index: RuleIndex, domain: number, type: number): boolean {
  return ['create', 'unlink'].every((needed) => index.allowRules('file', needed)?.ofSource(domain).always.has(type))
}

/** Whether people could not work without the type, or the system not boot. */
export function isIndispensable(index: RuleIndex, type: number): boolean {
  const confined = sessionDomains(index).filter(
    (domain) => !writesMostFiles(index, domain) && unconfiningAttributes(index, domain).length === 0,
  )
  return (
    sessionDomains(index).includes(type) ||
    isMeantToHavePower(index, type) ||
    conventionalInterpreters(index.db).includes(type) ||
    confined.some((domain) => keepsDataIn(index, domain, type))
  )
}
