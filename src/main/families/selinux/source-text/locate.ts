// A compiled rule does not say where it was written, so this folder finds the statement that can have made it.

import type { Cut } from '../../../../shared/api/repair'
import type { Source, Span } from '../../../../shared/language/span'
import { lazy } from '../../collections'
import { sourceLanguage } from '../detect'
import { readCil } from './cil'
import { fieldsIn, readConf } from './conf'
import { ANY, type Statement, type Written } from './statement'

/** How loosely a written name fits a compiled one. */
const LOOSENESS = { member: 1, any: 4, otherGuard: 16, none: Number.POSITIVE_INFINITY }

/** Finds rules, as `sesearch` prints them, and booleans. The text is read when the first is asked for. */
export class SourceLocator {
  private readonly written = lazy(() => read(this.sources))

  constructor(private readonly sources: readonly Source[]) {}

  /** The statement that fits best. */
  readonly locate = (cut: Cut): Span | undefined => this.fitting(cut)[0]?.statement.span

  /** Every statement that may have gone into the compiled rule. `isKept` says whether a name is an attribute of the compiled policy. */
  origins(cut: Cut, isKept: (name: string) => boolean): Statement[] {
    const [keyword, ...sides] = wordsOf(cut)
    // The compiler keeps an allow rule on an attribute apart, unless it has to write it out for each member.
    const isApart = ({ fields }: Statement): boolean =>
      keyword === 'allow' &&
      sides.length > 2 &&
      !fields[1]?.includes('self') &&
      fields
        .slice(0, 2)
        .some(
          (names, at) =>
            !names.includes(sides[at] ?? '') && names.some(isKept) && !names.some((name) => name.startsWith('-')),
        )
    return this.fitting(cut)
      .map(({ statement }) => statement)
      .filter((statement) => statement.isGuarded === isGuarded(cut) && !isApart(statement))
  }

  /** The closest first. */
  private fitting(cut: Cut): { statement: Statement; looseness: number }[] {
    if (cut.kind !== 'rule' && cut.kind !== 'boolean') return []
    const written = this.written()
    const [keyword, ...names] = wordsOf(cut)
    const wanted = keyword === 'range_transition' ? names.slice(0, 3) : names
    const guardFit = (statement: Statement): number =>
      statement.isGuarded === isGuarded(cut) ? 0 : LOOSENESS.otherGuard
    return written.statements
      .filter((statement) => statement.keyword === keyword)
      .map((statement) => ({ statement, looseness: guardFit(statement) + loosenessOf(written, statement, wanted) }))
      .filter(({ looseness }) => looseness < LOOSENESS.none)
      .sort((a, b) => a.looseness - b.looseness)
  }
}

function wordsOf({ kind, name }: Cut): string[] {
  return fieldsIn(kind === 'rule' ? (name.split(';')[0] ?? '') : `bool ${name}`).flat()
}

function isGuarded({ name }: Cut): boolean {
  return /;\s*\S/.test(name)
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
