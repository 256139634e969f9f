import type { GapLists, JudgedGap } from '../api/gaps'
import type { Table } from './report'

/** None where no gap matters. */
export function gapTables({ gaps = [], assumed = [] }: GapLists<JudgedGap>): Table[] {
  const rowOf =
    (standing: string) =>
    ({ id, what, remedy, sources = [], change }: JudgedGap) => [
      id,
      standing,
      change ?? '',
      what,
      remedy,
      sources.join(' '),
    ]
  const rows = [...gaps.map(rowOf('open')), ...assumed.map(rowOf('assumed harmless'))]
  const columns = ['Gap', 'Standing', 'Change', 'What', 'Remedy', 'Concerns']
  return rows.length > 0 ? [{ name: 'gaps', title: 'Gaps', columns, rows }] : []
}
