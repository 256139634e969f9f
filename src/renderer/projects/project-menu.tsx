import { Copy, Download, Pencil, Trash2 } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { Project } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { call } from '../api/client'
import { FormDialog } from '../ui/form-dialog'
import { ActionMenu } from '../ui/menu'
import { fileNameOf, saveFile } from '../ui/save-file'
import { NameField, NotesField } from '../ui/text-inputs'
import { attempt, toast } from '../ui/toast'

async function duplicate({ id }: Project): Promise<void> {
  const copy = await call('projects.duplicate', { projectId: id })
  toast(`Made “${copy.name}”.`, { label: 'Open', run: () => navigate(routes.project(copy.id)) })
}

async function exportFile({ id, name }: Project): Promise<void> {
  const binary = atob(await call('projects.export', { projectId: id }))
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index))
  saveFile(fileNameOf(name, '.leakpath'), bytes, 'application/octet-stream')
}

async function remove({ id, name }: Project): Promise<void> {
  await call('projects.delete', { projectId: id })
  navigate(routes.home)
  toast(`Deleted “${name}”.`, { label: 'Undo', run: () => call('projects.restore', { projectId: id }) })
}

function DetailsDialog({ project, onClose }: { project: Project; onClose(): void }): ReactElement {
  const [name, setName] = useState(project.name)
  const [notes, setNotes] = useState(project.notes)
  const save = () => call('projects.update', { projectId: project.id, name, notes: notes.trim() })
  return (
    <FormDialog title="Name and notes" submitLabel="Save" isWide onSubmit={save} onClose={onClose}>
      <NameField
        description="leakpath check --project finds the project by its name."
        value={name}
        onChange={setName}
      />
      <NotesField value={notes} onChange={setNotes} />
    </FormDialog>
  )
}

export function ProjectMenu({ project }: { project: Project }): ReactElement {
  const [isEditing, setEditing] = useState(false)
  const doing = (work: (project: Project) => Promise<void>) => () => attempt(() => work(project))
  return (
    <>
      <ActionMenu
        label={`Actions for ${project.name}`}
        actions={[
          { label: 'Rename or edit notes…', icon: Pencil, onAction: () => setEditing(true) },
          { label: 'Duplicate', icon: Copy, onAction: doing(duplicate) },
          { label: 'Export with history', icon: Download, onAction: doing(exportFile) },
          { label: 'Delete', icon: Trash2, onAction: doing(remove) },
        ]}
      />
      {isEditing && <DetailsDialog project={project} onClose={() => setEditing(false)} />}
    </>
  )
}
