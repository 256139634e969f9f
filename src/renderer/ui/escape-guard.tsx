import {
  createContext,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  useContext,
  useEffect,
  useState,
} from 'react'
import { OverlayTriggerStateContext } from 'react-aria-components'
import { Button } from './button'

const UnsavedWork = createContext<((hasWork: boolean) => void) | null>(null)

/** Tells the dialog around it that closing would lose something. */
export function useUnsavedWork(hasWork: boolean): void {
  const tell = useContext(UnsavedWork)
  useEffect(() => tell?.(hasWork), [tell, hasWork])
}

/** Goes round a dialog's content, and asks before Escape throws work away. `children` places the question. */
export function EscapeGuard({ children }: { children(question: ReactNode): ReactNode }): ReactElement {
  const dialog = useContext(OverlayTriggerStateContext)
  const [hasWork, setHasWork] = useState(false)
  const [interrupted, setInterrupted] = useState<HTMLElement>()
  const goOn = () => {
    interrupted?.focus()
    setInterrupted(undefined)
  }
  const intercept = (event: KeyboardEvent) => {
    if (event.key !== 'Escape' || !hasWork) return
    event.stopPropagation()
    if (interrupted) goOn()
    else setInterrupted(event.target as HTMLElement)
  }
  const question = interrupted && (
    <div className="callout discard-question" data-tone="unknown" role="alert">
      <span className="grow">Throw away what you have typed?</span>
      <Button onPress={dialog?.close}>Throw it away</Button>
      <Button autoFocus onPress={goOn}>
        Keep editing
      </Button>
    </div>
  )
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only catches a key on its way to the dialog
    <div onKeyDown={intercept}>
      <UnsavedWork value={setHasWork}>{children(question)}</UnsavedWork>
    </div>
  )
}
