import type { ReactElement, ReactNode } from 'react'
import { onOff } from '../../shared/api/on-off'
import type { CheckResult, Question, RunOptions } from '../../shared/api/question'
import type { Run } from '../../shared/api/records'
import type { Stats } from '../../shared/api/result'
import { STRATEGIES } from '../questions/option-fields'
import { BOOLEAN_MODES } from '../questions/selinux/boolean-panel'
import { SEMANTICS } from '../questions/selinux/selinux-question'
import type { Choice } from '../ui/fields'
import { formatCount, formatDuration, formatKey, plural } from '../ui/format'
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

/** In the words of the form. */
function describeQuestion(question: Question): Fact[] {
  const { bools = {}, exclude = [], cutRules = [], snapshot } = question
  return Object.entries({
    Leak: names(question.leak),
    From: names(question.from),
    'Become type': names(question.reach),
    'Get permission': names(question.access),
    Semantics: labelOf(SEMANTICS, question.semantics),
    Booleans: labelOf(BOOLEAN_MODES, question.booleans),
    'Booleans set': names(...Object.entries(bools).map(([name, value]) => `${name}=${onOff(value)}`)),
    Without: names(...exclude, ...cutRules),
    Snapshot: snapshot && plural(snapshot.trim().split('\n').length, 'line'),
  }).filter(([, value]) => value)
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
