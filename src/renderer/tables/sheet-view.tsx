import { CircleAlert } from 'lucide-react'
import type { ReactElement } from 'react'
import { columnName, GRID_COLUMN, LEFT_OUT, type PreviewRow } from '../../shared/api/tables'
import { formatCount } from '../../shared/reports/words'
import { Badge } from '../ui/feedback'
import { Select } from '../ui/fields'
import { Scroller } from '../ui/layout'
import type { ReadingProps } from './reading'

function Cell({ cell, isRead }: { cell?: PreviewRow['cells'][number]; isRead: boolean }): ReactElement {
  return (
    <td data-status={cell?.status} data-unread={!isRead || undefined}>
      <div className="row">
        {cell?.status === 'problem' && <CircleAlert role="img" aria-label="Problem" aria-hidden={false} />}
        <span className="truncate" title={cell?.text}>
          {cell?.text}
        </span>
        {cell?.status === 'new' && <Badge tone="accent">new</Badge>}
        {cell?.status === 'respelt' && <Badge tone="unknown">matched</Badge>}
      </div>
    </td>
  )
}

/** The table as the file has it, under what each column is taken to hold. */
export function SheetView({ table, given, onChange }: ReadingProps): ReactElement {
  const { rows, rowCount, columnCount, settings } = table
  const { columns } = settings
  const labels = table.components.find(({ name }) => name === settings.into)?.labels ?? []
  const choices = [
    ...labels.map((label) => ({ value: label, label })),
    ...(settings.layout === 'grid' ? [{ value: GRID_COLUMN, label: 'Grid' }] : []),
    { value: LEFT_OUT, label: 'Not read' },
  ]
  const shown = Array.from({ length: Math.max(...rows.map(({ cells }) => cells.length), 0) }, (_, column) => column)
  const extent = (part: number, whole: number, noun: string): string =>
    `${part < whole ? `${part} of ` : ''}${formatCount(whole)} ${noun}${whole === 1 ? '' : 's'}`
  return (
    <div className="table-sheet">
      <Scroller label={`Cells of ${table.name}`}>
        <table>
          <thead>
            <tr>
              <td />
              {shown.map((column) => (
                <th key={column} scope="col">
                  <div className="row">
                    {columnName(column)}
                    {columns && (
                      <Select
                        label={`Column ${columnName(column)}`}
                        hideLabel
                        choices={choices}
                        value={columns[column] ?? LEFT_OUT}
                        onChange={(use) => onChange({ ...given, ...settings, columns: columns.with(column, use) })}
                      />
                    )}
                  </div>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ number, part, cells }) => (
              <tr key={number} data-part={part}>
                <th scope="row">{number}</th>
                {shown.map((column) => (
                  <Cell
                    key={column}
                    cell={cells[column]}
                    isRead={part !== 'title' && part !== 'skipped' && columns?.[column] !== LEFT_OUT}
                  />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <p className="muted small">
        {extent(rows.length, rowCount, 'row')} · {extent(shown.length, columnCount, 'column')}
      </p>
    </div>
  )
}
