import { GRID_COLUMN, SEPARATORS, type Separator, type TableSettings } from '../../../shared/api/tables'
import { markOf } from './cells'
import { Extraction } from './extract'
import { NAMED } from './headings'
import type { NameSet } from './name-set'
import { type Plan, usesOf } from './plan'
import { planGrids } from './plan-grid'
import { hasCredibleHeader, planRows } from './plan-rows'
import type { TableText } from './settings'
import { declaredSeparator, parseSheet, type Sheet, type SheetRow, widthOf } from './sheet'
import type { Schema, Target } from './target'

const SAMPLE_ROWS = 100
const SAMPLE_CELLS = 5000
const MOST_TITLE_ROWS = 30
const MOST_HEADERS_TRIED = 8
const MOST_NAMES_JUDGED = 40

/** What a name counts for. A misspelling counts for more than a new name, so that it is reported, not added. */
const WORTH = { known: 1, misspelt: 0.7, new: 0.3, foreign: 0 }

export interface Candidate {
  /** Of the first rows alone. */
  readonly trial: Extraction
  readonly fit: number
}

/** Every way to read the table's first rows that the settings leave open, the best fit first. */
export function candidatesFor(table: TableText, schema: Schema, targets: readonly Target[]): Candidate[] {
  const candidates = samplesOf(table).flatMap((sheet) =>
    targets
      .flatMap((target) => plansFor(target, sheet, table.settings))
      .map((plan) => new Extraction(plan, sheet, [], false))
      .map((trial) => ({ trial, fit: fitOf(trial, schema) })),
  )
  return candidates.sort((a, b) => b.fit - a.fit)
}

/** The first rows under each separator that splits nearly as many of them as any other. */
export function samplesOf({ name, text, settings }: TableText): Sheet[] {
  const given = settings.separator ?? declaredSeparator(text)
  const sheets = (given ? [given] : (Object.keys(SEPARATORS) as Separator[])).map((separator) => {
    const sheet = parseSheet(name, text, separator, SAMPLE_ROWS + (settings.header ?? 0))
    const room = Math.max(MOST_TITLE_ROWS, SAMPLE_CELLS / widthOf(sheet.rows)) + (settings.header ?? 0)
    return { ...sheet, rows: sheet.rows.slice(0, room) }
  })
  const split = ({ rows }: Sheet): number => rows.filter(({ cells }) => cells.length > 1).length / (rows.length || 1)
  const most = Math.max(...sheets.map(split))
  const likely = sheets.filter((sheet) => split(sheet) >= most / 2).sort((a, b) => split(b) - split(a))
  return most === 0 ? likely.slice(0, 1) : likely
}

function plansFor(target: Target, { rows }: Sheet, settings: TableSettings): Plan[] {
  const { into, header, columns } = settings
  const given = columns && usesOf(target, columns)
  if (columns && !given) return []
  const layout = settings.layout ?? (given?.includes(GRID_COLUMN) ? 'grid' : undefined)
  const headers: readonly SheetRow[] =
    header === undefined
      ? rows
          .slice(0, MOST_TITLE_ROWS)
          .filter(({ cells }) => cells.length >= Math.min(2, target.slots.length))
          .slice(0, MOST_HEADERS_TRIED)
      : rows.filter(({ number }) => number === header)

  const headed = layout === 'grid' ? [] : headers.map((row) => planRows(target, rows, row, given))
  const asRows = [
    ...headed.filter((plan) => header !== undefined || hasCredibleHeader(plan)),
    ...(layout !== 'grid' && !header ? [planRows(target, rows, undefined, given)] : []),
  ]
  // Any list of words would do as a set's members, so it has to say that it is one.
  if (target.shape === 'set' && into === undefined) {
    return widthOf(rows) === 1 ? asRows.filter(({ named }) => named >= NAMED.bySynonym) : []
  }
  const asGrid = layout === 'rows' ? [] : headers.flatMap((row) => planGrids(target, rows, row, given))
  return [...asRows, ...asGrid]
}

/** Mostly how well the names suit their sets. Whatever a reading passes over counts against it. */
function fitOf({ plan, sheet, findings, leftOut, stated }: Extraction, { sets }: Schema): number {
  const worthOf = (text: string, set: NameSet): number => {
    if (set.knows(text)) return WORTH.known
    if (sets.some((other) => other.family !== set.family && other.knows(text))) return WORTH.foreign
    if (set.isOpen) return markOf(text) === undefined ? WORTH.new : WORTH.foreign
    return set.suggest(text).length > 0 ? WORTH.misspelt : WORTH.foreign
  }
  const { slots } = plan.target
  const worths = slots.map(({ set }) => {
    const texts = [...(findings.names.get(set)?.keys() ?? [])].slice(0, MOST_NAMES_JUDGED)
    return texts.reduce((sum, text) => sum + worthOf(text, set), 0) / (texts.length || 1)
  })
  const unresolved = [...findings.names.values()].flatMap((names) => [...names.values()].filter((name) => !name))
  const otherProblems = findings.problemCount - unresolved.length + sheet.problems.length
  const title = sheet.rows.filter(({ number }) => number < (plan.header?.number ?? 0))
  return (
    worths.reduce((sum, worth) => sum + worth, 0) / slots.length +
    0.4 * plan.named -
    (0.5 * leftOut.size) / widthOf(sheet.rows) -
    0.3 * Math.min(1, otherProblems / (stated || 1)) -
    0.01 * title.length -
    (stated === 0 && (plan.layout === 'grid' || !plan.header) ? 1 : 0) -
    (plan.doubt ? 0.05 : 0)
  )
}
