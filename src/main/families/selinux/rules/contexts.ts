import { InputError } from '../../../../shared/api/input-error'
import { nameOf, OBJECT_ROLE, type PolicyDb, type Role, type User } from '../binary/policy-db'
import {
  contains,
  dominates,
  fullLevels,
  isValidLevel,
  isValidRange,
  type Level,
  levelFrom,
  lowestLevel,
  only,
  printRange,
  type Range,
  rangeFrom,
} from './levels'
import { findSymbol } from './lookup'
import { listed } from './wording'

/** A security context as a person writes it. Without MLS, its range means nothing. */
export interface WrittenContext {
  readonly user: number
  readonly role: number
  readonly type: number
  readonly range: Range
}

/** The roles other than object_r that may run the type. */
export function rolesOfType(db: PolicyDb, type: number): Role[] {
  return db.roles.all.filter((role) => role.value !== OBJECT_ROLE && role.types.has(type))
}

export function rolesOfUser(db: PolicyDb, user: User): Role[] {
  return db.roles.all.filter((role) => role.value !== OBJECT_ROLE && user.roles.has(role.value))
}

export function printContext(db: PolicyDb, { user, role, type, range }: WrittenContext): string {
  const names = `${nameOf(db.users, user)}:${nameOf(db.roles, role)}:${nameOf(db.types, type)}`
  return db.mls ? `${names}:${printRange(db, range)}` : names
}

/** The context that the policy gives one of the kernel's initial SIDs, if that can be used. */
export function initialContext(db: PolicyDb, name: keyof PolicyDb['initialContexts']): WrittenContext | undefined {
  const stored = db.initialContexts[name]
  if (!stored || db.types.byValue[stored.type]?.isAttribute !== false) return undefined
  const range = rangeFrom(stored.range)
  return !db.mls || isValidRange(db, range) ? { ...stored, range } : undefined
}

/** A context for each user and role that may run the type, those that go with its name or with the system first. */
export function usualContexts(db: PolicyDb, type: number): WrittenContext[] {
  const stem = (name: string): string => name.split('_')[0] as string
  const typeStem = stem(nameOf(db.types, type))
  const rank = (user: User, role: Role): number =>
    (stem(role.name) === typeStem ? 4 : stem(role.name) === 'system' ? 2 : 0) +
    (stem(user.name) === stem(role.name) ? 1 : 0)
  return rolesOfType(db, type)
    .flatMap((role) => db.users.all.filter((user) => user.roles.has(role.value)).map((user) => ({ user, role })))
    .sort((a, b) => rank(b.user, b.role) - rank(a.user, a.role))
    .map(({ user, role }) => {
      const [level, allowed] = [levelFrom(user.defaultLevel), rangeFrom(user.range)]
      return {
        user: user.value,
        role: role.value,
        type,
        range: only(contains(allowed, only(level)) ? level : allowed.low),
      }
    })
}

/** Throws an `InputError` that says which part is wrong. */
export function parseContext(db: PolicyDb, text: string): WrittenContext {
  try {
    const context = parseParts(db, text)
    checkAuthorised(db, context)
    return context
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`"${text}" is not a valid context. ${error.message}`)
    throw error
  }
}

function parseParts(db: PolicyDb, text: string): WrittenContext {
  const [userName = '', roleName, typeName, ...rest] = text.split(':')
  if (roleName === undefined || typeName === undefined) {
    throw new InputError(`Write user:role:type${db.mls ? ':range' : ''}, or a type alone.`)
  }
  const user = findSymbol(db.users, 'user', userName)
  const role = findSymbol(db.roles, 'role', roleName)
  const type = findSymbol(db.types, 'type', typeName)
  if (type.isAttribute) throw new InputError(`${type.name} is an attribute, not a type.`)
  const range = rest.join(':')
  if (!db.mls && rest.length > 0) throw new InputError(`The policy has no MLS, so leave out ":${range}".`)
  if (db.mls && range === '') {
    throw new InputError(`It lacks a range, such as ":${printRange(db, only(levelFrom(user.range.low)))}".`)
  }
  return {
    user: user.value,
    role: role.value,
    type: type.value,
    range: db.mls ? parseRange(db, range) : only(lowestLevel(db)),
  }
}

function checkAuthorised(db: PolicyDb, context: WrittenContext): void {
  if (context.role === OBJECT_ROLE) return
  const user = db.users.byValue[context.user] as User
  const role = db.roles.byValue[context.role] as Role
  const type = nameOf(db.types, context.type)
  const names = (roles: Role[]): string => listed(roles.map(({ name }) => name))
  if (!user.roles.has(role.value)) {
    throw new InputError(`${user.name} may not take role ${role.name}, only ${names(rolesOfUser(db, user))}.`)
  }
  if (!role.types.has(context.type)) {
    const others = rolesOfType(db, context.type)
    throw new InputError(
      `${role.name} may not run type ${type}. ${others.length > 0 ? `${names(others)} may` : 'No role may'}.`,
    )
  }
  const allowed = rangeFrom(user.range)
  if (db.mls && !contains(allowed, context.range)) {
    throw new InputError(`The range is outside that of ${user.name}, which is ${printRange(db, allowed)}.`)
  }
}

export function parseRange(db: PolicyDb, text: string): Range {
  const [low, high = low, ...more] = text.split('-').map((level) => parseLevel(db, level.trim()))
  if (!low || !high || more.length > 0) throw new InputError('A range is one level, or two joined by "-".')
  if (!dominates(high, low)) throw new InputError('The high level of its range does not dominate the low one.')
  return { low, high }
}

function parseLevel(db: PolicyDb, text: string): Level {
  // These two are what mcstrans shows in place of the ends of the scale.
  if (!db.sensitivities.byName.has(text)) {
    if (text === 'SystemLow') return lowestLevel(db)
    if (text === 'SystemHigh') return fullLevels(db).at(-1) ?? lowestLevel(db)
  }
  const [name = '', ...list] = text.split(':')
  const sensitivity = findSymbol(db.sensitivities, 'sensitivity', name)
  let categories = 0n
  for (const run of list.length > 0 ? list.join(':').split(',') : []) {
    const [first = 0, last = first, ...more] = run
      .split('.')
      .map((each) => findSymbol(db.categories, 'category', each).value)
    if (last < first || more.length > 0) throw new InputError(`"${run}" is not a rising run of categories.`)
    categories |= (1n << BigInt(last)) - (1n << BigInt(first - 1))
  }
  const level = { sensitivity: sensitivity.value, categories }
  if (!isValidLevel(db, level)) throw new InputError(`${text} has categories that may not go with ${sensitivity.name}.`)
  return level
}
