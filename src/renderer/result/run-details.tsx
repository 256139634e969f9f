import type { ReactElement, ReactNode } from 'react'
import type { Field, FieldName } from '../../shared/api/fields'
import { onOff } from '../../shared/api/on-off'
import type { CheckResult, Question, RunOptions } from '../../shared/api/question'
import type { Run } from '../../shared/api/records'
import type { Stats } from '../../shared/api/result'
import { QUESTION_FIELDS } from '../../shared/families/together'
import { formatCount, plural } from '../../shared/reports/words'
import { STRATEGIES } from '../questions/option-fields'
import type { Choice } from '../ui/fields'
import { formatDuration, formatKey } from '../ui/format'
import { Facts } from '../ui/layout'
import { RuleText } from '../ui/rule-text'

type Fact = readonly [string, ReactNode]

function labelOf(choices: readonly Choice<string>[], chosen: string | undefined): string | undefined {
  return choices.find(({ value }) => value === chosen)?.label
}

function names(...all: (string | undefined)[]): ReactNode {
  const given = all.filter((name) => name !== undefined)
  if (given.length === 0) return undefined
  return given.map((name) => (
    <p key={name}>
      <RuleText text={name} />
    </p>
  ))
}

function describeField(field: Field, value: NonNullable<Question[FieldName]>): ReactNode {
  if (typeof value === 'number') return String(value)
  if (Array.isArray(value)) return names(...value)
  if (typeof value === 'object') return names(...Object.entries(value).map(([name, on]) => `${name}=${onOff(on)}`))
  if (field.type === 'choice') return field.choices[value]
  return field.type === 'listing' ? plural(value.trim().split('\n').length, 'line') : names(value)
}

function describeQuestion(question: Question): Fact[] {
  return QUESTION_FIELDS.flatMap(([name, field]): Fact[] => {
    const value = question[name]
    const shown = value && describeField(field, value)
    return shown ? [[field.label, shown]] : []
  })
}

function describeOptions(options: RunOptions): Fact[] {
  return Object.entries({
    Strategy: labelOf(STRATEGIES, options.strategy),
    'Shortest witness': options.shortest ? 'Yes' : 'No',
    Seed: options.seed,
    'Time allowed': `${formatCount(options.timeoutSeconds)} s`,
    'Memory allowed': `${formatCount(options.maxMemoryMb)} MB`,
  })
}

function describeWork({ milliseconds, seed: _seed, strategy: _strategy, ...counts }: Stats): Fact[] {
  return Object.entries<string | number>({ time: formatDuration(milliseconds), ...counts }).map(([key, value]) => [
    formatKey(key),
    typeof value === 'number' ? formatCount(value) : value,
  ])
}

export function RunDetails({ run, result }: { run: Run; result?: CheckResult }): ReactElement[] {
  const sections = {
    Question: describeQuestion((result ?? run).question),
    Options: describeOptions(run.options),
    Work: result ? describeWork(result.stats) : [],
  }
  return Object.entries(sections)
    .filter(([, facts]) => facts.length > 0)
    .map(([title, facts]) => (
      <section key={title} className="stack-tight">
        <h2>{title}</h2>
        <Facts facts={facts} />
      </section>
    ))
}
