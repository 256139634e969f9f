import { z } from 'zod'
import { takes } from '../channel'
import type { Project } from '../records'
import { id, uploads } from '../schemas'
import { tableSettings } from '../table-settings'
import type { ImportPreview } from '../tables'

/** Where the files are all tables, they go with the project's latest revision. `settings` are in the tables' order. */
const tableImport = z.object({
  projectId: id.optional(),
  files: uploads,
  settings: z.array(tableSettings),
  /** The names of tables that are not to be read, such as a workbook's other sheets. */
  leftOut: z.array(z.string()).optional(),
})

export const tableChannels = {
  /** Null where none of the files is a table. */
  'tables.preview': takes(tableImport).gives<ImportPreview | null>(),
  /** Adds a revision, or without `projectId` makes a project. */
  'tables.import': takes(tableImport).gives<Project>(),
}
