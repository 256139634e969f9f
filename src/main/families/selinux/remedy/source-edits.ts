// Cuts made in a policy's own text, in CIL or the language of policy.conf.

import type { Cut } from '../../../../shared/api/repair'
import { erasing, indentOf } from '../../../../shared/language/edit/layout'
import { type Span, textOf } from '../../../../shared/language/span'
import { type FileEdit, fileEdit } from '../../rulebook'
import { type PolicyDb, UNGUARDED } from '../binary/policy-db'
import { denialsOf, rulesDenied } from '../cuts/denials'
import { printRule } from '../rules/print'
import type { SourceLocator } from '../source-text/locate'
import { type Access, accessOf, isPlainName, type MadeCut } from './made-cut'

/** Nothing unless each cut is written out by itself: editing a macro or a rule on other names would take more away. */
export function sourceEdits(db: PolicyDb, cuts: readonly MadeCut[], locator: SourceLocator): FileEdit[] | undefined {
  const rewritten = new Map<string, { span: Span; text: string; isSplit: boolean }>()
  const declared = new Set<string>()
  for (const made of cuts) {
    const isSplit = made.resolved.kind === 'permission'
    const wide = isSplit ? widerRule(db, made) : made
    const origins = wide ? locator.origins(wide.cut, (name) => db.types.byName.get(name)?.isAttribute === true) : []
    // Conditions are not read, so of several conditional statements it is not known which is meant.
    if (!wide || origins.length === 0 || (origins.length > 1 && origins[0]?.isGuarded)) return undefined
    for (const { span } of origins) {
      const place = `${span.start} ${span.source.name}`
      const known = rewritten.get(place)
      if (known && (known.isSplit || isSplit)) return undefined
      const rest = without(wide.cut, accessOf(db, wide.resolved), known?.text ?? textOf(span))
      const text = isSplit && rest !== undefined ? narrowed(db, made, wide, { span, rest, declared }) : rest
      if (text === undefined) return undefined
      rewritten.set(place, { span, text, isSplit })
    }
  }
  const edits = [...rewritten.values()].map(({ span, text }) =>
    fileEdit(text === '' ? erasingStatement(span) : { ...span, insert: text }),
  )
  return [...rewritten.values()].some(({ span }) => emptiesBranch(span, edits)) ? undefined : edits
}

/** In CIL a semicolon after the statement begins a comment, and must stay. */
function erasingStatement(span: Span): ReturnType<typeof erasing> {
  return /^[ \t]*;/.test(span.source.text.slice(span.end)) ? { ...span, insert: '' } : erasing(span)
}

/** CIL refuses a branch of a condition that has no statement. */
function emptiesBranch({ source }: Span, edits: readonly FileEdit[]): boolean {
  const edited = edits
    .filter(({ file }) => file === source.name)
    .sort((a, b) => b.start - a.start)
    .reduce((text, { start, end, text: insert }) => text.slice(0, start) + insert + text.slice(end), source.text)
  const count = (text: string): number => text.replace(/;.*/g, '').split(/\(\s*(?:true|false)\s*\)/).length
  return count(edited) > count(source.text)
}

/** The cut of the one rule that grants the permission, where there is just one. */
function widerRule(db: PolicyDb, { resolved }: MadeCut): MadeCut | undefined {
  if (resolved.kind !== 'permission' || denialsOf(db).length > 0) return undefined
  const rules = rulesDenied(db, resolved.denial)
  const [rule] = rules
  if (rule === undefined || rules.length > 1) return undefined
  const bits = resolved.denial.bits & (db.rules.data[rule] as number)
  return { cut: { kind: 'rule', name: printRule(db, rule, bits) }, resolved: { kind: 'allow', rules, bits } }
}

/** `rest` is the statement without the permission, which other rules then give back to all but the one domain. */
function narrowed(
  db: PolicyDb,
  made: MadeCut,
  wide: MadeCut,
  { span, rest, declared }: { span: Span; rest: string; declared: Set<string> },
): string | undefined {
  const [own, all] = [made, wide].map(({ resolved }) => accessOf(db, resolved)) as [Access, Access]
  const isAttribute = (name: string): boolean => db.types.byName.get(name)?.isAttribute !== false
  // Inside a block a name may mean something else.
  const isGlobal = [own.source, own.target, all.source, all.target].every(
    (name) => isPlainName(name) && !name.includes('.'),
  )
  if (!isGlobal || isAttribute(own.source) || (isAttribute(own.target) && own.target !== all.target)) return undefined
  const isCil = textOf(span).startsWith('(')
  const rule = wide.resolved.kind === 'allow' ? wide.resolved.rules[0] : undefined
  // CIL has no declarations under a condition.
  if (isCil && db.rules.guard[rule ?? 0] !== UNGUARDED) return undefined

  const lines = rest ? [rest] : []
  let isTaken = false
  const except = (attribute: string, type: string): string => {
    if (!isCil) return `{ ${attribute} -${type} }`
    const name = `${attribute}_except_${type}`
    isTaken ||= db.types.byName.has(name) || declared.has(name)
    declared.add(name)
    lines.push(`(typeattribute ${name})`, `(typeattributeset ${name} (and ${attribute} (not ${type})))`)
    return name
  }
  const allow = (source: string, target: string): void => {
    const granted = all.permissions.join(' ')
    lines.push(
      isCil
        ? `(allow ${source} ${target} (${all.className} (${granted})))`
        : `allow ${source} ${target}:${all.className} { ${granted} };`,
    )
  }
  if (all.source !== own.source) allow(except(all.source, own.source), all.target)
  if (all.target !== own.target) allow(own.source, except(all.target, own.target))
  return isTaken ? undefined : lines.join(`\n${indentOf(span) ?? ''}`)
}

/** The statement with the cut made. It is empty where nothing is left. `rule` is given for a cut of an allow rule. */
function without(cut: Cut, rule: Access | undefined, statement: string): string | undefined {
  const wordsOf = (text: string): string[] => text.match(/[^\s(){}:;]+/g) ?? []
  const [keyword = '', ...words] = wordsOf(statement)
  if (cut.kind === 'boolean')
    return /^bool(ean)?$/.test(keyword)
      ? statement.replace(/\b(true|false)(?=\s*[);]?\s*$)/i, String(cut.value))
      : undefined
  const isWritten = (name: string, word = ''): boolean => `.${name}`.endsWith(word.startsWith('.') ? word : `.${word}`)
  if (!rule) {
    const [, ...names] = wordsOf(cut.name.split(';')[0] ?? '')
    const isAlone = !['call', 'blockinherit'].includes(keyword) && !statement.includes('{')
    return isAlone && names.slice(0, 2).every((name, at) => isWritten(name, words[at])) ? '' : undefined
  }
  const [source, target, className, ...granted] = words
  const isSame =
    keyword === 'allow' &&
    isWritten(rule.source, source) &&
    isWritten(rule.target, target === 'self' ? source : target) &&
    className === rule.className &&
    !/\{[^}]*\}[^:]*:|:\s*\{|[~*]|\((all|not|and|or|xor)\b/.test(statement)
  if (!isSame || !rule.permissions.every((each) => granted.includes(each))) return undefined
  const left = granted.filter((each) => !rule.permissions.includes(each))
  if (left.length === 0) return ''
  return statement.startsWith('(')
    ? `(allow ${source} ${target} (${className} (${left.join(' ')})))`
    : `allow ${source} ${target}:${className} { ${left.join(' ')} };`
}
