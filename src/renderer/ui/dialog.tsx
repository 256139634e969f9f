import './dialog.css'
import type { ReactElement, ReactNode } from 'react'
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components'

/** Goes inside a `DialogTrigger`, after its button. A button with `slot="close"` closes it. */
export function Dialog({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <ModalOverlay className="dialog-scrim" isDismissable>
      <Modal className="dialog">
        <AriaDialog className="stack">
          <Heading slot="title">{title}</Heading>
          {children}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  )
}

export function DialogActions({ children }: { children: ReactNode }): ReactElement {
  return <div className="dialog-actions">{children}</div>
}
