import { MAX_SYMBOLS } from '../../../../shared/families/selinux/limits'
import type { Cursor } from './cursor'
import type { Named, SymbolTable } from './policy-db'

/** A further name for the symbol of the same value. */
export interface Alias extends Named {
  readonly isAlias: true
}

export function readSymbolTable<T extends Named>(
  cursor: Cursor,
  section: string,
  readEntry: (size: number) => T | Alias,
): SymbolTable<T> {
  cursor.section = section
  const size = cursor.u32()
  if (size > MAX_SYMBOLS) cursor.fail(`it declares ${size} names, and the limit is ${MAX_SYMBOLS}`)
  const byValue = new Array<T | undefined>(size + 1).fill(undefined)
  const byName = new Map<string, T>()
  const aliases: Alias[] = []
  const declare = (name: string, symbol: T): void => {
    const before = byName.size
    if (byName.set(name, symbol).size === before) cursor.fail(`${name} is declared twice`)
  }

  for (let left = cursor.count(12); left > 0; left--) {
    const entry = readEntry(size)
    if ('isAlias' in entry) aliases.push(entry)
    else if (byValue[entry.value]) cursor.fail(`${entry.name} has the number of another name`)
    else {
      byValue[entry.value] = entry
      declare(entry.name, entry)
    }
  }
  for (const { name, value } of aliases) declare(name, byValue[value] ?? cursor.fail(`${name} is an alias of nothing`))
  return { size, all: byValue.filter((symbol) => symbol !== undefined), byValue, byName }
}

/** The table with these symbols, each in the place of any that has its value. */
export function withSymbols<T extends Named>(table: SymbolTable<T>, symbols: readonly T[]): SymbolTable<T> {
  if (symbols.length === 0) return table
  const byValue = [...table.byValue]
  for (const symbol of symbols) byValue[symbol.value] = symbol
  const names = [...table.byName, ...symbols.map((symbol) => [symbol.name, symbol] as const)]
  const byName = new Map(names.map(([name, { value }]) => [name, byValue[value] as T]))
  return { size: byValue.length - 1, all: byValue.filter((symbol) => symbol !== undefined), byValue, byName }
}
