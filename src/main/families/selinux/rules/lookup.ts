import { InputError } from '../../../../shared/api/input-error'
import { suggest } from '../../../../shared/language/suggest'
import type { Named, ObjectClass, PolicyDb, SymbolTable } from '../binary/policy-db'
import type { Choice } from './booleans'
import { listed } from './wording'

/** A message for a name that is not among the candidates, with the nearest ones. */
export function unknownName(statement: string, name: string, candidates: Iterable<string>): InputError {
  const names = [...candidates]
  const near = (names.includes(`${name}_t`) ? [`${name}_t`] : suggest(name, names)).map((each) => `"${each}"`)
  return new InputError(`${statement} "${name}".${near.length > 0 ? ` Did you mean ${listed(near, 'or')}?` : ''}`)
}

export function findSymbol<T extends Named>(table: SymbolTable<T>, what: string, name: string): T {
  const symbol = table.byName.get(name)
  if (!symbol) throw unknownName(`The policy has no ${what}`, name, table.byName.keys())
  return symbol
}

export function findPermission(objectClass: ObjectClass, name: string): number {
  const bit = objectClass.permissions.get(name)
  if (!bit) throw unknownName(`The class ${objectClass.name} has no permission`, name, objectClass.permissions.keys())
  return bit
}

export function findBooleans(db: PolicyDb, values: Record<string, boolean> = {}): Choice {
  return new Map(Object.entries(values).map(([name, on]) => [findSymbol(db.booleans, 'boolean', name).value, on]))
}
