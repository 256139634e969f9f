import './layout.css'
import { type ReactElement, type ReactNode, type Ref, useEffect, useRef } from 'react'
import { Prose } from './prose'

interface ScreenProps {
  title: string
  subtitle?: ReactNode
  actions?: ReactNode
  /** The content fills the screen and does its own scrolling. Otherwise it is a padded, scrolling column. */
  fill?: boolean
  children: ReactNode
}

export function useDocumentTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Leakpath`
  }, [title])
}

/** The frame of every screen of a project. */
export function Screen({ title, subtitle, actions, fill, children }: ScreenProps): ReactElement {
  useDocumentTitle(title)
  const heading = useRef<HTMLHeadingElement>(null)
  // After a link in the navigation, or a button that is now gone, Tab goes on in the screen and not through the links.
  useEffect(() => {
    if (document.activeElement?.matches('body, .sidebar a[aria-current]')) heading.current?.focus()
  }, [])
  return (
    <div className="screen">
      <header className="screen-bar">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        <span className="muted truncate grow">{subtitle}</span>
        <div className="screen-actions">{actions}</div>
      </header>
      {fill ? (
        <div className="screen-fill">{children}</div>
      ) : (
        <Scroller label={title}>
          <div className="screen-column">{children}</div>
        </Scroller>
      )}
    </div>
  )
}

interface ScrollerProps {
  label: string
  ref?: Ref<HTMLElement>
  children: ReactNode
}

/** A scrolling area that the keyboard can reach even when it holds only text. */
export function Scroller({ label, ref, children }: ScrollerProps): ReactElement {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region must take focus to be scrolled by keyboard
    <section ref={ref} className="scroller" aria-label={label} tabIndex={0}>
      {children}
    </section>
  )
}

interface CardProps {
  title?: string
  actions?: ReactNode
  /** No padding: for lists and tables. */
  flush?: boolean
  children: ReactNode
}

export function Card({ title, actions, flush, children }: CardProps): ReactElement {
  return (
    <section className="card">
      {title && (
        <header className="card-bar">
          <h2 className="grow">{title}</h2>
          {actions}
        </header>
      )}
      <div className={flush ? undefined : 'card-body stack'}>{children}</div>
    </section>
  )
}

/** Names and their values, in two columns. */
export function Facts({ facts }: { facts: readonly (readonly [string, ReactNode])[] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

export function Bullets({ items }: { items: readonly string[] }): ReactElement {
  return (
    <ul className="bullets">
      {[...new Set(items)].map((item) => (
        <li key={item}>
          <Prose text={item} />
        </li>
      ))}
    </ul>
  )
}
