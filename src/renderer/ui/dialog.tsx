import { EscapeGuard } from './escape-guard'
import './dialog.css'
import type { ReactElement, ReactNode } from 'react'
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components'

interface Props {
  title: string
  isWide?: boolean
  /** For a dialog with no trigger, which is open for as long as it is rendered. */
  onClose?(): void
  children: ReactNode
}

/** Goes inside a `DialogTrigger`, after its button. A button with `slot="close"` closes it. */
export function Dialog({ title, isWide, onClose, children }: Props): ReactElement {
  const shown = onClose && { isOpen: true, onOpenChange: onClose }
  return (
    <ModalOverlay className="dialog-scrim" isDismissable={!isWide} {...shown}>
      <Modal className="dialog" data-wide={isWide || undefined}>
        <EscapeGuard>
          {(question) => (
            <AriaDialog className="stack">
              <Heading slot="title">{title}</Heading>
              {question}
              {children}
            </AriaDialog>
          )}
        </EscapeGuard>
      </Modal>
    </ModalOverlay>
  )
}

export function DialogActions({ children }: { children: ReactNode }): ReactElement {
  return <div className="dialog-actions">{children}</div>
}
