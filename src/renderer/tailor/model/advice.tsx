import { Check } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Modifiers } from '../../../shared/language/edit/components'
import type { Classification } from '../../../shared/tailoring/tailoring'
import { CATEGORY_WORDS } from '../../../shared/tailoring/words'
import { Button } from '../../ui/button'
import { Prose } from '../../ui/prose'

interface Props {
  component: Classification
  /** Before there are commands nothing changes, and declaring that would only stand in their way. */
  hasCommands: boolean
  onAccept?(modifiers: Modifiers): void
}

/** What shape and use say about a component, and why. */
export function Advice({ component: { name, declared, suggested }, hasCommands, onAccept }: Props): ReactElement {
  const { category } = suggested
  const dynamics = hasCommands ? suggested.dynamics : undefined
  const isTaken = declared.category === category.value && (!dynamics || declared.dynamics === dynamics.value)
  const proposal = `${CATEGORY_WORDS[category.value].name.toLowerCase()}${dynamics ? `, ${dynamics.value}` : ''}`
  return (
    <div className="row">
      <p className="muted small grow">
        {!isTaken && (
          <b className="suggestion">{`${onAccept ? 'Suggested' : 'By shape and use alone'}: ${proposal}. `}</b>
        )}
        <Prose text={`${category.reason} ${dynamics?.reason ?? ''}`} />
      </p>
      {onAccept && !isTaken && (
        <Button
          variant="quiet"
          icon={Check}
          aria-label={`Accept for ${name}`}
          onPress={() => onAccept({ category: category.value, dynamics: dynamics?.value })}
        >
          Accept
        </Button>
      )}
    </div>
  )
}
