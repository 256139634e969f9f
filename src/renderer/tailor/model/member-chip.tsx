import { X } from 'lucide-react'
import type { ReactElement } from 'react'
import { Button as AriaButton } from 'react-aria-components'

export function MemberChip({
  children,
  label,
  onRemove,
}: {
  children: ReactElement | string
  label: string
  onRemove?: () => void
}): ReactElement {
  return (
    <span className="chip mono">
      {children}
      {onRemove && (
        <AriaButton className="chip-remove" aria-label={label} onPress={onRemove}>
          <X />
        </AriaButton>
      )}
    </span>
  )
}
