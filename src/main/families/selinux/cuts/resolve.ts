// Reads a cut as `--cut-rule` takes it, and finds what it names in the policy.

import { InputError } from '../../../../shared/api/input-error'
import { distinct } from '../../collections'
import {
  nameOf,
  type ObjectClass,
  type PolicyDb,
  type RangeTransition,
  type RoleTransition,
  RULE_KINDS,
} from '../binary/policy-db'
import { findPermission, findSymbol, unknownName } from '../rules/lookup'
import { printPermissive, printRangeTransition, printRoleAllow, printRoleTransition, printRule } from '../rules/print'
import { type Denial, groupOf, isLeftOf, rulesDenied, undenied } from './denials'
import { attributesOf, typesOf } from './memberships'
import { isInUse } from './whole-types'

const TYPE_RULE =
  /^(allow|type_transition|permission)\s+(\S+)\s+([^\s:]+)\s*:\s*([^\s{]+)\s*(\{[^}]*\}|[^\s;]+)\s*;?\s*(\[.*)?$/s
const MEMBERSHIP = /^typeattribute\s+([^\s,;]+)\s+([^\s,;][^;]*);?$/
const WHOLE = /^(type|module)\s+([^\s;]+)\s*;?$/
const FORMS =
  'allow, type_transition, role_transition, range_transition, permissive and typeattribute statements can be cut, and so can a permission, a type and a module'

export type ResolvedCut =
  /** Stored rules of one key and branch, and the bits that the cut takes from each. */
  | { readonly kind: 'allow' | 'type_transition'; readonly rules: readonly number[]; readonly bits: number }
  | { readonly kind: 'permission'; readonly denial: Denial }
  | { readonly kind: 'typeattribute'; readonly type: number; readonly attributes: readonly number[] }
  | { readonly kind: 'type' | 'module'; readonly name: string; readonly types: readonly number[] }
  | { readonly kind: 'boolean'; readonly boolean: number; readonly value: boolean }
  | { readonly kind: 'permissive'; readonly type: number }
  | { readonly kind: 'role_allow'; readonly from: number; readonly to: number }
  | { readonly kind: 'role_transition'; readonly rule: RoleTransition }
  | { readonly kind: 'range_transition'; readonly rule: RangeTransition }

export function printMembership(db: PolicyDb, type: number, attributes: readonly number[]): string {
  const names = attributes.map((attribute) => nameOf(db.types, attribute)).sort()
  return `typeattribute ${nameOf(db.types, type)} ${names.join(', ')};`
}

/** Throws for a cut that would take nothing away. The numbers of rules are those of `undenied(db)`. */
export function resolveCut(db: PolicyDb, written: string): ResolvedCut {
  const text = written.trim()
  return typeRuleIn(db, text) ?? membershipIn(db, text) ?? wholeIn(db, text) ?? statementIn(db, text)
}

export function resolveBoolean(db: PolicyDb, name: string, value: boolean): ResolvedCut {
  return { kind: 'boolean', boolean: findSymbol(db.booleans, 'boolean', name).value, value }
}

function squeeze(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/ ?([;:[\]()!]) ?/g, '$1')
    .replace(/;$/, '')
    .trim()
}

function keyOf(db: PolicyDb, name: string): number {
  return findSymbol(db.types, 'type or attribute', name).value
}

function bitsOf(objectClass: ObjectClass, permissions: string): number {
  return (permissions.match(/[^\s{}]+/g) ?? []).reduce((bits, name) => bits | findPermission(objectClass, name), 0)
}

function typeRuleIn(whole: PolicyDb, text: string): ResolvedCut | undefined {
  const [, keyword, from = '', to = '', className = '', granted = '', condition = ''] = TYPE_RULE.exec(text) ?? []
  if (!keyword) return undefined
  const db = undenied(whole)
  const source = keyOf(db, from)
  const objectClass = findSymbol(db.classes, 'class', className)
  if (keyword === 'permission') {
    if (condition) throw new InputError(`"${text}" takes no condition: a permission goes whatever the booleans are.`)
    const denial: Denial = {
      sources: groupOf(db, source),
      targets: to === 'self' ? to : groupOf(db, keyOf(db, to)),
      objectClass: objectClass.value,
      bits: bitsOf(objectClass, granted),
    }
    if (rulesDenied(whole, denial).length > 0) return { kind: keyword, denial }
    throw new InputError(`No allow rule of the policy grants "${text}".`)
  }
  const target = keyOf(db, to === 'self' && !db.types.byValue[source]?.isAttribute ? from : to)
  const { rules } = db
  const alike = rules
    .find(RULE_KINDS[keyword as keyof typeof RULE_KINDS], source, objectClass.value)
    .filter((rule) => rules.target[rule] === target)
  const branch = alike.filter((rule) => squeeze(printRule(db, rule).split(';')[1] ?? '') === squeeze(condition))
  if (keyword === 'allow') {
    const bits = bitsOf(objectClass, granted)
    const held = branch.reduce((all, rule) => all | (rules.data[rule] as number), 0)
    if (bits !== 0 && (bits & ~held) === 0) {
      if (branch.some((rule) => isLeftOf(whole, rule, bits))) return { kind: keyword, rules: branch, bits }
      throw new InputError(`The policy already denies all that "${text}" grants.`)
    }
  } else {
    const giving = branch.filter((rule) => rules.data[rule] === keyOf(db, granted))
    if (giving.length > 0) return { kind: 'type_transition', rules: giving, bits: -1 }
  }
  const hint =
    alike.length > 0
      ? `It has: ${alike.map((rule) => printRule(db, rule)).join(' ')}`
      : 'A rule that names an attribute is cut by that name. To cut it for one type only, write permission in place of allow.'
  throw new InputError(`The policy has no rule "${text}". ${hint}`)
}

function membershipIn(whole: PolicyDb, text: string): ResolvedCut | undefined {
  const [, name, names = ''] = MEMBERSHIP.exec(text) ?? []
  if (!name) return undefined
  const db = undenied(whole)
  const { value: type, isAttribute } = findSymbol(db.types, 'type', name)
  if (isAttribute) throw new InputError(`${name} is an attribute. In "${text}" the type comes first.`)
  const own = attributesOf(db, type)
  const attributes = (names.match(/[^\s,]+/g) ?? []).map((each) => {
    const attribute = db.types.byName.get(each)?.value ?? 0
    if (own.includes(attribute)) return attribute
    throw unknownName(
      `${name} does not have the attribute`,
      each,
      own.map((key) => nameOf(db.types, key)),
    )
  })
  return { kind: 'typeattribute', type, attributes: distinct(attributes) }
}

function wholeIn(whole: PolicyDb, text: string): ResolvedCut | undefined {
  const [, kind, name = ''] = WHOLE.exec(text) ?? []
  if (kind !== 'type' && kind !== 'module') return undefined
  const db = undenied(whole)
  const types = kind === 'type' ? typesOf(db, keyOf(db, name)) : typesOfModule(db, name)
  if (types.some((type) => isInUse(db, type))) return { kind, name, types }
  throw new InputError(`The policy makes no use of the ${kind} ${name}.`)
}

function typesOfModule(db: PolicyDb, name: string): number[] {
  const modules = db.modules?.()
  if (!modules) {
    throw new InputError(
      `A module can be cut only where the policy is read from the modules of its store. Open that folder, such as /var/lib/selinux/default/active/modules.`,
    )
  }
  const module = modules.get(name)
  if (!module) throw unknownName('The store has no enabled module', name, modules.keys())
  const [needing] = module.neededBy
  if (needing) throw new InputError(`The module ${name} cannot be disabled, since the module ${needing} requires it.`)
  const types = module.types.flatMap((type) => db.types.byName.get(type)?.value ?? [])
  if (types.length > 0) return types
  throw new InputError(`The module ${name} declares no type. Cut its rules one by one.`)
}

function statementIn(db: PolicyDb, text: string): ResolvedCut {
  const wanted = squeeze(text)
  const find = <T>(keyword: string, all: () => Iterable<T>, print: (each: T) => string): T | undefined =>
    wanted.startsWith(keyword) ? [...all()].find((each) => squeeze(print(each)) === wanted) : undefined

  const type = find(
    'permissive',
    () => db.permissive,
    (each) => printPermissive(db, each),
  )
  if (type !== undefined) return { kind: 'permissive', type }
  const roles = find(
    'allow',
    () => db.roleAllows,
    ({ from, to }) => printRoleAllow(db, from, to),
  )
  if (roles) return { kind: 'role_allow', ...roles }
  const role = find(
    'role_transition',
    () => db.roleTransitions,
    (each) => printRoleTransition(db, each),
  )
  if (role) return { kind: 'role_transition', rule: role }
  const range = find(
    'range_transition',
    () => db.rangeTransitions(),
    (each) => printRangeTransition(db, each),
  )
  if (range) return { kind: 'range_transition', rule: range }
  throw new InputError(`The policy has no statement "${text}". Write it as a witness prints it: ${FORMS}.`)
}
