import { InputError } from '../../../shared/api/input-error'
import { didYouMean } from '../../../shared/language/suggest'
import type { Name, Names } from './names'
import { spelling } from './scanner'
import { type ArbacFile, type Goal, type Rule, Rules } from './syntax'

export type Section = 'CA' | 'CR'

export const HOW_TO_WRITE =
  'Write its section and the entry, such as "CA <Admin,Staff,Doctor>", "CR <Admin,Doctor>" or "UA <alice,Doctor>".'

export function unquoted(name: string): string {
  return name.trim().replace(/^"(.*)"$/s, '$1')
}

export function splitOutsideQuotes(text: string, mark: ',' | '&'): string[] {
  return text.split(new RegExp(`${mark}(?=(?:[^"]*"[^"]*")*[^"]*$)`))
}

/** A user who came from a table may have any character in their name, so it needs no quotes here. */
export function printAssignment(user: string, role: string): string {
  return `UA <${user},${spelling(role)}>`
}

export function printRule({ roles }: ArbacFile, section: Section, { admin, condition, target }: Rule): string {
  const name = (role: number): string => (role < 0 ? `-${name(~role)}` : spelling(roles.at(role).text))
  const fields = [name(admin), ...(section === 'CA' ? [condition.map(name).join('&')] : []), name(target)]
  return `${section} <${fields.join(',')}>`
}

export function printGoal({ user, roles }: Goal): string {
  return `Goal ${[...(user ? [user] : []), ...roles].map(({ text }) => spelling(text)).join(' ')}`
}

/** An entry's section and its fields, each as names with a `-` before those that are negated. */
interface Entry {
  readonly section: string
  readonly fields: { readonly name: string; readonly isNegated: boolean }[][]
}

function readEntry(text: string): Entry {
  const [, user, role] = /^\s*UA\s*<(.*?),\s*("[^"]*"|[^,]*?)\s*>\s*;?\s*$/i.exec(text) ?? []
  if (user && role)
    return { section: 'UA', fields: [user, role].map((name) => [{ name: unquoted(name), isNegated: false }]) }
  const [, section = '', body = ''] = /^\s*(\w+)\s*<(.*)>\s*;?\s*$/s.exec(text) ?? []
  const fields = splitOutsideQuotes(body, ',').map((field) =>
    splitOutsideQuotes(field, '&').map((word) => ({
      name: unquoted(word.replace(/^\s*-/, '')),
      isNegated: /^\s*-/.test(word),
    })),
  )
  return { section: section.toUpperCase(), fields }
}

/** The same for an entry such as `CA <Admin,A&-B,C>`, whatever its spacing and the order of its condition. */
export function canonical(text: string): string {
  const { section, fields } = readEntry(text)
  if (section === 'UA' && fields.length === 2)
    return printAssignment(...(fields.flat().map(({ name }) => name) as [string, string]))
  const sorted = fields.map((field) =>
    field
      .map(({ name, isNegated }) => `${isNegated ? '-' : ''}${spelling(name)}`)
      .sort()
      .join('&'),
  )
  return `${section} <${sorted.join(',')}>`
}

/** The role that an entry gives or takes. */
export function roleOf(entry: string): string {
  return readEntry(entry).fields.at(-1)?.[0]?.name ?? ''
}

export function declaredName(names: Names, kind: 'role' | 'user', text: string): Name {
  const name = names.find(text)
  if (name?.declared) return name
  const hint = didYouMean(
    text,
    names.all.filter(({ declared }) => declared).map((each) => each.text),
  )
  throw new InputError(`The policy has no ${kind} named ${text}${hint ? `; ${hint}` : '.'}`)
}

function copyOf(rules: Rules): Rules {
  const copy = new Rules()
  rules.forEach((rule) => void copy.add(rule))
  return copy
}

/** The file with more entries. They come last, so that commands keep their names. */
export function withEntries(whole: ArbacFile, texts: readonly string[]): ArbacFile {
  const roles = whole.roles.copy()
  const file = {
    ...whole,
    roles,
    assignments: [...whole.assignments],
    canAssign: copyOf(whole.canAssign),
    canRevoke: copyOf(whole.canRevoke),
  }
  const role = (name: string): number => roles.numberOf(declaredName(roles, 'role', name).text) as number
  for (const text of new Set(texts)) {
    const { section, fields } = readEntry(text)
    const [first, last] = [fields[0], fields.at(-1)].map((field) =>
      field?.length === 1 && !field[0]?.isNegated ? field[0]?.name : undefined,
    )
    if (!first || !last || !['CA', 'CR', 'UA'].includes(section) || fields.length !== (section === 'CA' ? 3 : 2)) {
      throw new InputError(`"${text}" cannot be added. ${HOW_TO_WRITE}`)
    }
    if (section === 'UA') {
      file.assignments.push([declaredName(file.users, 'user', first), roles.at(role(last))])
      continue
    }
    const literals = section === 'CA' ? (fields[1] ?? []) : []
    const condition = literals.map(({ name, isNegated }) => {
      if (literals.length === 1 && !isNegated && /^true$/i.test(name) && !roles.find(name)?.declared)
        return roles.supply(name, false)
      return isNegated ? ~role(name) : role(name)
    })
    file[section === 'CA' ? 'canAssign' : 'canRevoke'].add({
      start: 0,
      end: 0,
      admin: role(first),
      target: role(last),
      condition,
    })
  }
  return file
}
