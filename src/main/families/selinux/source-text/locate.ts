// A compiled rule does not say where it was written, so this folder finds the statement that can have made it.

import type { Cut } from '../../../../shared/api/repair'
import type { Source, Span } from '../../../../shared/language/span'
import { sourceLanguage } from '../detect'
import { readCil } from './cil'
import { fieldsIn, readConf } from './conf'
import { ANY, type Statement, type Written } from './statement'

/** How loosely a written name fits a compiled one. */
const LOOSENESS = { member: 1, any: 4, otherGuard: 16, none: Number.POSITIVE_INFINITY }

/** Finds rules, as `sesearch` prints them, and booleans. The text is read when the first is asked for. */
export function sourceLocator(sources: readonly Source[]): (cut: Cut) => Span | undefined {
  let written: Written | undefined
  return ({ kind, name }) => {
    if (kind !== 'rule' && kind !== 'boolean') return undefined
    written ??= read(sources)
    const [rule = '', guard] = (kind === 'rule' ? name : `bool ${name}`).split(/;\s*/)
    const [keyword, ...wanted] = fieldsIn(rule).flat()
    let best: { span?: Span; looseness: number } = { looseness: LOOSENESS.none }
    for (const statement of written.statements) {
      if (statement.keyword !== keyword) continue
      const guardFit = statement.isGuarded === Boolean(guard) ? 0 : LOOSENESS.otherGuard
      const looseness =
        guardFit + loosenessOf(written, statement, keyword === 'range_transition' ? wanted.slice(0, 3) : wanted)
      if (looseness < best.looseness) best = { span: statement.span, looseness }
    }
    return best.span
  }
}

function read(sources: readonly Source[]): Written {
  const written: Written = { statements: [], members: new Map() }
  const isCil = ({ text }: Source): boolean => sourceLanguage(text) === 'cil'
  readCil(sources.filter(isCil), written)
  for (const source of sources) if (!isCil(source)) readConf(source, written)
  return written
}

function loosenessOf({ members }: Written, { fields }: Statement, wanted: readonly string[]): number {
  if (fields.length !== wanted.length) return LOOSENESS.none
  let sum = 0
  for (const [at, name] of wanted.entries()) {
    const names = fields[at] as readonly string[]
    if (names.includes(`-${name}`)) return LOOSENESS.none
    if (names.includes(name) || (at === 1 && name === wanted[0] && names.includes('self'))) continue
    const behind = new Set(names)
    for (const each of behind) for (const member of members.get(each) ?? []) behind.add(member)
    if (!behind.has(name) && !behind.has(ANY)) return LOOSENESS.none
    sum += behind.has(name) ? LOOSENESS.member : LOOSENESS.any
  }
  return sum
}
