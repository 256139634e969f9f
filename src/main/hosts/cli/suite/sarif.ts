import { isOnlyIncomplete } from '../../../../shared/api/gaps'
import { questionIdentity } from '../../../../shared/api/question-identity'
import type { Verdict } from '../../../../shared/api/result'
import type { InputFile } from '../../../input/file'
import { decodeText } from '../../../input/text'
import { type PlacedRule, rulesBehind } from '../../../operations/locate'
import { type Alert, type AlertKind, GAP, sarifLog } from '../ci/sarif'
import { stepTitle } from '../reports/check'
import { supervise } from '../supervise'
import { complaint, type Outcome, statusOf } from './outcome'

const KINDS: Record<Verdict | 'error', AlertKind> = {
  unsafe: {
    id: 'unexpected-leak',
    level: 'error',
    severity: 8,
    title: 'A question that should be safe has a leak.',
    description: 'The suite expects that this right cannot be obtained, but the policy allows steps that obtain it.',
    help: 'Follow the steps of the path. `leakpath repair` lists the mildest changes that close it. If it is meant to be open, begin the question with `unsafe:`.',
  },
  safe: {
    id: 'expected-path-closed',
    level: 'error',
    title: 'A path that should be open is proved closed.',
    description: 'The suite expects that this right can be obtained, but no sequence of steps obtains it.',
    help: '`leakpath diff` against the last policy that passed shows the rules that were lost. If the path is meant to be closed, begin the question with `safe:`.',
  },
  unknown: {
    id: 'undecided',
    level: 'warning',
    title: 'A question was neither proved safe nor shown to leak.',
    description: 'The analysis ended without a verdict, so the right may or may not be obtainable.',
    help: 'Raise `timeout` or `max-memory` in the suite, or narrow the question.',
  },
  error: {
    id: 'bad-question',
    level: 'error',
    title: 'A question does not fit the policy.',
    description: 'The question names something that the policy does not have, so it was not asked.',
    help: 'Correct the name in the suite, or remove the question.',
  },
}

async function rulesOf(files: readonly InputFile[], { result, options }: Outcome): Promise<PlacedRule[]> {
  if (!result?.witness) return []
  return supervise(
    files,
    options,
    (policy) => rulesBehind(policy, result),
    () => [],
  )
}

/** An alert for each question that did not pass: at the policy's rule for a leak, and otherwise at the question. */
export async function sarifReport(
  suite: InputFile,
  files: readonly InputFile[],
  outcomes: readonly Outcome[],
  perRule?: boolean,
): Promise<string> {
  const lines = decodeText(suite).split('\n')
  const alerts: Alert[] = []
  for (const outcome of outcomes.filter((each) => statusOf(each) !== 'passed')) {
    const { entry, result } = outcome
    const heading = lines[entry.line - 1] ?? ''
    const [column, endColumn] = [heading.search(/\S/) + 1, heading.trimEnd().length + 1]
    alerts.push({
      kind: result && isOnlyIncomplete(result) ? GAP : KINDS[result?.verdict ?? 'error'],
      text: `${entry.name}: ${[complaint(outcome), ...(result?.gaps ?? []).map(({ what, remedy }) => `${what} ${remedy}`)].join(' ')}`,
      identity: questionIdentity(entry.question),
      rules: await rulesOf(files, outcome),
      steps: result?.witness?.map((step) => [stepTitle(step), ...step.because].join('\n')),
      fallback: { file: suite.name, line: entry.line, column, endColumn },
    })
  }
  return sarifLog({ kinds: [...Object.values(KINDS), GAP], alerts, files, perRule })
}
