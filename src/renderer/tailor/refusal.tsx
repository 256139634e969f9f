import type { ReactElement } from 'react'
import { Callout } from '../ui/feedback'
import { Prose } from '../ui/prose'

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' })
}

export function Refusal({ error }: { error: Error | null }): ReactElement | null {
  if (!error) return null
  return (
    <div ref={reveal} className="refusal">
      <Callout kind="error" title="Nothing was changed, since the model would have errors">
        {[...new Set(error.message.split('\n'))].map((line) => (
          <p key={line}>
            <Prose text={line} />
          </p>
        ))}
      </Callout>
    </div>
  )
}
