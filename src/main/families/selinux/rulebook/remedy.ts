// Cuts as an administrator makes them: commands for the running system, a CIL module, or edits to the source.

import { onOff } from '../../../../shared/api/on-off'
import type { Cut, FixFile } from '../../../../shared/api/repair'
import { erasing } from '../../../../shared/language/edit/layout'
import type { Span } from '../../../../shared/language/span'
import { shellWord } from '../../../../shared/reports/words'
import { type FileEdit, fileEdit, type Locate, type Remedy } from '../../rulebook'

const ALLOW = /^allow\s+(\S+)\s+([^\s:]+)\s*:\s*([^\s{]+)\s*\{?([^;}]*)/
const PERMISSIVE = /^permissive\s+([^\s;]+)/
/** A compiled policy may have any bytes for a name, and these would be read as more than a name. */
const PLAIN_NAME = /^\w[\w.-]*$/

const DENY_NEEDS =
  'deny needs SELinux userspace 3.6 or later. It takes a permission from every rule that grants it between those types, whatever the booleans.'

interface Allow {
  readonly source: string
  readonly target: string
  readonly className: string
  readonly permissions: readonly string[]
}

export function remedyOf(cuts: readonly Cut[], locate: Locate): Remedy {
  const commands = cuts.flatMap((cut) => commandFor(cut) ?? [])
  const denials = cuts.flatMap((cut) => denialFor(cut) ?? [])
  const byHand = cuts.filter((cut) => !commandFor(cut) && !denialFor(cut)).map(({ name }) => name)
  const rest = byHand.map(
    (name) => `Not done here, and still to be taken out of the policy's source: ${JSON.stringify(name)}`,
  )
  const file = (name: string, title: string, lines: readonly string[]): FixFile => ({
    name,
    title,
    text: `${lines.join('\n')}\n`,
  })
  const files = [
    commands.length > 0 &&
      file('.sh', 'Commands', [
        '#!/bin/sh',
        ...[...(denials.length > 0 ? ['The fix also needs its CIL module.'] : []), ...rest].map((line) => `# ${line}`),
        'set -e',
        ...commands,
      ]),
    denials.length > 0 &&
      file('.cil', 'CIL module', [
        ...[
          'Install this file with semodule -i.',
          DENY_NEEDS,
          ...(commands.length > 0 ? ['The fix also needs its commands.'] : []),
          ...rest,
        ].map((line) => `; ${line}`),
        ...denials,
      ]),
  ].filter((each) => each !== false)
  const edits = editsFor(cuts, locate)
  const notes = [
    ...(denials.length > 0 ? [`In the CIL module, ${DENY_NEEDS}`] : []),
    ...(commands.some((line) => line.startsWith('semanage'))
      ? ['semanage only undoes a permissive statement that it added itself.']
      : []),
    ...(byHand.length > 0
      ? [`No command or module can take this away, so it has to go from the source: ${byHand.join(' ')}`]
      : []),
  ]
  return { edits, files, notes }
}

function allowIn({ kind, name }: Cut): Allow | undefined {
  const [, source, target = '', className = '', granted = ''] = (kind === 'rule' && ALLOW.exec(name.trim())) || []
  if (source === undefined) return undefined
  const permissions = granted.trim().split(/\s+/)
  const isPlain = [source, target, className, ...permissions].every((each) => PLAIN_NAME.test(each))
  return isPlain ? { source, target, className, permissions } : undefined
}

function commandFor({ kind, name, value }: Cut): string | undefined {
  if (kind === 'boolean') return `setsebool -P ${shellWord(name)} ${onOff(value)}`
  const type = kind === 'rule' ? PERMISSIVE.exec(name)?.[1] : undefined
  return type && `semanage permissive -d ${shellWord(type)}`
}

function denialFor(cut: Cut): string | undefined {
  const rule = allowIn(cut)
  return rule && `(deny ${rule.source} ${rule.target} (${rule.className} (${rule.permissions.join(' ')})))`
}

/** Nothing unless each cut is written out by itself: editing a macro or a rule on other names would take more away. */
function editsFor(cuts: readonly Cut[], locate: Locate): FileEdit[] | undefined {
  const rewritten = new Map<string, { span: Span; text: string }>()
  for (const cut of cuts) {
    const span = locate(cut)
    if (!span) return undefined
    const place = `${span.start} ${span.source.name}`
    const text = without(cut, rewritten.get(place)?.text ?? span.source.text.slice(span.start, span.end))
    if (text === undefined) return undefined
    rewritten.set(place, { span, text })
  }
  return [...rewritten.values()].map(({ span, text }) =>
    fileEdit(text === '' ? erasingStatement(span) : { ...span, insert: text }),
  )
}

/** In CIL a semicolon after the statement begins a comment, and must stay. */
function erasingStatement(span: Span): ReturnType<typeof erasing> {
  return /^[ \t]*;/.test(span.source.text.slice(span.end)) ? { ...span, insert: '' } : erasing(span)
}

/** The statement, in CIL or the language of policy.conf, with the cut made. It is empty where nothing is left. */
function without(cut: Cut, statement: string): string | undefined {
  const wordsOf = (text: string): string[] => text.match(/[^\s(){}:;]+/g) ?? []
  const [keyword = '', ...words] = wordsOf(statement)
  if (cut.kind === 'boolean')
    return /^bool(ean)?$/.test(keyword)
      ? statement.replace(/\b(true|false)(?=\s*[);]?\s*$)/i, String(cut.value))
      : undefined
  const isWritten = (name: string, word = ''): boolean => `.${name}`.endsWith(word.startsWith('.') ? word : `.${word}`)
  const rule = allowIn(cut)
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
