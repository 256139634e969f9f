import { type ReactNode, useState } from 'react'
import { MAX_TABLE_MB } from '../../shared/api/limits'
import type { Project } from '../../shared/api/records'
import type { Upload } from '../../shared/api/schemas'
import { call } from '../api/client'
import { type Offer, TableDialog } from './table-dialog'

const BASE64_GROWTH = 1.4

interface TableImport {
  /** Opens the preview where there is a table among the files, and says whether there is. */
  offer(files: Upload[]): Promise<boolean>
  dialog: ReactNode
}

/** Without `projectId`, the files become a project of their own. */
export function useTableImport(use: { projectId?: number; onImported?(project: Project): void }): TableImport {
  const { projectId, onImported } = use
  const [offered, setOffered] = useState<Offer>()
  return {
    async offer(files) {
      if (files.every(({ base64 }) => base64.length > MAX_TABLE_MB * 2 ** 20 * BASE64_GROWTH)) return false
      const preview = await call('tables.preview', { projectId, files, settings: [] })
      if (preview) setOffered({ projectId, files, preview })
      return preview !== null
    },
    dialog: offered && <TableDialog offer={offered} onClose={() => setOffered(undefined)} onImported={onImported} />,
  }
}
