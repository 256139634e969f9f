import './feedback.css'
import type { UseQueryResult } from '@tanstack/react-query'
import { CircleAlert, Info, LoaderCircle, type LucideIcon, TriangleAlert } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { InputError } from '../../shared/api/input-error'

export type Tone = 'neutral' | 'accent' | 'safe' | 'unsafe' | 'unknown'

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactElement {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  )
}

const CALLOUTS = {
  note: { tone: 'accent', icon: Info },
  warning: { tone: 'unknown', icon: TriangleAlert },
  error: { tone: 'unsafe', icon: CircleAlert },
} as const

interface CalloutProps {
  kind: keyof typeof CALLOUTS
  title?: string
  children: ReactNode
}

export function Callout({ kind, title, children }: CalloutProps): ReactElement {
  const { tone, icon: Icon } = CALLOUTS[kind]
  return (
    <div className="callout" data-tone={tone} role={kind === 'error' ? 'alert' : undefined}>
      <Icon />
      <div className="grow">
        {title && <p className="callout-title">{title}</p>}
        {children}
      </div>
    </div>
  )
}

/** A message of several lines may underline a place in the line above, so it keeps its columns. */
export function Message({ text }: { text: string }): ReactElement {
  // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls sideways
  return text.trim().includes('\n') ? <pre tabIndex={0}>{text}</pre> : <p>{text}</p>
}

/** Shows nothing where there is no error. */
export function ErrorNotice({ error }: { error: Error | null | undefined }): ReactElement | null {
  if (!error) return null
  return (
    <Callout kind="error" title={error instanceof InputError ? undefined : 'Something went wrong inside Leakpath'}>
      <Message text={error.message} />
    </Callout>
  )
}

export function EmptyState(props: { icon: LucideIcon; title: string; children?: ReactNode }): ReactElement {
  const { icon: Icon, title, children } = props
  return (
    <div className="empty-state">
      <Icon />
      <p className="empty-state-title">{title}</p>
      {children}
    </div>
  )
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data>
  waiting?: string
  children(data: Data): ReactNode
}

/** Shows a query's data, or its loading or error state. Data stays on show when a refresh fails. */
export function Loaded<Data>({ query, waiting = 'Loading…', children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data)
  if (query.error) {
    return (
      <div className="load-error">
        <ErrorNotice error={query.error} />
      </div>
    )
  }
  return <Waiting>{waiting}</Waiting>
}

export function Waiting({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className="loading" role="status">
      <LoaderCircle className="spin" />
      {children}
    </div>
  )
}
