import type { ReactElement, ReactNode } from 'react'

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
