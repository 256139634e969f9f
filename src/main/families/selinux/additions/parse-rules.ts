import { InputError } from '../../../../shared/api/input-error'
import type { Source } from '../../../../shared/language/span'
import type { Edit, Names, PlacedEdit } from './edit'

const IDLE = /^(auditallow|dontaudit|neverallow|\w+xperm|type_change|type_member)$/
const WORD = /^([\w.-]+|\*)$/
const RULE_FORMS =
  'Write an allow, type_transition, role_transition, range_transition or permissive statement, as sesearch prints it'

/** Splits `a { b c }:file read` into its sets of names. Undefined for complements and other syntax. */
function fieldsOf(text: string): Names[] | undefined {
  const fields: string[][] = []
  let depth = 0
  for (const [token] of text.matchAll(/[{}]|[^\s{}:,]+/g)) {
    if (token === '}' && --depth < 0) return undefined
    if (token === '}') continue
    if (depth === 0) fields.push([])
    if (token === '{') depth++
    else if (WORD.test(token) && !token.startsWith('-')) fields.at(-1)?.push(token)
    else return undefined
  }
  return depth === 0 && fields.every((names) => names.length > 0) ? fields : undefined
}

/** The statements that `.te` files, Magisk and sesearch write alike, but for punctuation. */
function commonEdit(keyword: string, rest: string, guard?: string): Edit | undefined {
  if (IDLE.test(keyword)) return { kind: 'idle', keyword }
  const fields = fieldsOf(rest.replace(/"[^"]*"\s*$/, 'name')) ?? []
  const [sources = [], targets = [], classes = [], last = []] = fields
  const [result, another] = last
  if (keyword === 'allow' && fields.length === 4)
    return { kind: 'allow', sources, targets, classes, permissions: last, guard }
  if (keyword === 'type_transition' && fields.length === 5)
    return { kind: 'idle', keyword: 'type_transition by file name' }
  if (keyword === 'type_transition' && fields.length === 4 && result && !another)
    return { kind: keyword, sources, targets, classes, result, guard }
  if (guard !== undefined) return undefined
  return keyword === 'permissive' && fields.length === 1 ? { kind: keyword, names: sources } : undefined
}

function split(statement: string): [keyword: string, rest: string] {
  const [, keyword = '', rest = ''] = /^(\w*)(.*)$/s.exec(statement.trim()) ?? []
  return [keyword, rest]
}

function magiskEdit(statement: string): Edit | undefined {
  const [keyword, rest] = split(statement)
  const genfs = keyword === 'genfscon' && /^\s+(\S+)\s+\S+\s+[^:\s]+:[^:\s]+:([^:\s]+)\S*$/.exec(rest)
  if (genfs) return { kind: 'genfscon', fileSystem: genfs[1] as string, type: genfs[2] as string }
  const fields = fieldsOf(rest) ?? []
  const [names = [], second, classes = [], permissions = []] = fields
  if (keyword === 'deny' && fields.length === 4)
    return { kind: 'deny', sources: names, targets: second ?? [], classes, permissions }
  if ((keyword === 'enforce' || keyword === 'attribute') && fields.length === 1) return { kind: keyword, names }
  if (['type', 'create'].includes(keyword) && [1, 2].includes(fields.length))
    return { kind: 'type', names, attributes: second ?? ['domain'] }
  if (['typeattribute', 'attradd'].includes(keyword) && second && fields.length === 2)
    return { kind: 'typeattribute', names, attributes: second }
  return commonEdit(keyword, rest)
}

/** A `sepolicy.rule`: one statement to a line. */
export function parseMagisk({ name, text }: Source): PlacedEdit[] {
  return text.split('\n').flatMap((line, at) => {
    const statement = line.replace(/#.*/, '').replace(/;\s*$/, '').trim()
    if (!statement) return []
    const edit = magiskEdit(statement)
    if (!edit)
      throw new InputError(
        `${name}:${at + 1}: this is not one of Magisk's policy statements: ${statement.slice(0, 200)}`,
      )
    return { ...edit, place: `${name}:${at + 1}`, isLenient: true }
  })
}

/** Undefined for a `.te` file with more than plain rules, which needs the compiler. */
export function parsePlainModule({ name, text }: Source): PlacedEdit[] | undefined {
  const blank = (found: string): string => found.replace(/[^\n]/g, '')
  const body = text
    .replace(/#.*/g, '')
    .replace(/^\s*module\s+[\w.-]+\s+[\d.]+\s*;|\brequire\s*\{([^{}]|\{[^{}]*\})*\}/g, blank)
  const statements = body.split(';')
  if (statements.pop()?.trim()) return undefined
  let line = 1
  const edits = statements.map((statement) => {
    const start = line + (/^\s*/.exec(statement)?.[0].split('\n').length ?? 1) - 1
    line += statement.split('\n').length - 1
    const edit = commonEdit(...split(statement))
    return edit && { ...edit, place: `${name}:${start}` }
  })
  return edits.every((edit) => edit !== undefined) ? edits : undefined
}

function writtenEdit(statement: string, guard: string | undefined): Edit | undefined {
  const [keyword, rest] = split(statement)
  const range = keyword === 'range_transition' && /^\s+([\w.-]+)\s+([\w.-]+)(?:\s*:\s*(\w+))?\s+(\S.*)$/.exec(rest)
  if (range && guard === undefined) {
    const [, source = '', target = '', objectClass = 'process', result = ''] = range
    return { kind: 'range_transition', sources: [source], targets: [target], classes: [objectClass], result }
  }
  const fields = fieldsOf(rest) ?? []
  const [sources = [], targets = []] = fields
  if (keyword === 'allow' && fields.length === 2 && guard === undefined) return { kind: 'role_allow', sources, targets }
  if (keyword === 'role_transition' && [3, 4].includes(fields.length) && guard === undefined) {
    return {
      kind: keyword,
      sources,
      targets,
      classes: fields.length === 4 ? (fields[2] as Names) : ['process'],
      result: `${fields.at(-1)}`,
    }
  }
  return commonEdit(keyword, rest, guard)
}

/** A rule of a question, with its condition behind it where it has one. */
export function parseWrittenRule(text: string): PlacedEdit {
  const [, statement = '', guard] = /^([^;[]*);?\s*(\[.*)?$/s.exec(text.trim()) ?? []
  const edit = writtenEdit(statement, guard)
  if (!edit || edit.kind === 'idle') throw new InputError(`"${text}" cannot be added. ${RULE_FORMS}.`)
  return { ...edit, place: `"${text}"` }
}
