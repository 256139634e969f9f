// Changes one entry in the policy's own text, and leaves the rest of it as it is written.

import { InputError } from '../../../shared/api/input-error'
import type { RuleChange } from '../../../shared/api/rule-change'
import type { Source } from '../../../shared/language/span'
import type { FileEdit } from '../rulebook'
import { isStoller } from './detect'
import { canonical, printRule, unquoted, withEntries } from './entries'
import { type Piece, piecesOf, placesOf } from './locate'
import { erasingEntry } from './remedy'
import { Scanner, spelling } from './scanner'
import type { ArbacFile } from './syntax'

export function whyFixed(source: Source): string | undefined {
  if (!isStoller(source.text.slice(new Scanner(source).start))) return undefined
  return 'Rules in the format of Stoller et al. cannot be changed here. Edit the file, or convert it to a model.'
}

/** An entry that the policy could have, as its section and the text that stands in it. */
function written(file: ArbacFile, entry: string): [section: string, text: string] {
  const [, list, given = ''] = /^\s*(Roles|Users)\s(.*)$/s.exec(entry) ?? []
  if (list) {
    const name = unquoted(given)
    if (!/^[^"\p{Cc}]+$/u.test(name))
      throw new InputError('A name cannot be empty, or have quotes or line breaks in it.')
    if (file[list === 'Roles' ? 'roles' : 'users'].find(name)?.declared)
      throw new InputError(`The policy has ${name} already.`)
    return [list, spelling(name)]
  }
  const extended = withEntries(file, [entry])
  const section = canonical(entry).slice(0, 2)
  if (section !== 'CA' && section !== 'CR')
    return ['UA', `<${extended.assignments.at(-1)?.map(({ text }) => spelling(text))}>`]
  const rules = section === 'CA' ? extended.canAssign : extended.canRevoke
  return [section, printRule(extended, section, rules.at(rules.count - 1)).slice(section.length + 1)]
}

/** After the last of its section, on a line of its own if that one has one. */
function appending(source: Source, section: string, text: string): FileEdit {
  let last: Piece | undefined
  for (const piece of piecesOf(source)) if (piece.section === section.toUpperCase()) last = piece
  const { name: file, text: whole } = source
  if (!last)
    return {
      file,
      start: whole.length,
      end: whole.length,
      text: `${whole.endsWith('\n') ? '' : '\n'}${section} ${text};\n`,
    }
  const before = whole.slice(whole.lastIndexOf('\n', last.start) + 1, last.start)
  const isAlone = before.trim() === '' && whole.slice(last.start, last.end).toUpperCase() !== last.section
  return { file, start: last.end, end: last.end, text: `${isAlone ? `\n${before}` : ' '}${text}` }
}

export function rewrite(file: ArbacFile, source: Source, { remove, add }: RuleChange): FileEdit[] {
  const reason = whyFixed(source)
  if (reason) throw new InputError(reason)
  const places = remove === undefined ? [] : [...placesOf(source, remove)]
  if (remove !== undefined && places.length === 0)
    throw new InputError(
      `${remove} is not written in ${source.name}. If it came from a table, import that table again without it.`,
    )
  if (add === undefined) return places.map(erasingEntry)
  const [section, text] = written(file, add)
  const [first, ...twins] = places
  if (!first || !canonical(remove ?? '').startsWith(section))
    return [...places.map(erasingEntry), appending(source, section, text)]
  return [{ file: source.name, start: first.start, end: first.end, text }, ...twins.map(erasingEntry)]
}
