import { basename } from 'node:path'
import type { Gap } from '../../../shared/api/gaps'
import { columnName } from '../../../shared/api/tables'
import type { ReadingNotes } from '../../../shared/families/reading-notes'
import { plural } from '../../../shared/language/check/symbols'
import { printName } from '../../../shared/language/print-formula'
import { digestOf } from '../digest'
import type { Extraction } from './extract'
import type { NameSet } from './name-set'
import { freeSlots, labelOf } from './plan'
import type { TableText } from './settings'
import { signatureOf } from './target'

const MOST_LISTED = 30
const LONGEST_QUOTE = 60
/** New names times members: the cost of looking for misspellings. */
const MOST_COMPARISONS = 2_000_000

function listed(items: readonly string[]): string {
  const more = items.length - MOST_LISTED
  return `${items.slice(0, MOST_LISTED).join(', ')}${more > 0 ? ` and ${more} more` : ''}`
}

function quoted(cells: readonly string[]): string {
  const text = cells.filter(Boolean).join(', ').replace(/\s+/g, ' ')
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`
}

/** One sentence on how the table was read, and what that did to the component. */
export function summaryOf({ plan, facts, known }: Extraction, { name, settings }: TableText): string {
  const { target, layout, uses, header } = plan
  const columns = uses.flatMap((use, column) =>
    typeof use === 'number' ? `${labelOf(target, use)} in column ${columnName(column)}` : [],
  )
  const [across, inCells] = layout === 'grid' ? freeSlots(target, uses) : []
  if (across !== undefined) columns.push(`${labelOf(target, across)} across row ${header?.number}`)
  if (inCells !== undefined) columns.push(`${labelOf(target, inCells)} in the cells`)
  if (across === undefined) columns.push(header ? `the header in row ${header.number}` : 'no header')
  const own = target.rows.length
  const repeats = known.size > 0 ? `, of which it repeats ${known.size}` : ''
  const effect = own === 0 ? '' : `, ${settings.replace ? 'in place of' : 'beside'} the model's ${own}${repeats}`
  return `${name} gives ${signatureOf(target)} ${plural(facts.length, 'row')}${effect}. It is read with ${listed(columns)}.`
}

export function notesOfTable(extraction: Extraction, table: TableText): ReadingNotes {
  const { warnings, gaps } = doubtsOn(extraction, table)
  const notes = notesOn(extraction, table).map((note) => `${table.name}: ${note}`)
  return { assumptions: [summaryOf(extraction, table)], warnings: [...warnings, ...notes], gaps }
}

/** The cells that were not read, or were read to no effect. `isGap` is for those that may state a fact. */
export function unreadIn({ plan, sheet, stated, facts, skipped }: Extraction): { text: string; isGap: boolean }[] {
  const faults = [...skipped].map(([row, fault], at) => (at < MOST_LISTED ? `row ${row} (${fault()})` : `${row}`))
  const hasRows = sheet.rows.some(({ number }) => number > (plan.header?.number ?? 0))
  const { name } = plan.target
  return [
    stated === 0 && { text: `It gives ${name} no row at all. Is a column missing?`, isGap: hasRows },
    stated > 0 &&
      facts.length === 0 && { text: `It gives ${name} nothing new. Is it meant for that component?`, isGap: false },
    skipped.size > 0 && {
      text: `Skipped ${plural(skipped.size, 'bad row')}, which can hide a leak: ${faults.join(', ')}.`,
      isGap: true,
    },
  ].filter((each) => each !== false)
}

/** What may make any answer wrong, and so stays with the rows for good. */
export function doubtsOn(extraction: Extraction, { name }: TableText): { warnings: string[]; gaps: Gap[] } {
  const unread = unreadIn(extraction)
  const textsOf = (isGap: boolean): string[] =>
    unread.flatMap((each) => (each.isGap === isGap ? `${name}: ${each.text}` : []))
  const what = textsOf(true).join(' ')
  const { stated, sheet, skipped } = extraction
  const digest = digestOf(
    stated === 0 ? sheet.rows.flatMap(({ cells }) => cells) : Array.from(skipped.values(), (fault) => fault()),
  )
  const gap = { id: `table:${basename(name)}`, what, remedy: 'Correct the table, and give it again.', digest }
  return { warnings: textsOf(false), gaps: what ? [gap] : [] }
}

/** All that was passed over, added or matched loosely. */
export function notesOn(extraction: Extraction, { isGuessed }: TableText): string[] {
  const { plan, sheet, findings, leftOut, repeatedHeaders } = extraction
  const title = sheet.rows.filter(({ number }) => number < (plan.header?.number ?? 0))
  const headingOf = (column: number): string => {
    const heading = plan.header?.cells[column]
    return `column ${columnName(column)}${heading ? ` (${quoted([heading])})` : ''}`
  }
  const respelt = [...findings.names.values()].flatMap((names) =>
    [...names].flatMap(([text, name]) =>
      name === undefined || name === text ? [] : `${printName(text)} as ${printName(name)}`,
    ),
  )
  const additions = [...findings.additions()]
  const lists: [string, readonly string[]][] = [
    ['Passed over as a title', title.map(({ number, cells }) => `row ${number} (${quoted(cells)})`)],
    ['Passed over as repeats of the header', repeatedHeaders.map((number) => `row ${number}`)],
    ['Not read', [...leftOut].sort((a, b) => a - b).map(headingOf)],
    ...additions.map(([set, names]): [string, readonly string[]] => [`New in ${set.name}`, names.map(printName)]),
    ['New, but perhaps misspelt', additions.flatMap(([set, names]) => nearMisses(set, names))],
    ['Matched in spite of letter case or spacing', [...new Set(respelt)]],
  ]
  return [
    ...lists.flatMap(([lead, items]) => (items.length > 0 ? `${lead}: ${listed(items)}.` : [])),
    ...(isGuessed ? ['The file is not UTF-8, and is read as Windows-1252.'] : []),
  ]
}

/** `user8` beside `user7` is no slip. */
function nearMisses(set: NameSet, names: readonly string[]): string[] {
  const lettersOf = (name: string): string => name.replace(/\d+/g, '')
  return names.slice(0, MOST_COMPARISONS / (set.members.size + 1)).flatMap((name) => {
    const near = set.suggest(name).find((member) => lettersOf(member) !== lettersOf(name))
    return near === undefined || name.length < 4 ? [] : `${printName(name)} (${printName(near)}?)`
  })
}
