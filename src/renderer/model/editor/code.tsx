import './editor.css'
import { type ReactElement, type ReactNode, useMemo } from 'react'
import { highlight } from '../../../shared/language/editor/highlight'
import { parse } from '../../../shared/language/parse/parse'

function coloured(text: string, opening: string): ReactNode[] {
  const marks = highlight(parse({ name: '', text: opening + text }))
  const parts: ReactNode[] = []
  let copied = 0
  for (const mark of marks) {
    const [start, end] = [mark.start - opening.length, mark.end - opening.length]
    if (start < 0) continue
    parts.push(
      text.slice(copied, start),
      <span key={start} className={`acm-${mark.colour}`}>
        {text.slice(start, end)}
      </span>,
    )
    copied = end
  }
  return [...parts, text.slice(copied)]
}

interface Props {
  text: string
  /** A formula by itself, rather than whole items. */
  isFormula?: boolean
  /** The formula's free variables. */
  variables?: readonly string[]
}

/** Model text in the editor's colours. */
export function Code({ text, isFormula, variables = [] }: Props): ReactElement {
  const opening = isFormula ? `define _(${variables.map((name) => `${name}: _`).join(', ')}) = ` : ''
  return <code className="acm">{useMemo(() => coloured(text, opening), [text, opening])}</code>
}
