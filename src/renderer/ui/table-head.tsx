import type { ReactElement } from 'react'
import { VisuallyHidden } from 'react-aria-components'

export interface Column {
  name: string
  /** Without it, the column takes what the others leave. */
  width?: number | string
  isNumeric?: boolean
  /** For a column of controls, whose name only a screen reader needs. */
  isQuiet?: boolean
}

export function TableHead({ columns }: { columns: readonly Column[] }): ReactElement {
  return (
    <thead>
      <tr>
        {columns.map(({ name, width, isNumeric, isQuiet }) => (
          <th key={name} className={isNumeric ? 'numeric' : undefined} style={{ width }}>
            {isQuiet ? <VisuallyHidden>{name}</VisuallyHidden> : name}
          </th>
        ))}
      </tr>
    </thead>
  )
}
