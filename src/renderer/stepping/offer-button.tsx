import { Play } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Button, type PressEvent } from 'react-aria-components'

interface Props {
  /** What is on show while the next offer is on its way belongs to the state before. */
  isStale: boolean
  onTake(): void
  children: ReactNode
}

export function OfferButton({ isStale, onTake, children }: Props): ReactElement {
  const take = ({ target }: PressEvent): void => {
    if (isStale) return
    // The button may be gone in the next state, and the keyboard's place with it.
    target.closest<HTMLElement>('.scroller')?.focus({ preventScroll: true })
    onTake()
  }
  return (
    <Button className="offer" onPress={take}>
      <Play />
      {children}
    </Button>
  )
}
