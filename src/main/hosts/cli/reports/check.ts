import { onOff } from '../../../../shared/api/on-off'
import type { CheckResult } from '../../../../shared/api/question'
import type { Change, Proof, Stats, WitnessStep } from '../../../../shared/api/result'
import type { Routes } from '../../../../shared/api/route-graph'
import { TAKES } from '../../../../shared/reports/steps'
import { verdictHeadline } from '../../../../shared/reports/verdict-headline'
import type { Line } from '../terminal'
import { bullets, caveats, counted, headlineOf, section, unknownSections } from './parts'
import { routesSection } from './routes'

const LABEL_WIDTH = 10

export function checkReport(result: CheckResult, routes?: Routes): Line[] {
  const { witness = [], proof, exploits, victims = 0 } = result
  const takes = exploits === undefined ? '' : `, ${counted(exploits, 'exploit')}, ${counted(victims, 'victim')}`
  const length = `${counted(witness.length, 'step')}${result.shortest ? ', the fewest possible' : ''}${takes}`
  const width = String(witness.length).length
  return [
    headlineOf(verdictHeadline(result)),
    ...section(
      `Witness (${length})`,
      witness.flatMap((step, index) => stepLines(step, `${String(index + 1).padStart(width)}. `)),
    ),
    ...(proof ? proofSection(proof) : []),
    ...(routes ? routesSection(routes) : []),
    ...unknownSections(result),
    ...section('Notes', bullets(result.notes)),
    ...caveats(result),
    '',
    [{ text: statsLine(result.stats), style: 'dim' }],
  ]
}

function proofSection({ method, explanation, reasons }: Proof): Line[] {
  return section(`Proof (${method})`, [explanation, ...bullets(reasons?.filter((each) => !explanation.includes(each)))])
}

function statsLine({ milliseconds, strategy, method, seed }: Stats): string {
  return `${(milliseconds / 1000).toFixed(2)} s, strategy ${strategy}${method ? ` (${method})` : ''}, seed ${seed}`
}

export function stepTitle(step: WitnessStep): string {
  const args = Object.entries(step.args).map(([name, value]) => `${name} = ${value}`)
  return step.summary ?? `${step.command}(${args.join(', ')})`
}

function stepLines(step: WitnessStep, number: string): Line[] {
  const { transition } = step
  const details = (label: string, texts: readonly string[]): Line[] =>
    texts.map((text, index) => [
      ' '.repeat(number.length + 2),
      { text: (index === 0 ? label : '').padEnd(LABEL_WIDTH), style: 'dim' },
      text,
    ])
  const booleans = Object.entries(step.booleans ?? {}).map(([name, value]) => `${name}=${onOff(value)}`)
  return [
    [number, { text: stepTitle(step), style: 'bold' }],
    ...details('takes', step.takes ? [TAKES[step.takes]] : []),
    ...(['from', 'to', 'via'] as const).flatMap((part) => details(part, transition?.[part] ? [transition[part]] : [])),
    // An importer's summary stands in place of the command, whose name --exclude needs.
    ...details('command', step.summary && !transition ? [step.command] : []),
    ...details('booleans', booleans),
    ...details('because', step.because),
    ...details('changes', transition ? [] : step.changes.map(describeChange)),
  ]
}

function describeChange({ op, component, args, value, field, was }: Change): string {
  const place = `${component}(${args.join(', ')})${field === undefined ? '' : `.${field}`}`
  const member = args.length === 1 ? args[0] : `(${args.join(', ')})`
  if (op === 'unset') return `unset ${place} (was ${was})`
  if (op === 'set') return `${place} := ${value}${was === undefined ? '' : ` (was ${was})`}`
  if (op === 'create' || op === 'destroy') return `${op} ${member} in ${component}`
  const preposition = op === 'add' ? 'to' : 'from'
  return value === undefined ? `${op} ${member} ${preposition} ${component}` : `${op} ${value} ${preposition} ${place}`
}
