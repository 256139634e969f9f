import './banner.css'
import type { ReactElement, ReactNode } from 'react'
import type { Tone } from './feedback'

interface Props {
  actions?: ReactNode
  label: string
  mark: ReactNode
  tone: Tone
  word: string
  sentence: string
  facts: readonly (string | false | undefined)[]
  children?: ReactNode
}

/** The answer of a screen in one sentence. */
export function Banner({ label, mark, tone, word, sentence, facts, actions, children }: Props): ReactElement {
  return (
    <div className="verdict-banner">
      <div className="row">
        <div className="verdict grow" data-tone={tone} role="status" aria-label={label}>
          <span className="verdict-mark">{mark}</span>
          <div className="grow">
            <p className="verdict-sentence">
              <strong>{word}.</strong> {sentence}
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
