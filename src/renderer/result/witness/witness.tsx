import './witness.css'
import { ChevronDown, ChevronUp, Flag, Footprints } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import type { WitnessStep } from '../../../shared/api/result'
import { formatCount } from '../../../shared/reports/words'
import { Button, IconButton } from '../../ui/button'
import { EmptyState } from '../../ui/feedback'
import { NumberField } from '../../ui/fields'
import { StepList } from './step-list'

interface Props {
  steps: readonly WitnessStep[]
  selected: number
  onSelect(index: number): void
  /** To go on by hand from the state after the selected step. */
  onContinue(): void
  /** What holds after the last step. */
  ending?: ReactNode
}

export function Witness({ steps, selected, onSelect, onContinue, ending }: Props): ReactElement {
  if (steps.length === 0) {
    return (
      <>
        <EmptyState icon={Flag} title="No step is needed">
          The start state already has the leak.
        </EmptyState>
        {ending}
      </>
    )
  }
  return (
    <>
      <StepList label="Witness" steps={steps} selected={selected} onSelect={onSelect} />
      {ending}
      <div className="witness-bar">
        <span className="muted">Step</span>
        <NumberField
          label="Go to step"
          hideLabel
          minValue={1}
          maxValue={steps.length}
          step={1}
          value={selected + 1}
          onChange={(number) => Number.isNaN(number) || onSelect(number - 1)}
        />
        <span className="muted grow">of {formatCount(steps.length)}</span>
        <Button variant="quiet" icon={Footprints} onPress={onContinue}>
          Go on by hand
        </Button>
        <IconButton
          label="Previous step"
          icon={ChevronUp}
          isDisabled={selected === 0}
          onPress={() => onSelect(selected - 1)}
        />
        <IconButton
          label="Next step"
          icon={ChevronDown}
          isDisabled={selected === steps.length - 1}
          onPress={() => onSelect(selected + 1)}
        />
      </div>
    </>
  )
}
