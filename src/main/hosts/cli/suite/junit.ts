import { neutralise } from '../terminal'
import { complaint, type Outcome, type SuiteRun, statusOf, tally } from './outcome'
import { detailsText } from './text'

/** XML cannot hold control characters, lone surrogates or U+FFFE even as references. */
function escaped(text: string): string {
  return text
    .split('\n')
    .map(neutralise)
    .join('\n')
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('')
}

function seconds(outcomes: readonly Outcome[]): string {
  return (outcomes.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000).toFixed(3)
}

/** An unknown verdict is an error and not a skip, which a CI server would show as green. */
function testCase(outcome: Outcome, suite: string): string[] {
  const { name, line } = outcome.entry
  const status = statusOf(outcome)
  const tag = { passed: 'system-out', failed: 'failure', unknown: 'error', error: 'error' }[status]
  const type = outcome.result?.verdict ?? 'bad-question'
  const why = status === 'passed' ? '' : attributes({ type, message: complaint(outcome) })
  return [
    `    <testcase${attributes({ name, classname: suite, file: suite, line, time: seconds([outcome]) })}>`,
    `      <${tag}${why}>${escaped(detailsText(outcome))}</${tag}>`,
    '    </testcase>',
  ]
}

export function junitReport({ suite, policy, outcomes }: SuiteRun): string {
  const { failed, unknown, error } = tally(outcomes)
  const totals = { tests: outcomes.length, failures: failed, errors: unknown + error, time: seconds(outcomes) }
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'Leakpath', ...totals })}>`,
    `  <testsuite${attributes({ name: suite, ...totals, skipped: 0 })}>`,
    `    <properties>${policy.map((value) => `<property${attributes({ name: 'policy', value })}/>`).join('')}</properties>`,
    ...outcomes.flatMap((outcome) => testCase(outcome, suite)),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n')
}
