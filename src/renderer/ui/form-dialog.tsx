import { useMutation } from '@tanstack/react-query'
import type { ReactElement, ReactNode } from 'react'
import { Form } from 'react-aria-components'
import { Button } from './button'
import { Dialog, DialogActions } from './dialog'
import { ErrorNotice } from './feedback'

interface Props {
  title: string
  submitLabel: string
  isWide?: boolean
  /** The dialog closes when this succeeds, and shows the reason when it fails. */
  onSubmit(): Promise<unknown>
  onClose(): void
  children: ReactNode
}

/** Open for as long as it is rendered. */
export function FormDialog({ submitLabel, onSubmit, children, ...dialog }: Props): ReactElement {
  const submit = useMutation({ mutationFn: onSubmit, onSuccess: dialog.onClose })
  return (
    <Dialog {...dialog}>
      <Form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault()
          // React would pass the event on to a form from within which the dialog was opened.
          event.stopPropagation()
          submit.mutate()
        }}
      >
        {children}
        <ErrorNotice error={submit.error} />
        <DialogActions>
          <Button onPress={dialog.onClose}>Cancel</Button>
          <Button type="submit" variant="primary" isPending={submit.isPending}>
            {submitLabel}
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  )
}
