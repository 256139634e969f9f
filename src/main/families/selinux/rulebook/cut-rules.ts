import { InputError } from '../../../../shared/api/input-error'
import { nameOf, type ObjectClass, type PolicyDb, RULE_KINDS, type RuleTable } from '../binary/policy-db'
import { findPermission, findSymbol } from '../rules/lookup'
import { printRangeTransition, printRoleAllow, printRoleTransition, printRule } from '../rules/print'
import { RuleIndex } from '../rules/rule-index'

const TYPE_RULE = /^(allow|type_transition)\s+(\S+)\s+([^\s:]+)\s*:\s*([^\s{]+)\s*(\{[^}]*\}|[^\s;]+)\s*;?\s*(\[.*)?$/s
const FORMS = 'allow, type_transition, role_transition, range_transition and permissive statements can be cut'

/** Stored rules, and the bits that a cut takes from each. */
interface TypeRuleCut {
  readonly rules: readonly number[]
  readonly bits: number
}

const lastCut = new WeakMap<RuleIndex, { key: string; index: RuleIndex }>()

function squeeze(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/ ?([;:[\]()!]) ?/g, '$1')
    .replace(/;$/, '')
    .trim()
}

export function printPermissive(db: PolicyDb, type: number): string {
  return `permissive ${nameOf(db.types, type)};`
}

/**
 * The policy without these statements, written as `sesearch` prints them. An allow rule loses only the
 * permissions that are named, and only in the named branch of a condition: others that grant the same stay.
 */
export function withoutRules(index: RuleIndex, texts: readonly string[] = []): RuleIndex {
  if (texts.length === 0) return index
  const key = JSON.stringify(texts)
  const known = lastCut.get(index)
  if (known?.key === key) return known.index
  const cut = new RuleIndex(cutPolicy(index.db, texts))
  lastCut.set(index, { key, index: cut })
  return cut
}

export function hasRule(db: PolicyDb, text: string): boolean {
  try {
    return Boolean(findTypeRules(db, text) ?? cutPolicy(db, [text]))
  } catch (error) {
    if (error instanceof InputError) return false
    throw error
  }
}

function cutPolicy(db: PolicyDb, texts: readonly string[]): PolicyDb {
  const { count, source, target, objectClass, guard, extended } = db.rules
  const [kind, data] = [db.rules.kind.slice(0, count), db.rules.data.slice(0, count)]
  const statements = new Map<string, string>()
  for (const text of texts) {
    const cut = findTypeRules(db, text)
    if (!cut) statements.set(squeeze(text), text)
    for (const rule of cut?.rules ?? []) {
      data[rule] = (data[rule] as number) & ~(cut as TypeRuleCut).bits
      if (data[rule] === 0) kind[rule] = 0
    }
  }
  const find: RuleTable['find'] = (...key) => db.rules.find(...key).filter((rule) => kind[rule] !== 0)
  const rules = { count, source, target, objectClass, guard, extended, kind, data, find }
  return { ...db, rules, ...(statements.size > 0 && withoutStatements(db, statements)) }
}

function withoutStatements(db: PolicyDb, statements: ReadonlyMap<string, string>): Partial<PolicyDb> {
  const unmet = new Map(statements)
  const kept = <T>(keyword: string, all: () => readonly T[], print: (each: T) => string): readonly T[] => {
    if (![...statements.keys()].some((text) => text.startsWith(keyword))) return all()
    return all().filter((each) => {
      const text = squeeze(print(each))
      unmet.delete(text)
      return !statements.has(text)
    })
  }
  const ranges = kept(
    'range_transition',
    () => db.rangeTransitions(),
    (rule) => printRangeTransition(db, rule),
  )
  const changes = {
    rangeTransitions: () => ranges,
    roleAllows: kept(
      'allow',
      () => db.roleAllows,
      ({ from, to }) => printRoleAllow(db, from, to),
    ),
    roleTransitions: kept(
      'role_transition',
      () => db.roleTransitions,
      (rule) => printRoleTransition(db, rule),
    ),
    permissive: new Set(
      kept(
        'permissive',
        () => [...db.permissive],
        (type) => printPermissive(db, type),
      ),
    ),
  }
  for (const text of unmet.values()) {
    throw new InputError(`The policy has no statement "${text}". Write it as a witness prints it: ${FORMS}.`)
  }
  return changes
}

/** Nothing for a text of another form. */
function findTypeRules(db: PolicyDb, text: string): TypeRuleCut | undefined {
  const [, keyword, from = '', to = '', className = '', granted = '', condition = ''] =
    TYPE_RULE.exec(text.trim()) ?? []
  if (!keyword) return undefined
  const keyOf = (name: string): number => findSymbol(db.types, 'type or attribute', name).value
  const [source, target] = [
    keyOf(from),
    keyOf(to === 'self' && db.types.byName.get(from)?.isAttribute === false ? from : to),
  ]
  const objectClass = findSymbol(db.classes, 'class', className)
  const { rules } = db
  const alike = rules
    .find(RULE_KINDS[keyword as keyof typeof RULE_KINDS], source, objectClass.value)
    .filter((rule) => rules.target[rule] === target)
  const branch = alike.filter((rule) => squeeze(printRule(db, rule).split(';')[1] ?? '') === squeeze(condition))
  if (keyword === 'allow') {
    const bits = bitsOf(objectClass, granted)
    const held = branch.reduce((all, rule) => all | (rules.data[rule] as number), 0)
    if (bits !== 0 && (bits & ~held) === 0) return { rules: branch, bits }
  } else {
    const giving = branch.filter((rule) => rules.data[rule] === keyOf(granted))
    if (giving.length > 0) return { rules: giving, bits: -1 }
  }
  const hint =
    alike.length > 0
      ? `It has: ${alike.map((rule) => printRule(db, rule)).join(' ')}`
      : 'A rule that names an attribute is cut by that name.'
  throw new InputError(`The policy has no rule "${text}". ${hint}`)
}

function bitsOf(objectClass: ObjectClass, permissions: string): number {
  return (permissions.match(/[^\s{}]+/g) ?? []).reduce((bits, name) => bits | findPermission(objectClass, name), 0)
}
