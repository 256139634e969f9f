import { useVirtualizer } from '@tanstack/react-virtual'
import { type CSSProperties, type KeyboardEvent, type ReactElement, useEffect, useId, useRef } from 'react'
import type { WitnessStep } from '../../../shared/api/result'
import { KEY_MOVES } from '../../ui/key-moves'
import { StepView } from './step-view'

/** Up to this many steps all show their reasons. In a longer witness only the selected one does. */
const ALL_OPEN_UP_TO = 8
const ESTIMATED_HEIGHT = 62
const SETTLING_MS = 200
interface Props {
  label: string
  steps: readonly WitnessStep[]
  selected: number
  onSelect(index: number): void
}

export function StepList({ label, steps, selected, onSelect }: Props): ReactElement {
  const id = useId()
  const scroller = useRef<HTMLDivElement>(null)
  const list = useVirtualizer({
    count: steps.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ESTIMATED_HEIGHT,
    overscan: ALL_OPEN_UP_TO,
  })
  useEffect(() => {
    // The virtualizer gets to a step that is not rendered, by estimates. Only the browser knows its true size.
    const reveal = () => {
      const step = document.getElementById(`${id}-${selected}`)
      const isTooTall = step && scroller.current && step.offsetHeight > scroller.current.clientHeight
      step?.scrollIntoView({ block: isTooTall ? 'start' : 'nearest' })
    }
    if (document.getElementById(`${id}-${selected}`)) reveal()
    else list.scrollToIndex(selected, { align: 'center' })
    const timer = setTimeout(reveal, SETTLING_MS)
    return () => clearTimeout(timer)
  }, [id, list, selected])

  const move = (event: KeyboardEvent) => {
    const distance = KEY_MOVES.get(event.key)
    if (distance === undefined) return
    event.preventDefault()
    onSelect(Math.max(0, Math.min(steps.length - 1, selected + distance)))
  }
  const shown = list.getVirtualItems()
  return (
    <div
      ref={scroller}
      className="scroller step-list"
      role="listbox"
      aria-label={label}
      aria-activedescendant={shown.some(({ index }) => index === selected) ? `${id}-${selected}` : undefined}
      tabIndex={0}
      onKeyDown={move}
      style={{ '--digits': String(steps.length).length } as CSSProperties}
    >
      <div style={{ height: list.getTotalSize(), paddingTop: shown[0]?.start }}>
        {shown.map(({ index }) => (
          // biome-ignore lint/a11y/useFocusableInteractive: focus stays on the list, which names its active option
          // biome-ignore lint/a11y/useKeyWithClickEvents: the list handles the keys
          <div
            key={index}
            ref={list.measureElement}
            id={`${id}-${index}`}
            data-index={index}
            className="step"
            role="option"
            aria-selected={index === selected}
            aria-posinset={index + 1}
            aria-setsize={steps.length}
            onClick={() => onSelect(index)}
          >
            <span className="step-number">{index + 1}</span>
            <StepView
              step={steps[index] as WitnessStep}
              isOpen={index === selected || steps.length <= ALL_OPEN_UP_TO}
            />
          </div>
        ))}
      </div>
    </div>
  )
}
