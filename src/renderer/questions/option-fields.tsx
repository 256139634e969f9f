import './questions.css'
import type { ReactElement } from 'react'
import { MAX_MEMORY_MB, MAX_SEED, MAX_TIMEOUT_SECONDS, MIN_MEMORY_MB } from '../../shared/api/limits'
import { DEFAULT_OPTIONS, type RunOptions } from '../../shared/api/question'
import { Checkbox, type Choice, NumberField, Select } from '../ui/fields'

export const STRATEGIES: readonly Choice<RunOptions['strategy']>[] = [
  { value: 'auto', label: 'Automatic', description: 'Looks for a leak and for a proof that there is none.' },
  { value: 'depsearch', label: 'fDepSearch only', description: 'Finds leaks, but never proves safety.' },
]

interface Props {
  options: RunOptions
  onChange(options: RunOptions): void
}

export function OptionFields({ options, onChange }: Props): ReactElement {
  // An emptied field reports NaN, and goes back to its default.
  const numeric = (key: 'timeoutSeconds' | 'maxMemoryMb' | 'seed') => ({
    value: options[key],
    onChange: (value: number) => onChange({ ...options, [key]: Number.isNaN(value) ? DEFAULT_OPTIONS[key] : value }),
  })
  return (
    <div className="option-fields">
      <Select
        label="Strategy"
        choices={STRATEGIES}
        value={options.strategy}
        onChange={(strategy) => onChange({ ...options, strategy })}
      />
      <NumberField label="Time (s)" minValue={0.1} maxValue={MAX_TIMEOUT_SECONDS} {...numeric('timeoutSeconds')} />
      <NumberField label="Memory (MB)" minValue={MIN_MEMORY_MB} maxValue={MAX_MEMORY_MB} {...numeric('maxMemoryMb')} />
      <NumberField label="Seed" minValue={0} maxValue={MAX_SEED} step={1} {...numeric('seed')} />
      <Checkbox
        label="Shortest witness"
        isSelected={options.shortest}
        onChange={(shortest) => onChange({ ...options, shortest })}
      />
    </div>
  )
}
