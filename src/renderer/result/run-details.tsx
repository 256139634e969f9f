import type { ReactElement } from 'react'
import type { CheckResult, Question } from '../../shared/api/question'
import type { Run } from '../../shared/api/records'
import { STRATEGIES } from '../questions/option-fields'
import { formatCount, formatDuration, formatKey, plural } from '../ui/format'
import { Facts } from '../ui/layout'

function describeQuestion({
  bools = {},
  exclude = [],
  cutRules = [],
  snapshot,
  ...plain
}: Question): [string, string][] {
  const settings = Object.entries(bools).map(([name, value]) => `${name}=${value ? 'on' : 'off'}`)
  return Object.entries({
    ...plain,
    setBooleans: settings.join(', '),
    without: [...exclude, ...cutRules].join(', '),
    snapshot: snapshot && plural(snapshot.trim().split('\n').length, 'line'),
  }).flatMap(([key, value]) => (value ? [[formatKey(key), value]] : []))
}

export function RunDetails({ run: { options }, result }: { run: Run; result: CheckResult }): ReactElement {
  const { milliseconds, seed, strategy: _, ...work } = result.stats
  const sections = {
    Question: describeQuestion(result.question).map(
      ([name, value]) => [name, <code key={name}>{value}</code>] as const,
    ),
    Options: Object.entries({
      Strategy: STRATEGIES.find(({ value }) => value === options.strategy)?.label,
      'Shortest witness': options.shortest ? 'Yes' : 'No',
      Seed: seed,
      'Time allowed': `${formatCount(options.timeoutSeconds)} s`,
      'Memory allowed': `${formatCount(options.maxMemoryMb)} MB`,
    }),
    Work: Object.entries({ time: formatDuration(milliseconds), ...work }).map(
      ([key, value]: [string, string | number]) =>
        [formatKey(key), typeof value === 'number' ? formatCount(value) : value] as const,
    ),
  }
  return (
    <>
      {Object.entries(sections).map(([title, facts]) => (
        <section key={title} className="stack-tight">
          <h2>{title}</h2>
          <Facts facts={facts} />
        </section>
      ))}
    </>
  )
}
