import { MAX_CONSTRAINT_TERMS } from '../../../../shared/families/selinux/limits'
import { readBitmap, skipBitmap } from './bitmap'
import type { Cursor } from './cursor'
import type {
  Comparison,
  Constraint,
  ConstraintExpression,
  ContextPart,
  DefaultRange,
  LevelName,
  Named,
  ObjectClass,
  SymbolTable,
} from './policy-db'
import { readSymbolTable } from './symbol-table'
import { VERSION } from './versions'

interface Common extends Named {
  readonly permissions: ReadonlyMap<string, number>
}

const SIDES = [undefined, 'source', 'target'] as const
const DEFAULT_RANGES: readonly (DefaultRange | undefined)[] = [
  undefined,
  'source low',
  'source high',
  'source low-high',
  'target low',
  'target high',
  'target low-high',
  'glblub',
]
const TERM = { not: 1, and: 2, or: 3, parts: 4, names: 5 }
const COMPARISONS: Record<number, Comparison> = { 1: '==', 2: '!=', 3: 'dom', 4: 'domby', 5: 'incomp' }
const PARTS: Record<number, ContextPart> = { 1: 'user', 2: 'role', 4: 'type' }
const OF_TARGET = 8
const LEVEL_PAIRS: Record<number, readonly [LevelName, LevelName]> = {
  32: ['l1', 'l2'],
  64: ['l1', 'h2'],
  128: ['h1', 'l2'],
  256: ['h1', 'h2'],
  512: ['l1', 'h1'],
  1024: ['l2', 'h2'],
}

export function readClasses(cursor: Cursor, version: number): SymbolTable<ObjectClass> {
  const commons = readSymbolTable(cursor, 'common permissions', (size): Common => {
    const length = cursor.u32()
    const value = cursor.value('common', size)
    cursor.skip(4)
    const count = cursor.count(8)
    return { name: cursor.name(length), value, permissions: readPermissions(cursor, count) }
  })
  return readSymbolTable(cursor, 'classes', (size) => readClass(cursor, version, size, commons))
}

function readClass(cursor: Cursor, version: number, size: number, commons: SymbolTable<Common>): ObjectClass {
  const length = cursor.u32()
  const commonLength = cursor.u32()
  const value = cursor.value('class', size)
  cursor.skip(4)
  const permissionCount = cursor.count(8)
  const constraintCount = cursor.count(8)
  const name = cursor.name(length)
  const common = commonLength > 0 ? commons.byName.get(cursor.name(commonLength)) : undefined
  if (commonLength > 0 && !common) cursor.fail(`${name} inherits permissions that are not declared`)
  const permissions = readPermissions(cursor, permissionCount, common)
  const constraints = readConstraints(cursor, version, constraintCount)
  // These are `validatetrans` rules, which only govern the relabelling of objects.
  if (version >= VERSION.mls) readConstraints(cursor, version, cursor.count(8))

  const choice = <T>(since: number, choices: readonly T[]): T | undefined => {
    const index = version >= since ? cursor.u32() : 0
    return index < choices.length ? choices[index] : cursor.fail(`${name} has an unknown default rule`)
  }
  return {
    name,
    value,
    permissions,
    constraints,
    defaultUser: choice(VERSION.objectDefaults, SIDES),
    defaultRole: choice(VERSION.objectDefaults, SIDES),
    defaultRange: choice(VERSION.objectDefaults, DEFAULT_RANGES),
    defaultType: choice(VERSION.defaultType, SIDES),
  }
}

function readPermissions(cursor: Cursor, count: number, common?: Common): Map<string, number> {
  if (count > 32) cursor.fail(`a class has ${count} permissions`)
  const permissions = new Map(common?.permissions)
  for (let left = count; left > 0; left--) {
    const length = cursor.u32()
    const value = cursor.value('permission', 32)
    permissions.set(cursor.name(length), 1 << (value - 1))
  }
  return permissions
}

function readConstraints(cursor: Cursor, version: number, count: number): Constraint[] {
  const constraints: Constraint[] = []
  for (let left = count; left > 0; left--) {
    constraints.push({ permissions: cursor.u32() | 0, expression: readExpression(cursor, version) })
  }
  return constraints
}

function readExpression(cursor: Cursor, version: number): ConstraintExpression {
  const count = cursor.count(12)
  if (count > MAX_CONSTRAINT_TERMS) cursor.fail(`a constraint has over ${MAX_CONSTRAINT_TERMS} terms`)
  const stack: ConstraintExpression[] = []
  const pop = (): ConstraintExpression => stack.pop() ?? cursor.fail('a constraint lacks an operand')
  for (let left = count; left > 0; left--) {
    const term = cursor.u32()
    const attribute = cursor.u32()
    const comparison = COMPARISONS[cursor.u32()]
    if (term === TERM.not) stack.push({ kind: 'not', body: pop() })
    else if (term === TERM.and || term === TERM.or) {
      stack.push({ kind: term === TERM.and ? 'and' : 'or', right: pop(), left: pop() })
    } else if (term === TERM.parts && comparison) stack.push(partsTerm(cursor, attribute, comparison))
    else if (term === TERM.names && comparison) stack.push(readNamesTerm(cursor, version, attribute, comparison))
    else cursor.fail('a constraint has an unknown operator')
  }
  return stack.length === 1 ? pop() : cursor.fail('a constraint is malformed')
}

function partsTerm(cursor: Cursor, attribute: number, comparison: Comparison): ConstraintExpression {
  const levels = LEVEL_PAIRS[attribute]
  if (levels) return { kind: 'levels', left: levels[0], right: levels[1], comparison }
  const part = PARTS[attribute]
  if (!part || (part !== 'role' && !isEquality(comparison))) cursor.fail('a constraint has an unknown operand')
  return { kind: 'parts', part, comparison }
}

function readNamesTerm(
  cursor: Cursor,
  version: number,
  attribute: number,
  comparison: Comparison,
): ConstraintExpression {
  const part = PARTS[attribute & 7]
  if (!part || !isEquality(comparison)) cursor.fail('a constraint has an unknown operand')
  const term = { kind: 'names', part, ofTarget: (attribute & OF_TARGET) !== 0, comparison } as const
  const names = readBitmap(cursor)
  if (version < VERSION.constraintNames) return { ...term, names }
  const written = readBitmap(cursor)
  const hasNegated = skipBitmap(cursor) < cursor.at
  const hasFlags = cursor.u32() !== 0
  return { ...term, names, written: part === 'type' && !hasNegated && !hasFlags ? written : undefined }
}

function isEquality(comparison: Comparison): boolean {
  return comparison === '==' || comparison === '!='
}
