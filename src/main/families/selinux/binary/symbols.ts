import { MAX_BOUNDS_DEPTH } from '../../../../shared/families/selinux/limits'
import { readBitmap } from './bitmap'
import { readClasses } from './classes'
import type { Cursor } from './cursor'
import { NO_RANGE, readLevel, readRange } from './levels'
import {
  type Named,
  OBJECT_ROLE,
  type PolicyBoolean,
  type Role,
  type Sensitivity,
  type Symbols,
  type SymbolTable,
  type Type,
  type User,
} from './policy-db'
import { type Alias, readSymbolTable, withSymbols } from './symbol-table'
import { VERSION } from './versions'

const TYPE_IS_PRIMARY = 1
const TYPE_IS_ATTRIBUTE = 2

const NO_SYMBOLS: SymbolTable<never> = { size: 0, all: [], byValue: [undefined], byName: new Map<string, never>() }

export function symbolTableCount(version: number): number {
  return version >= VERSION.mls ? 8 : version >= VERSION.booleans ? 6 : 5
}

export function readSymbols(cursor: Cursor, version: number): Symbols {
  const hasBounds = version >= VERSION.bounds
  const table = <T extends Named>(since: number, section: string, read: (size: number) => T | Alias): SymbolTable<T> =>
    version >= since ? readSymbolTable(cursor, section, read) : NO_SYMBOLS
  const classes = readClasses(cursor, version)
  const roles = readSymbolTable(cursor, 'roles', (size) => readRole(cursor, size, hasBounds))
  if (roles.byValue[OBJECT_ROLE]?.name !== 'object_r') cursor.fail('the first role is not object_r')
  const types = readSymbolTable<Type>(cursor, 'types', (size) => readType(cursor, size, hasBounds))
  checkBounds(cursor, types)
  return {
    classes,
    roles,
    types: version >= VERSION.attributesInRules && !hasBounds ? withUnnamedAttributes(types) : types,
    users: readSymbolTable(cursor, 'users', (size) => readUser(cursor, size, version)),
    booleans: table(VERSION.booleans, 'booleans', (size) => readBoolean(cursor, size)),
    sensitivities: table<Sensitivity>(VERSION.mls, 'sensitivities', (size) => readSensitivity(cursor, size)),
    categories: table<Named>(VERSION.mls, 'categories', (size) => readCategory(cursor, size)),
  }
}

/** Old versions store an attribute as a gap among the types. It gets the name that SETools gives it. */
function withUnnamedAttributes(types: SymbolTable<Type>): SymbolTable<Type> {
  const gaps = types.byValue.flatMap((type, value) =>
    type || value === 0 ? [] : { name: `@ttr${String(value).padStart(10, '0')}`, value, isAttribute: true, bounds: 0 },
  )
  return withSymbols(types, gaps)
}

/** Bounds on roles and users are checked when a policy is loaded, and play no part after that. */
function readBoundedName(cursor: Cursor, what: string, size: number, hasBounds: boolean): Named {
  const length = cursor.u32()
  const value = cursor.value(what, size)
  if (hasBounds) cursor.skip(4)
  return { name: cursor.name(length), value }
}

function readRole(cursor: Cursor, size: number, hasBounds: boolean): Role {
  return {
    ...readBoundedName(cursor, 'role', size, hasBounds),
    dominates: readBitmap(cursor),
    types: readBitmap(cursor),
  }
}

function readUser(cursor: Cursor, size: number, version: number): User {
  const user = { ...readBoundedName(cursor, 'user', size, version >= VERSION.bounds), roles: readBitmap(cursor) }
  if (version < VERSION.mls) return { ...user, range: NO_RANGE, defaultLevel: NO_RANGE.low }
  return { ...user, range: readRange(cursor), defaultLevel: readLevel(cursor) }
}

function readType(cursor: Cursor, size: number, hasBounds: boolean): Type | Alias {
  const length = cursor.u32()
  const value = cursor.value('type', size)
  const properties = cursor.u32()
  const bounds = hasBounds ? cursor.u32() : 0
  const name = cursor.name(length)
  if (!(properties & TYPE_IS_PRIMARY)) return { name, value, isAlias: true }
  return { name, value, isAttribute: (properties & TYPE_IS_ATTRIBUTE) !== 0, bounds }
}

function checkBounds(cursor: Cursor, types: SymbolTable<Type>): void {
  for (const type of types.all) {
    for (let bounds = type.bounds, depth = 0; bounds !== 0; depth++) {
      const parent = types.byValue[bounds]
      if (!parent || parent.isAttribute) cursor.fail(`${type.name} is bounded by something that is not a type`)
      if (depth === MAX_BOUNDS_DEPTH) cursor.fail(`the bounds of ${type.name} are circular or too deep`)
      bounds = parent.bounds
    }
  }
}

function readBoolean(cursor: Cursor, size: number): PolicyBoolean {
  const value = cursor.value('boolean', size)
  const state = cursor.u32()
  const name = cursor.name(cursor.u32())
  if (state > 1) cursor.fail(`${name} is neither on nor off`)
  return { name, value, state: state === 1 }
}

function readSensitivity(cursor: Cursor, size: number): Sensitivity | Alias {
  const length = cursor.u32()
  const isAlias = cursor.u32() !== 0
  const name = cursor.name(length)
  const value = cursor.value('sensitivity', size)
  const categories = readBitmap(cursor)
  return isAlias ? { name, value, isAlias } : { name, value, categories }
}

function readCategory(cursor: Cursor, size: number): Named | Alias {
  const length = cursor.u32()
  const value = cursor.value('category', size)
  const isAlias = cursor.u32() !== 0
  const name = cursor.name(length)
  return isAlias ? { name, value, isAlias } : { name, value }
}
