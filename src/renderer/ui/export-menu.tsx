import { Download, FileText, Table2 } from 'lucide-react'
import type { ReactElement } from 'react'
import { toCsv } from '../../shared/csv'
import type { Report } from '../../shared/reports/report'
import { type Action, ActionMenu } from './menu'
import { saveFile } from './save-file'

interface Props {
  /** The start of the files' names. */
  stem: string
  report: Report
  more?: readonly Action[]
}

export function ExportMenu({ stem, report, more = [] }: Props): ReactElement {
  const actions = [
    { label: 'Report (HTML)', icon: FileText, onAction: () => saveFile(`${stem}.html`, report.html(), 'text/html') },
    ...report.tables
      .filter(({ rows }) => rows.length > 0)
      .map(({ name, title, columns, rows }) => ({
        label: `${title} (CSV)`,
        icon: Table2,
        onAction: () => saveFile(`${stem}-${name}.csv`, toCsv([columns, ...rows]), 'text/csv'),
      })),
    ...more,
  ]
  return <ActionMenu label="Export" icon={Download} showLabel actions={actions} />
}
