import { type ReactElement, type ReactNode, useContext } from 'react'
import { Form, OverlayTriggerStateContext } from 'react-aria-components'
import { Prose } from '../model/editor/code'
import type { Edit, WorkingCopy } from '../model/working-copy/working-copy'
import { Button } from '../ui/button'
import { DialogActions } from '../ui/dialog'
import { Callout } from '../ui/feedback'
import { useEditor } from './subject'

/** What is being decided here, and why. */
export function Intro({
  title,
  children,
  action,
}: {
  title: string
  children: ReactNode
  action?: ReactNode
}): ReactElement {
  return (
    <header className="tailor-intro">
      <div className="grow">
        <h2>{title}</h2>
        <p className="muted">{children}</p>
      </div>
      {action}
    </header>
  )
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' })
}

export function Refusal({ error }: { error: Error | null }): ReactElement | null {
  if (!error) return null
  return (
    <div ref={reveal} className="refusal">
      <Callout kind="error" title="Nothing was changed, since the model would have errors">
        {[...new Set(error.message.split('\n'))].map((line) => (
          <p key={line}>
            <Prose text={line} />
          </p>
        ))}
      </Callout>
    </div>
  )
}

interface EditFormProps {
  copy: WorkingCopy
  action: string
  /** Called on submit. */
  edit: Edit
  children: ReactNode
}

/** A dialog's form. It closes once its edit is made, and otherwise says why not. */
export function EditForm({ copy, action, edit, children }: EditFormProps): ReactElement {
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
