import { ArchiveRestore, Trash2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { DAYS_KEPT_DELETED } from '../../shared/api/limits'
import type { DeletedProject } from '../../shared/api/records'
import { call } from '../api/client'
import { useLive } from '../api/hooks'
import { Button } from '../ui/button'
import { FormDialog } from '../ui/form-dialog'
import { formatTime } from '../ui/format'
import { Card } from '../ui/layout'
import { attempt } from '../ui/toast'

export function DeletedProjects(): ReactElement | null {
  const { data: deleted = [] } = useLive('projects.listDeleted', {})
  const [doomed, setDoomed] = useState<DeletedProject>()
  if (deleted.length === 0) return null
  return (
    <details className="deleted-projects">
      <summary className="muted">
        Recently deleted ({deleted.length}), kept for {DAYS_KEPT_DELETED} days
      </summary>
      <Card flush>
        <ul>
          {deleted.map((project) => (
            <li key={project.id} className="row">
              <span className="truncate grow">{project.name}</span>
              <span className="muted">{formatTime(project.deletedAt)}</span>
              <Button
                variant="quiet"
                icon={ArchiveRestore}
                onPress={() => attempt(() => call('projects.restore', { projectId: project.id }))}
              >
                Restore
              </Button>
              <Button variant="quiet" icon={Trash2} onPress={() => setDoomed(project)}>
                Erase…
              </Button>
            </li>
          ))}
        </ul>
      </Card>
      {doomed && (
        <FormDialog
          title="Erase this project?"
          submitLabel="Erase"
          onSubmit={() => call('projects.erase', { projectId: doomed.id })}
          onClose={() => setDoomed(undefined)}
        >
          <p className="notes">“{doomed.name}” goes with all its revisions and runs. This cannot be undone.</p>
        </FormDialog>
      )}
    </details>
  )
}
