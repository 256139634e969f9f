import './toast.css'
import { CircleAlert, X } from 'lucide-react'
import type { ReactElement } from 'react'
import {
  Text,
  UNSTABLE_Toast as Toast,
  UNSTABLE_ToastContent as ToastContent,
  UNSTABLE_ToastQueue as ToastQueue,
  UNSTABLE_ToastRegion as ToastRegion,
} from 'react-aria-components'
import { Button } from './button'
import { Message } from './feedback'

interface Notice {
  text: string
  isError?: boolean
  action?: { label: string; run(): unknown }
}

const SHOWN_MS = 6000
const SHOWN_WITH_ACTION_MS = 20_000
const queue = new ToastQueue<Notice>({ maxVisibleToasts: 3 })

export function toast(text: string, action?: Notice['action']): void {
  queue.add({ text, action }, { timeout: action ? SHOWN_WITH_ACTION_MS : SHOWN_MS })
}

/** For work that has no place of its own to show a failure, such as a menu's. The failure stays until it is closed. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work()
  } catch (error) {
    queue.add({ text: (error as Error).message, isError: true })
  }
}

/** F6 moves the keyboard to them. */
export function Toasts(): ReactElement {
  return (
    <ToastRegion queue={queue} className="toasts">
      {({ toast: shown }) => {
        const { text, isError, action } = shown.content
        const act = () => {
          queue.close(shown.key)
          void attempt(() => action?.run())
        }
        return (
          <Toast toast={shown} className="toast">
            {isError && <CircleAlert color="var(--unsafe)" />}
            <ToastContent className="grow">
              <Text slot="title" elementType="div">
                <Message text={text} />
              </Text>
            </ToastContent>
            {action && <Button onPress={act}>{action.label}</Button>}
            <Button slot="close" variant="quiet" icon={X} aria-label="Close" />
          </Toast>
        )
      }}
    </ToastRegion>
  )
}
