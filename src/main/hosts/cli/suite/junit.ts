import { junitXml, type TestCase } from '../ci/junit'
import { complaint, type Outcome, type SuiteRun, statusOf } from './outcome'
import { detailsText } from './text'

function testCase(outcome: Outcome): TestCase {
  const { entry, result, milliseconds } = outcome
  const status = statusOf(outcome)
  const passed = { name: entry.name, line: entry.line, milliseconds, details: detailsText(outcome) }
  if (status === 'passed') return passed
  const tag = status === 'failed' ? 'failure' : 'error'
  return { ...passed, fault: { tag, type: result?.verdict ?? 'bad-question', message: complaint(outcome) } }
}

export function junitReport({ suite, policy, outcomes }: SuiteRun): string {
  return junitXml(suite, policy, outcomes.map(testCase))
}
