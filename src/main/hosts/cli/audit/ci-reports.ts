import {
  type Evidence,
  type JudgedAudit,
  type JudgedFinding,
  SEVERITIES,
  type Severity,
} from '../../../../shared/api/audit'
import { countingGaps } from '../../../../shared/audit/gaps'
import { gapText } from '../../../../shared/reports/gap-words'
import type { InputFile } from '../../../input/file'
import type { PlacedRule } from '../../../operations/locate'
import { junitXml, type TestCase } from '../ci/junit'
import { type Alert, type AlertKind, GAP, sarifLog } from '../ci/sarif'
import { stepTitle } from '../reports/check'
import { checkCommand } from './text'

const LEVELS: Record<Severity, Pick<AlertKind, 'level' | 'severity'>> = {
  critical: { level: 'error', severity: 9.5 },
  high: { level: 'error', severity: 8 },
  medium: { level: 'warning', severity: 5.5 },
  low: { level: 'note', severity: 2 },
}

const UNDECIDED: AlertKind = {
  id: 'undecided',
  level: 'warning',
  title: 'A target was neither found nor ruled out.',
  description: 'The analysis ended without a verdict, so the target may or may not be obtainable.',
  help: 'Raise `--timeout` or `--max-memory`, or narrow the audit with `--from`.',
}

function kindOf(severity: Severity): AlertKind {
  return {
    id: `${severity}-finding`,
    ...LEVELS[severity],
    title: `A finding of ${severity} severity.`,
    description: 'Someone who might be compromised can come to have something that must not be had.',
    help: '`leakpath repair --finding ID` lists the mildest changes that close it. If it is meant to be, accept it in the workbench or keep it in a baseline.',
  }
}

type Placed = Readonly<Record<string, Evidence & { rules: readonly PlacedRule[] }>>

/** An alert for each of `findings`, at the mildest rule that it relies on. */
export function auditSarif(
  audit: JudgedAudit,
  findings: readonly JudgedFinding[],
  placed: Placed,
  files: readonly InputFile[],
): string {
  const alerts: Alert[] = [
    ...findings.map(({ id, severity, title, detail }) => ({
      kind: kindOf(severity),
      text: `${title} ${detail} Its id is ${id}.`,
      identity: id,
      rules: placed[id]?.rules ?? [],
      steps: placed[id]?.witness.map((step) => [stepTitle(step), ...step.because].join('\n')),
    })),
    ...audit.undecided.map(({ target, title }) => ({
      kind: UNDECIDED,
      text: title,
      identity: `undecided ${target}`,
      rules: [],
    })),
    ...countingGaps(audit).map((gap) => ({
      kind: GAP,
      text: `${gapText(gap)} ${gap.remedy} Its id is ${gap.id}.`,
      identity: `gap ${gap.id}`,
      rules: [],
    })),
  ]
  return sarifLog({ kinds: [...SEVERITIES.map(kindOf), UNDECIDED, GAP], alerts, files })
}

/** A test case for each finding and each gap, which fails if it counts, and one for each target that has none. */
export function auditJunit(audit: JudgedAudit, counting: readonly JudgedFinding[], paths: readonly string[]): string {
  const { findings, undecided, targets, gaps = [], assumed = [] } = audit
  const failing = new Set(countingGaps(audit))
  const cases: Omit<TestCase, 'milliseconds'>[] = [
    ...findings.map((finding) => ({
      name: finding.title,
      details: [finding.detail, finding.sources.join(' '), checkCommand(paths, finding)].filter(Boolean).join('\n'),
      ...(counting.includes(finding) && {
        fault: { tag: 'failure' as const, type: finding.severity, message: finding.title },
      }),
    })),
    ...undecided.map(({ title, unknown }) => ({
      name: title,
      details: unknown.advice,
      fault: { tag: 'error' as const, type: 'unknown', message: title },
    })),
    ...gaps.map((gap) => ({
      name: `The gap ${gap.id} is open.`,
      details: `${gapText(gap)}\n${gap.remedy}`,
      ...(failing.has(gap) && { fault: { tag: 'error' as const, type: 'gap', message: gap.what } }),
    })),
    ...assumed.map((gap) => ({ name: `The gap ${gap.id} is assumed harmless.`, details: gapText(gap) })),
    ...targets
      .filter(({ exposed, isDecided }) => isDecided && exposed === 0)
      .map(({ phrase }) => ({ name: `No source can ${phrase}.`, details: '' })),
  ]
  return junitXml(
    'audit',
    paths,
    cases.map((each) => ({ ...each, milliseconds: audit.milliseconds / cases.length })),
  )
}
