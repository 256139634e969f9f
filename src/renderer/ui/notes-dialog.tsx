import { type ReactElement, useState } from 'react'
import { FormDialog } from './form-dialog'
import { NotesField } from './text-inputs'

interface Props {
  title: string
  notes: string
  onSave(notes: string): Promise<unknown>
  onClose(): void
}

export function NotesDialog({ title, notes: stored, onSave, onClose }: Props): ReactElement {
  const [notes, setNotes] = useState(stored)
  return (
    <FormDialog title={title} submitLabel="Save" isWide onSubmit={() => onSave(notes.trim())} onClose={onClose}>
      <NotesField autoFocus value={notes} onChange={setNotes} />
    </FormDialog>
  )
}
