import './prose.css'
import type { ReactNode } from 'react'

/** A sentence in which what stands between backticks is code. */
export function Prose({ text }: { text: string }): ReactNode {
  return text.split(/`([^`]+)`/).map((part, position) =>
    position % 2 === 0 ? (
      part
    ) : (
      // biome-ignore lint/suspicious/noArrayIndexKey: the parts of a sentence have no other identity
      <code key={position} className="in-prose">
        {part}
      </code>
    ),
  )
}
