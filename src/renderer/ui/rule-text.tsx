import './rule-text.css'
import type { ReactElement, ReactNode } from 'react'

const BEFORE_CONDITION = /(?<=;) (?=\[ .* \]:(?:True|False)$)/

/** A rule or a clause. A condition in brackets after it stands back, and goes to the next line as a whole. */
export function RuleText({ text, show = String }: { text: string; show?(part: string): ReactNode }): ReactElement {
  const [rule = '', condition] = text.split(BEFORE_CONDITION)
  return (
    <code>
      {show(rule)} {condition && <span className="rule-condition muted">{show(condition)}</span>}
    </code>
  )
}
