import { Redo2, Undo2 } from 'lucide-react'
import { type ReactElement, useEffect } from 'react'
import { IconButton } from '../../ui/button'
import type { WorkingCopy } from './working-copy'

export function SaveStatus({ copy: { autosave } }: { copy: WorkingCopy }): ReactElement {
  const status = autosave.error
    ? 'Not saved'
    : autosave.unsaved
      ? 'Saving…'
      : `Saved as revision ${autosave.revision?.number}`
  return <span title="Edits go into one revision until it is run, or until you press Ctrl+S.">{status}</span>
}

/** Undo and redo, with their keys, and Ctrl+S to keep the present text as a revision of its own. */
export function EditControls({ copy }: { copy: WorkingCopy }): ReactElement {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || event.defaultPrevented) return
      const key = event.key.toLowerCase()
      const hasOwnUndo = (event.target as Element).closest(
        'input:not([type="checkbox"]), textarea, .cm-editor, [role="dialog"]',
      )
      if (key === 's') void copy.autosave.keep()
      else if (hasOwnUndo || (key !== 'z' && key !== 'y')) return
      else if (key === 'y' || event.shiftKey) copy.redo()
      else copy.undo()
      event.preventDefault()
    }
    window.addEventListener('keydown', onKey)
    return () => window.removeEventListener('keydown', onKey)
  }, [copy])
  return (
    <div className="edit-controls">
      <IconButton label="Undo" icon={Undo2} isDisabled={!copy.canUndo} onPress={() => copy.undo()} />
      <IconButton label="Redo" icon={Redo2} isDisabled={!copy.canRedo} onPress={() => copy.redo()} />
    </div>
  )
}
