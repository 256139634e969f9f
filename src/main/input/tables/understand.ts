import { InputError } from '../../../shared/api/input-error'
import { placeOf, type TableProblem, type TableSettings } from '../../../shared/api/tables'
import { didYouMean } from '../../../shared/language/suggest'
import { type Candidate, candidatesFor, samplesOf } from './candidates'
import { listIn } from './cells'
import { Extraction } from './extract'
import { mentions, naming } from './headings'
import { fold } from './name-set'
import { rowsBelow } from './plan'
import type { TableText } from './settings'
import { parseSheet, type Sheet } from './sheet'
import { suspicions, unsplitRows } from './suspicions'
import { type Schema, type Slot, signatureOf, type Target } from './target'

/** Components whose fit differs by less are not told apart. */
const CLEAR_LEAD = 0.15
const MOST_OFFERED = 5

/** A table as it was understood. Only one without problems may be used. */
export interface Reading {
  readonly table: TableText
  readonly schema: Schema
  readonly sheet: Sheet
  /** Absent where no component could be chosen. */
  readonly extraction?: Extraction
  /** The first few. */
  readonly problems: readonly TableProblem[]
  readonly problemCount: number
  /** How many rows `skipBadRows` leaves out, or would. */
  readonly badRowCount?: number
}

export function understand(table: TableText, schema: Schema): Reading {
  const chosen = choose(table, schema)
  if (!('trial' in chosen))
    return { table, schema, sheet: samplesOf(table)[0] as Sheet, problems: [chosen], problemCount: 1 }

  const { plan } = chosen.trial
  const sheet = parseSheet(table.name, table.text, chosen.trial.sheet.separator)
  const existing = table.settings.replace ? [] : plan.target.rows
  const whole = new Extraction(plan, sheet, existing, table.isGuessed)
  // Where the columns are in doubt, what follows from them is noise.
  if (plan.doubt) return { table, schema, sheet, extraction: whole, problems: [plan.doubt], problemCount: 1 }
  const bad = badRowsOf(whole)
  const extraction =
    table.settings.skipBadRows && bad.size > 0
      ? new Extraction(
          plan,
          { ...sheet, rows: sheet.rows.filter(({ number }) => !bad.has(number)) },
          existing,
          table.isGuessed,
          bad,
        )
      : whole
  const { findings } = extraction
  const general = [...sheet.problems.slice(0, 3), ...suspicions(extraction, table.settings)]
  const mayBeHeader = ({ row }: TableProblem): boolean => !plan.header && row === sheet.rows[0]?.number
  const inCells = findings.problems.map((each) =>
    mayBeHeader(each) ? { ...each, setting: each.setting ?? 'header' } : each,
  )
  const problemCount = general.length + findings.problemCount
  return { table, schema, sheet, extraction, problems: [...general, ...inCells], problemCount, badRowCount: bad.size }
}

/** None where every row is bad, since then it is the reading that is at fault. */
function badRowsOf(extraction: Extraction): Map<number, () => string> {
  const { plan, sheet, findings } = extraction
  const body = rowsBelow(sheet.rows, plan.header)
  const unsplit = new Map(unsplitRows(extraction, body).map(({ row, message }) => [row, () => message]))
  const bad = body.flatMap(({ number }) => {
    const fault = unsplit.get(number) ?? findings.badRows.get(number)
    return fault ? [[number, fault] as const] : []
  })
  return new Map(bad.length < body.length ? bad : [])
}

function choose(table: TableText, schema: Schema): Candidate | TableProblem {
  const { into } = table.settings
  const names = schema.targets.map(({ name }) => name)
  const exact = schema.targets.filter(({ name }) => into === undefined || name === into)
  const targets = exact.length > 0 ? exact : schema.targets.filter(({ name }) => fold(name) === fold(into ?? ''))
  if (into !== undefined && targets.length === 0) {
    const hint = didYouMean(into, names) ?? `it has ${names.join(', ')}`
    return { message: `the model has no component \`${into}\`: ${hint}`, setting: 'into' }
  }
  const candidates = candidatesFor(table, schema, targets)
  const [best] = candidates
  if (!best) return noFit(table.settings, targets)

  const targetOf = ({ trial }: Candidate): Target => trial.plan.target
  const lead = isUnfounded(best) ? Number.POSITIVE_INFINITY : CLEAR_LEAD
  const near = candidates
    .filter(({ fit }) => fit > best.fit - lead)
    .filter((each, at, all) => all.findIndex((other) => targetOf(other) === targetOf(each)) === at)
  const close = lead === CLEAR_LEAD && near.some(isSound) ? near.filter((each) => !hasStrangers(each)) : near
  if (close.length === 1) return close[0] as Candidate
  if (rowsBelow(best.trial.sheet.rows, best.trial.plan.header).length === 0) return best
  const [named, alsoNamed] = close.filter((each) => mentions(captionOf(table, each), targetOf(each).name))
  if (named && !alsoNamed) return named
  const listed = close
    .slice(0, MOST_OFFERED)
    .map((each) => signatureOf(targetOf(each)))
    .join(' or ')
  return { message: `it is not clear which component the table is for: ${listed}`, setting: 'into' }
}

/** Read without a problem, and with labels that vouch for it. */
function isSound({ trial: { plan, findings, stated } }: Candidate): boolean {
  return !plan.doubt && findings.problemCount === 0 && stated > 0 && plan.target.slots.some(({ set }) => !set.isOpen)
}

/** Whether it needs labels that are not even misspellings of the model's. */
function hasStrangers({ trial }: Candidate): boolean {
  return [...trial.findings.names].some(([set, names]) =>
    [...names].some(([text, name]) => name === undefined && set.suggest(text).length === 0),
  )
}

/** Sets that take new names fit any table, so a heading or a known name has to speak for each of them. */
function isUnfounded({ trial: { plan, sheet } }: Candidate): boolean {
  const { slots } = plan.target
  const isBacked = (slot: Slot, at: number): boolean => {
    const column = plan.uses.indexOf(at)
    const cells = sheet.rows.flatMap((row) => (column < 0 ? row.cells : (row.cells[column] ?? [])))
    const isKnown = cells.some((cell) => listIn(cell, slot.set).some((name) => slot.set.knows(name)))
    return isKnown || naming(plan.header?.cells[column] ?? '', slot) > 0
  }
  return slots.every(({ set }) => set.isOpen) && !slots.every(isBacked)
}

/** The file's own name, the title and the header. */
function captionOf({ name }: TableText, { trial: { plan, sheet } }: Candidate): string {
  const above = sheet.rows.filter(({ number }) => number <= (plan.header?.number ?? 0))
  return [name.replace(/^.*[\\/]/, ''), ...above.flatMap(({ cells }) => cells.slice(0, 20))].join(' ')
}

function noFit({ columns, header, layout }: TableSettings, targets: readonly Target[]): TableProblem {
  const listed = targets.map(signatureOf).join(', ')
  if (columns) return { message: `the columns ${columns.join(', ')} fit none of ${listed}`, setting: 'columns' }
  if (header) return { message: `row ${header} is empty or missing, so it cannot be the header`, setting: 'header' }
  if (layout === 'grid') return { message: 'a grid needs a header, and a relation or a map to fill', setting: 'layout' }
  return { message: `the table fits no component of the model${listed && `: ${listed}`}`, setting: 'into' }
}

const REMEDIES: Record<keyof TableSettings, string> = {
  into: 'Name the component with --into.',
  layout: 'Name the layout with --layout.',
  header: 'If the table has a header, name its row with --header.',
  columns: 'Say what each column holds with --columns, such as --columns User,-,Role.',
  separator: 'If the cells are split in the wrong places, name the separator with --separator.',
  encoding: 'Save the file as UTF-8, or name its code page, such as --encoding windows-1252.',
  replace: "To drop the model's own values, add --replace.",
  skipBadRows: 'To go on without the bad rows, add --skip-bad-rows.',
}

/** What was read. Throws, with every problem's place, where there are any. */
export function accept({ table, extraction, problems, problemCount, badRowCount }: Reading): Extraction {
  if (extraction && problemCount === 0) return extraction
  const lines = problems.map((problem) => {
    const place = placeOf(problem)
    return `${table.name}${place ? `, ${place}` : ''}: ${problem.message}${problem.message.endsWith('?') ? '' : '.'}`
  })
  if (problemCount > problems.length) lines.push(`There are ${problemCount - problems.length} more problems.`)
  if (extraction)
    lines.push(
      `It was read as ${extraction.plan.layout === 'grid' ? 'a grid' : 'rows'} of ${signatureOf(extraction.plan.target)}.`,
    )
  const remedies = new Set(problems.flatMap(({ setting }) => (setting ? REMEDIES[setting] : [])))
  if (badRowCount && !table.settings.skipBadRows) remedies.add(REMEDIES.skipBadRows)
  throw new InputError([...lines, ...remedies].join('\n'))
}
