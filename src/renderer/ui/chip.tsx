import './chip.css'
import { X } from 'lucide-react'
import type { ReactElement } from 'react'
import { Button } from 'react-aria-components'

/** A setting that is in force, with a button that takes it away. */
export function Chip({ text, onRemove }: { text: string; onRemove(): void }): ReactElement {
  return (
    <span className="setting-chip">
      <code className="truncate">{text}</code>
      <Button aria-label={`Remove ${text}`} onPress={onRemove}>
        <X />
      </Button>
    </span>
  )
}
