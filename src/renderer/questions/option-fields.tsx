import { Button } from '../ui/button'
import './questions.css'
import { ChevronDown, ChevronRight } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { MAX_SEED, MAX_TIMEOUT_SECONDS, MIN_MEMORY_MB } from '../../shared/api/limits'
import { DEFAULT_OPTIONS, type RunOptions } from '../../shared/api/question'
import { useMostMemory } from '../api/use-most-memory'
import { Checkbox, type Choice, NumberField, Select } from '../ui/fields'

export const STRATEGIES: readonly Choice<RunOptions['strategy']>[] = [
  { value: 'auto', label: 'Automatic', description: 'Looks for a leak and for a proof that there is none.' },
  { value: 'depsearch', label: 'fDepSearch only', description: 'Finds leaks, but never proves safety.' },
]

const TUCKED_AWAY = ['strategy', 'maxMemoryMb', 'seed'] as const

interface Props {
  options: RunOptions
  onChange(options: RunOptions): void
}

export function OptionFields({ options, onChange }: Props): ReactElement {
  const mostMemory = useMostMemory()
  // An emptied field reports NaN, and goes back to its default.
  const numeric = (key: 'timeoutSeconds' | 'maxMemoryMb' | 'seed') => ({
    value: options[key],
    onChange: (value: number) => onChange({ ...options, [key]: Number.isNaN(value) ? DEFAULT_OPTIONS[key] : value }),
  })
  // A setting that is not the usual one must not be out of sight.
  const [isOpen, setOpen] = useState(TUCKED_AWAY.some((key) => options[key] !== DEFAULT_OPTIONS[key]))
  return (
    <div className="option-fields">
      <NumberField label="Time (s)" minValue={0.1} maxValue={MAX_TIMEOUT_SECONDS} {...numeric('timeoutSeconds')} />
      <Checkbox
        label="Shortest witness"
        isSelected={options.shortest}
        onChange={(shortest) => onChange({ ...options, shortest })}
      />
      <Button
        variant="quiet"
        icon={isOpen ? ChevronDown : ChevronRight}
        aria-expanded={isOpen}
        onPress={() => setOpen(!isOpen)}
      >
        More options
      </Button>
      {isOpen && (
        <div className="more-options">
          <Select
            label="Strategy"
            choices={STRATEGIES}
            value={options.strategy}
            onChange={(strategy) => onChange({ ...options, strategy })}
          />
          <NumberField label="Memory (MB)" minValue={MIN_MEMORY_MB} maxValue={mostMemory} {...numeric('maxMemoryMb')} />
          <NumberField label="Seed" minValue={0} maxValue={MAX_SEED} step={1} {...numeric('seed')} />
        </div>
      )}
    </div>
  )
}
