import { type Crossing, EVERY_TENANT, type TenantMatrix } from '../../../../shared/api/tenants'
import { groupBy } from '../../../../shared/group-by'
import { cellsOf, MOST_IN_GRID, matrixSentence } from '../../../../shared/reports/tenant-matrix'
import { effortText } from '../../../../shared/reports/who-report'
import { inWords } from '../../../../shared/reports/words'
import type { Line } from '../terminal'
import { caveats, headline, section, table, unknownSections, wrapped } from './parts'

const MOST_WIDTH = 120

/** Nothing where it would not fit a screen. */
function gridOf(matrix: TenantMatrix): string[] {
  const { from, to, undecided } = matrix
  if (to.length > MOST_IN_GRID) return []
  const cellOf = cellsOf(matrix)
  const textOf = (row: string, column: string): string => {
    const crossing = cellOf(row, column)
    if (crossing) return `${crossing.steps || 'now'}`
    return row === column ? '\\' : undecided.includes(row) ? '?' : '.'
  }
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, at) => cell.padEnd(Math.max((to[at] as string).length, 'now'.length)))
      .join('  ')
      .trimEnd()
  const lines = table([
    ['', line(to)],
    ...from.map((row) => [row, line(to.map((column) => textOf(row, column)))] as const),
  ])
  return lines.every(({ length }) => length <= MOST_WIDTH) ? lines : []
}

function listOf(noun: string, crossings: readonly Crossing[]): string[] {
  const alike = groupBy(crossings, (each) => `${each.from} ${each.source} ${effortText(each)}`)
  return table(
    [...alike.values()].map((some) => {
      const [first] = some as [Crossing]
      const into = inWords(some.map(({ to }) => (to === EVERY_TENANT ? `every ${noun}` : to)))
      return [`${first.from} → ${into}`, `${effortText(first)}, from ${first.source}`]
    }),
  )
}

export function tenantMatrixLines(noun: string, matrix: TenantMatrix): Line[] {
  const { crossings, undecided, unknown } = matrix
  const sentence = matrixSentence(noun, matrix)
  return [
    unknown ? headline('INCOMPLETE', 'yellow', sentence) : sentence,
    ...section('Steps from each row into each column', crossings.length > 0 ? gridOf(matrix) : []),
    ...section(`Crossings (${crossings.length})`, listOf(noun, crossings)),
    ...section(
      'To see a route',
      crossings.length > 0 ? [`leakpath check FILE… --from ${noun}:NAME --reach ${noun}:NAME`] : [],
    ),
    ...section(`Undecided (${undecided.length})`, wrapped(undecided), 'yellow'),
    ...unknownSections(matrix),
    ...caveats(matrix),
  ]
}
