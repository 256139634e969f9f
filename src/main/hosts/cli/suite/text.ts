import { verdictHeadline } from '../../../../shared/reports/verdict-headline'
import { checkReport } from '../reports/check'
import { counted } from '../reports/parts'
import { type Line, neutralise, type Style } from '../terminal'
import { type Outcome, type Status, type SuiteRun, statusOf, tally } from './outcome'

const MARKS: Record<Status, { text: string; style: Style }> = {
  passed: { text: 'ok     ', style: 'green' },
  failed: { text: 'FAILED ', style: 'red' },
  unknown: { text: 'UNKNOWN', style: 'yellow' },
  error: { text: 'ERROR  ', style: 'red' },
}

function partsOf(line: Line): Exclude<Line, string> {
  return typeof line === 'string' ? [line] : line
}

function details({ result, error }: Outcome): Line[] {
  return result ? checkReport(result) : error.split('\n')
}

/** All that `check` prints for the question alone. */
export function detailsText(outcome: Outcome): string {
  const textOf = (line: Line) => partsOf(line).map((part) => (typeof part === 'string' ? part : part.text))
  return details(outcome)
    .map((line) => neutralise(textOf(line).join('')))
    .join('\n')
}

/** A verdict's warnings are shown even where it passes: they may be why it should not be trusted. */
export function outcomeLines(outcome: Outcome): Line[] {
  const { entry, result } = outcome
  const status = statusOf(outcome)
  const steps = result?.witness && `in ${counted(result.witness.length, 'step')}`
  const { word = 'does not fit the policy', condition } = result ? verdictHeadline(result) : {}
  const verdict = [word.toLowerCase(), steps, condition].filter(Boolean).join(' ')
  const expected = status === 'failed' || status === 'unknown' ? `, expected ${entry.expected}` : ''
  const warnings = status === 'passed' ? (result?.warnings ?? []) : []
  return [
    [MARKS[status], ` ${entry.name}  `, { text: `(${verdict}${expected})`, style: 'dim' }],
    ...warnings.map((warning): Line => ['        ', { text: 'warning:', style: 'yellow' }, ` ${warning}`]),
  ]
}

export function closingLines({ suite, outcomes }: SuiteRun): Line[] {
  const { passed, failed, unknown, error } = tally(outcomes)
  const counts = [
    `${passed} passed`,
    failed > 0 && `${failed} failed`,
    unknown > 0 && `${unknown} unknown`,
    error > 0 && counted(error, 'error'),
  ]
  return [
    ...outcomes
      .filter((outcome) => statusOf(outcome) !== 'passed')
      .flatMap((outcome): Line[] => [
        '',
        [{ text: `${suite}:${outcome.entry.line}: ${outcome.entry.name}`, style: 'bold' }],
        ...details(outcome).map((line) => (line === '' ? line : ['  ', ...partsOf(line)])),
      ]),
    '',
    [{ text: `${counted(outcomes.length, 'question')}: ${counts.filter(Boolean).join(', ')}`, style: 'bold' }],
  ]
}
