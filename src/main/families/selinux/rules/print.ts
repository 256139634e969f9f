import {
  type BooleanOperator,
  type Condition,
  type Constraint,
  type ConstraintExpression,
  EXTENDED_RULES,
  type ExtendedPermissions,
  type NameTransition,
  nameOf,
  type ObjectClass,
  type PolicyDb,
  type RangeTransition,
  type RoleTransition,
  RULE_KINDS,
  TYPE_RULES,
  UNGUARDED,
} from '../binary/policy-db'
import { printRange, rangeFrom } from './levels'

const KIND_NAMES = new Map<number, string>(Object.entries(RULE_KINDS).map(([name, kind]) => [kind, name]))
const PRECEDENCE: Record<BooleanOperator, number> = { '||': 1, '^': 2, '&&': 3, '==': 4, '!=': 4, '!': 5 }
const MAX_NAMES_IN_CONSTRAINT = 12

/** A type enforcement rule as `sesearch` prints it, with those of its permissions that are among `bits`. */
export function printRule(db: PolicyDb, rule: number, bits = -1): string {
  const { source, target, objectClass, kind, guard } = db.rules
  const sides = printSides(db, source[rule] as number, target[rule] as number, objectClass[rule] as number)
  const text = `${KIND_NAMES.get(kind[rule] as number)} ${sides} ${printData(db, rule, bits)};`
  const branch = guard[rule] as number
  if (branch === UNGUARDED) return text
  return `${text} [ ${printCondition(db, db.conditions[branch >> 1] as Condition)} ]:${branch & 1 ? 'True' : 'False'}`
}

/** The bits of the permissions that an access rule is about. */
export function permissionBits(db: PolicyDb, rule: number): number {
  const data = db.rules.data[rule] as number
  return db.rules.kind[rule] === RULE_KINDS.dontaudit ? ~data : data
}

export function printNameTransition(db: PolicyDb, rule: NameTransition, source: number): string {
  const sides = printSides(db, source, rule.target, rule.objectClass)
  return `type_transition ${sides} ${nameOf(db.types, rule.type)} ${rule.name};`
}

export function printRangeTransition(db: PolicyDb, { source, target, objectClass, range }: RangeTransition): string {
  return `range_transition ${printSides(db, source, target, objectClass)} ${printRange(db, rangeFrom(range), 'rule')};`
}

export function printRoleTransition(db: PolicyDb, { source, target, objectClass, role }: RoleTransition): string {
  const object = `${nameOf(db.types, target)}:${nameOf(db.classes, objectClass)}`
  return `role_transition ${nameOf(db.roles, source)} ${object} ${nameOf(db.roles, role)};`
}

/** Permissions between two types, as a rule of their own would grant them. */
export function printAccess(db: PolicyDb, source: number, target: number, objectClass: number, bits: number): string {
  return `allow ${printSides(db, source, target, objectClass)} ${printPermissions(db.classes.byValue[objectClass], bits)};`
}

export function printPermissive(db: PolicyDb, type: number): string {
  return `permissive ${nameOf(db.types, type)};`
}

export function printRoleAllow(db: PolicyDb, from: number, to: number): string {
  return `allow ${nameOf(db.roles, from)} ${nameOf(db.roles, to)};`
}

export function printConstraint(db: PolicyDb, objectClass: ObjectClass, constraint: Constraint): string {
  const keyword = comparesLevels(constraint.expression) ? 'mlsconstrain' : 'constrain'
  const permissions = printPermissions(objectClass, constraint.permissions)
  return `${keyword} ${objectClass.name} ${permissions} (${printExpression(db, constraint.expression)});`
}

function printSides(db: PolicyDb, source: number, target: number, objectClass: number): string {
  return `${nameOf(db.types, source)} ${nameOf(db.types, target)}:${nameOf(db.classes, objectClass)}`
}

function printData(db: PolicyDb, rule: number, bits: number): string {
  const kind = db.rules.kind[rule] as number
  const data = db.rules.data[rule] as number
  if (kind & TYPE_RULES) return nameOf(db.types, data)
  if (kind & EXTENDED_RULES) return printExtended(db.rules.extended[data] as ExtendedPermissions)
  return printPermissions(db.classes.byValue[db.rules.objectClass[rule] as number], permissionBits(db, rule) & bits)
}

export function printPermissions(objectClass: ObjectClass | undefined, bits: number): string {
  const granted = [...(objectClass?.permissions ?? [])].filter(([, bit]) => bit & bits)
  return braced(granted.map(([name]) => name).sort())
}

function braced(names: readonly string[]): string {
  return names.length === 1 ? `${names[0]}` : `{ ${names.join(' ')} }`
}

function printExtended({ operation, driver, bits }: ExtendedPermissions): string {
  const isSet = (bit: number): boolean => (((bits[bit >> 3] ?? 0) >> (bit & 7)) & 1) === 1
  const hex = (high: number, low: number): string => `0x${(high * 256 + low).toString(16).padStart(4, '0')}`
  const runs: string[] = []
  for (let first = 0; first < 256; first++) {
    if (!isSet(first)) continue
    let last = first
    while (isSet(last + 1)) last++
    const [from, to] = driver === undefined ? [hex(first, 0), hex(last, 255)] : [hex(driver, first), hex(driver, last)]
    runs.push(from === to ? from : `${from}-${to}`)
    first = last
  }
  return `${operation} ${braced(runs)}`
}

/** SETools swaps the operands and brackets by the operator before, and so does this, so that lines can be compared. */
export function printCondition(db: PolicyDb, condition: Condition): string {
  const stack: string[] = []
  let previous = PRECEDENCE['!']
  for (const term of condition) {
    if (typeof term === 'number') {
      stack.push(nameOf(db.booleans, term))
      continue
    }
    const first = stack.pop() as string
    if (term === '!') stack.push(first.includes(' ') ? `! ( ${first} )` : `! ${first}`)
    else {
      const text = `${first} ${term} ${stack.pop()}`
      stack.push(previous > PRECEDENCE[term] ? text : `( ${text} )`)
    }
    previous = PRECEDENCE[term]
  }
  return stack[0] as string
}

function comparesLevels(expression: ConstraintExpression): boolean {
  if (expression.kind === 'not') return comparesLevels(expression.body)
  if (expression.kind === 'and' || expression.kind === 'or') {
    return comparesLevels(expression.left) || comparesLevels(expression.right)
  }
  return expression.kind === 'levels'
}

function printExpression(db: PolicyDb, expression: ConstraintExpression, within?: 'and' | 'or'): string {
  switch (expression.kind) {
    case 'not':
      return `not (${printExpression(db, expression.body)})`
    case 'and':
    case 'or': {
      const { kind, left, right } = expression
      const text = `${printExpression(db, left, kind)} ${kind} ${printExpression(db, right, kind)}`
      return within && within !== kind ? `(${text})` : text
    }
    case 'levels':
      return `${expression.left} ${expression.comparison} ${expression.right}`
    case 'parts':
      return `${expression.part[0]}1 ${expression.comparison} ${expression.part[0]}2`
    case 'names': {
      const written = expression.written?.values() ?? []
      const values = written.length > 0 ? written : expression.names.values()
      const names = values.map((value) => nameOf(db[`${expression.part}s`], value)).sort()
      const more = names.splice(MAX_NAMES_IN_CONSTRAINT).length
      const list = braced(more > 0 ? [...names, `… ${more} more`] : names)
      return `${expression.part[0]}${expression.ofTarget ? 2 : 1} ${expression.comparison} ${list}`
    }
  }
}
