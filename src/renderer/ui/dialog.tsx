import './dialog.css'
import type { ReactElement, ReactNode } from 'react'
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components'

/** Goes inside a `DialogTrigger`, after its button. A button with `slot="close"` closes it. */
export function Dialog(props: { title: string; isWide?: boolean; children: ReactNode }): ReactElement {
  const { title, isWide, children } = props
  return (
    <ModalOverlay className="dialog-scrim" isDismissable={!isWide}>
      <Modal className="dialog" data-wide={isWide || undefined}>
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
