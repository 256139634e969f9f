import type { ReactElement } from 'react'
import type { Project } from '../../../shared/api/records'
import { useLive } from '../../api/hooks'
import { type Choice, NumberField, Select } from '../../ui/fields'
import { SearchBox } from '../../ui/text-inputs'
import { topicChoices } from '../topic-choices'
import type { RunChoices } from './run-list-state'

const ANY = 'any'
const DAY_MS = 86_400_000

const OUTCOMES = [
  { value: 'unsafe', label: 'Unsafe' },
  { value: 'safe', label: 'Safe' },
  { value: 'unknown', label: 'Unknown' },
  { value: 'active', label: 'Under way' },
  { value: 'none', label: 'Did not finish' },
] as const

const ORIGINS = [
  { value: 'workbench', label: 'Workbench' },
  { value: 'command-line', label: 'Command line' },
] as const

const PERIODS = [
  { value: '1', label: 'Last 24 hours' },
  { value: '7', label: 'Last 7 days' },
  { value: '30', label: 'Last 30 days' },
  { value: '365', label: 'Last 365 days' },
]

function Filter<Value extends string>(props: {
  label: string
  choices: readonly Choice<Value>[]
  value: Value | undefined
  onChange(value: Value | undefined): void
}): ReactElement {
  const { label, choices, value, onChange } = props
  return (
    <Select<Value | typeof ANY>
      label={label}
      choices={[{ value: ANY, label: 'Any' }, ...choices]}
      value={value ?? ANY}
      onChange={(chosen) => onChange(chosen === ANY ? undefined : (chosen as Value))}
    />
  )
}

interface Props {
  project: Project
  choices: RunChoices
  onChange(choices: RunChoices): void
}

export function RunFilters({ project, choices, onChange }: Props): ReactElement {
  const { data: topics = [] } = useLive('history.topics', { projectId: project.id })
  const change = (changes: RunChoices) => onChange({ ...choices, ...changes })
  return (
    <search className="run-filters" aria-label="Filters">
      <SearchBox label="Search runs and notes" value={choices.text ?? ''} onChange={(text) => change({ text })} />
      <Filter
        label="Question"
        choices={topicChoices(topics)}
        value={choices.questionKey}
        onChange={(questionKey) => change({ questionKey })}
      />
      <Filter label="Verdict" choices={OUTCOMES} value={choices.outcome} onChange={(outcome) => change({ outcome })} />
      <NumberField
        label="Revision"
        placeholder="Any"
        minValue={1}
        maxValue={project.revision?.number}
        step={1}
        value={choices.revision ?? Number.NaN}
        onChange={(number) => change({ revision: number || undefined })}
      />
      <Filter label="Origin" choices={ORIGINS} value={choices.origin} onChange={(origin) => change({ origin })} />
      <Filter
        label="Started"
        choices={PERIODS}
        value={choices.days}
        onChange={(days) => change({ days, since: days ? Date.now() - Number(days) * DAY_MS : undefined })}
      />
    </search>
  )
}
