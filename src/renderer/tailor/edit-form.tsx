import { type ReactElement, type ReactNode, useContext } from 'react'
import { Form, OverlayTriggerStateContext } from 'react-aria-components'
import type { Edit, WorkingCopy } from '../model/working-copy/working-copy'
import { Button } from '../ui/button'
import { DialogActions } from '../ui/dialog'
import { Refusal } from './refusal'
import { useEditor } from './use-editor'

interface Props {
  copy: WorkingCopy
  action: string
  /** Called on submit. */
  edit: Edit
  children: ReactNode
}

/** A dialog's form. It closes once its edit is made, and otherwise says why not. */
export function EditForm({ copy, action, edit, children }: Props): ReactElement {
  const editor = useEditor(copy)
  const dialog = useContext(OverlayTriggerStateContext)
  return (
    <Form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault()
        event.stopPropagation()
        editor.apply(edit, dialog?.close)
      }}
    >
      {children}
      <Refusal error={editor.error} />
      <DialogActions>
        <Button slot="close">Cancel</Button>
        <Button type="submit" variant="primary" isPending={editor.isPending}>
          {action}
        </Button>
      </DialogActions>
    </Form>
  )
}
