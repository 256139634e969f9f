import { type ReactElement, useState } from 'react'
import type { SuiteQuestion } from '../../../shared/api/saved-question'
import { RadioGroup } from '../../ui/fields'
import { FormDialog } from '../../ui/form-dialog'
import { QuestionLabel } from '../../ui/question-label'
import { NameField } from '../../ui/text-inputs'
import { OptionFields } from '../option-fields'

const EXPECTATIONS = [
  { value: 'safe', label: 'Safe' },
  { value: 'unsafe', label: 'Unsafe' },
  { value: 'any', label: 'Either' },
] as const

const MEANINGS = {
  safe: 'This must never be possible.',
  unsafe: 'This path is meant to be open, or is a known leak.',
  any: 'It is only watched: flips are still marked.',
}

interface Props {
  title: string
  initial: SuiteQuestion
  onSave(entry: SuiteQuestion): Promise<unknown>
  onClose(): void
}

export function QuestionDialog({ title, initial, onSave, onClose }: Props): ReactElement {
  const [entry, setEntry] = useState(initial)
  const expected = entry.expected ?? 'any'
  return (
    <FormDialog title={title} submitLabel="Save" isWide onSubmit={() => onSave(entry)} onClose={onClose}>
      <QuestionLabel question={entry.question} />
      <NameField value={entry.name} onChange={(name) => setEntry({ ...entry, name })} />
      <RadioGroup
        label="Expected verdict"
        description={MEANINGS[expected]}
        look="segments"
        choices={EXPECTATIONS}
        value={expected}
        onChange={(chosen) => setEntry({ ...entry, expected: chosen === 'any' ? null : chosen })}
      />
      <OptionFields options={entry.options} onChange={(options) => setEntry({ ...entry, options })} />
    </FormDialog>
  )
}
