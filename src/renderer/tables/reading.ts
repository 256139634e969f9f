import type { TablePreview, TableSettings } from '../../shared/api/tables'

export interface ReadingProps {
  table: TablePreview
  /** What the user has chosen. The rest of `table.settings` was worked out. */
  given: TableSettings
  onChange(given: TableSettings): void
}
