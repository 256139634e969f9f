import './prose.css'
import type { ReactNode } from 'react'
import { proseParts } from '../../shared/api/prose'

export function Prose({ text }: { text: string }): ReactNode {
  return proseParts(text).map((part, position) =>
    part.isCode ? (
      // biome-ignore lint/suspicious/noArrayIndexKey: the parts of a sentence have no other identity
      <code key={position} className="in-prose">
        {part.text}
      </code>
    ) : (
      part.text
    ),
  )
}
