import { afterWord, type Headline, wordOf } from '../../shared/reports/verdict-headline'
import './banner.css'
import type { ReactElement, ReactNode } from 'react'

interface Props extends Headline {
  actions?: ReactNode
  label: string
  mark: ReactNode
  facts: readonly (string | false | undefined)[]
  children?: ReactNode
}

/** The answer of a screen in one sentence. */
export function Banner({ label, mark, facts, actions, children, ...headline }: Props): ReactElement {
  return (
    <div className="verdict-banner">
      <div className="row">
        <div className="verdict grow" data-tone={headline.tone} role="status" aria-label={label}>
          <span className="verdict-mark">{mark}</span>
          <div className="grow">
            <p className="verdict-sentence">
              <strong>{wordOf(headline)}</strong>
              {afterWord(headline)}
            </p>
            <p className="muted small">{facts.filter(Boolean).join(' · ')}</p>
          </div>
        </div>
        {actions}
      </div>
      {children}
    </div>
  )
}
