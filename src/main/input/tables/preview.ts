import { GRID_COLUMN, LEFT_OUT, type PreviewRow, type TablePreview } from '../../../shared/api/tables'
import { printName } from '../../../shared/language/print-formula'
import type { Row } from '../../../shared/model/facts'
import { listIn } from './cells'
import type { Extraction } from './extract'
import { notesOn, unreadIn } from './notes'
import { columnUse, freeSlots, labelOf } from './plan'
import { type SheetRow, widthOf } from './sheet'
import { signatureOf, slotAt, type Target } from './target'
import type { Reading } from './understand'

const SHOWN = { rows: 50, columns: 40, facts: 50, characters: 200 }

export function previewOf(reading: Reading): TablePreview {
  const { table, schema, sheet, extraction, problems, problemCount } = reading
  const plan = extraction?.plan
  const shown = sheet.rows.filter(({ number }, at) => at < SHOWN.rows || problems.some(({ row }) => row === number))
  const columnCount = widthOf(sheet.rows)
  const uses = Array.from({ length: columnCount }, (_, column) =>
    plan ? labelOf(plan.target, columnUse(plan, column)) : '',
  )
  return {
    name: table.name,
    settings: {
      ...table.settings,
      separator: sheet.separator,
      ...(table.isGuessed && { encoding: '' }),
      into: plan?.target.name,
      ...(plan && { layout: plan.layout, header: plan.header?.number ?? 0, columns: uses }),
    },
    components: schema.targets.map((target) => ({
      name: target.name,
      signature: signatureOf(target),
      labels: target.slots.map(({ label }) => label),
    })),
    rows: shown.map((row) => previewRow(row, reading)),
    rowCount: sheet.rows.length,
    columnCount,
    existing: plan?.target.rows.length ?? 0,
    facts: extraction?.facts.slice(0, SHOWN.facts).map((fact) => printFact(extraction.plan.target, fact)) ?? [],
    factCount: extraction?.facts.length ?? 0,
    notes: extraction ? [...unreadIn(extraction).map(({ text }) => text), ...notesOn(extraction, table)] : [],
    problems: [...problems],
    problemCount,
    badRowCount: reading.badRowCount ?? 0,
  }
}

function previewRow({ number, cells }: SheetRow, { extraction, problems }: Reading): PreviewRow {
  const header = extraction?.plan.header?.number ?? 0
  const isHeader = number === header || extraction?.repeatedHeaders.includes(number)
  const part = number < header ? 'title' : isHeader ? 'header' : extraction?.skipped.has(number) ? 'skipped' : 'data'
  return {
    number,
    part,
    cells: cells.slice(0, SHOWN.columns).map((text, at) => {
      const isFaulty = problems.some(({ row, column = at }) => row === number && column === at)
      const status = isFaulty ? 'problem' : extraction && statusOf(text, at, part, extraction)
      return { text: text.slice(0, SHOWN.characters), status }
    }),
  }
}

function statusOf(
  cell: string,
  column: number,
  part: PreviewRow['part'],
  { plan, findings }: Extraction,
): PreviewRow['cells'][number]['status'] {
  const use = columnUse(plan, column)
  if (use === LEFT_OUT || part === 'title' || part === 'skipped' || (part === 'header' && use !== GRID_COLUMN))
    return undefined
  const slot = use === GRID_COLUMN ? freeSlots(plan.target, plan.uses)[part === 'header' ? 0 : 1] : use
  if (slot === undefined) return undefined
  const { set } = slotAt(plan.target, slot)
  const names = findings.names.get(set) ?? new Map<string, string | undefined>()
  const texts = (names.has(cell) ? [cell] : listIn(cell, set)).filter((text) => names.has(text))
  if (texts.some((text) => names.get(text) === undefined)) return 'problem'
  if (texts.some((text) => !set.members.has(names.get(text) as string))) return 'new'
  return texts.some((text) => names.get(text) !== text) ? 'respelt' : undefined
}

function printFact({ name, shape, keyCount }: Target, fact: Row): string {
  const names = fact.map(printName)
  const [keys, values] = [names.slice(0, keyCount).join(', '), names.slice(keyCount).join(', ')]
  if (shape === 'function') return `${name}(${keys}) = ${values}`
  if (shape === 'setMap') return `${values} in ${name}(${keys})`
  return `${names.length > 1 ? `(${names.join(', ')})` : values} in ${name}`
}
