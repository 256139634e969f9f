import type { Advice, AuditFinding, JudgedAudit, JudgedFinding, Severity } from '../../../../shared/api/audit'
import {
  auditHeadline,
  cutGain,
  cutText,
  FIRST_FINDINGS,
  routeText,
  standingOf,
  switchGain,
} from '../../../../shared/audit/words'
import type { PolicyKind } from '../../../../shared/families/family'
import { shellWord } from '../../../../shared/reports/words'
import { flagsOf } from '../question-flags'
import { bullets, caveats, counted, headlineOf, section } from '../reports/parts'
import type { Line, Style } from '../terminal'

const STYLES: Record<Severity, Style> = { critical: 'red', high: 'red', medium: 'yellow', low: 'dim' }
const INDENT = ' '.repeat(10)

export function checkCommand(paths: readonly string[], { question }: AuditFinding): string {
  return ['leakpath', 'check', ...paths, ...flagsOf(question)].map(shellWord).join(' ')
}

function findingLines(finding: JudgedFinding, paths: readonly string[]): Line[] {
  const { severity, title, detail, id } = finding
  const standing = standingOf(finding)
  return [
    '',
    [
      { text: severity.toUpperCase().padEnd(INDENT.length), style: STYLES[severity] },
      { text: title, style: 'bold' },
    ],
    ...[standing, detail, routeText(finding)].filter(Boolean).map((text) => `${INDENT}${text}`),
    [INDENT, { text: `${checkCommand(paths, finding)}  # ${id}`, style: 'dim' }],
  ]
}

function adviceLines({ cuts, switches, isComplete }: Advice, kind: PolicyKind): Line[] {
  return [
    ...section(
      'Cuts that close the most',
      cuts.flatMap((each) => [cutText(each.cut), `  ${cutGain(each, kind)}`]),
    ),
    ...section(
      'Booleans that would open the most',
      switches.flatMap((each) => [cutText(each.cut), `  ${switchGain(each, kind)}`]),
    ),
    ...(isComplete ? [] : ['', 'Not every cut and boolean could be tried in the time allowed.']),
  ]
}

/** What counts comes first, so that the reason for a failure is always among the first ten. */
export function auditLines(
  audit: JudgedAudit,
  counting: readonly JudgedFinding[],
  paths: readonly string[],
  kind: PolicyKind,
  showsAll = false,
): Line[] {
  const { findings, undecided, closed = [], missing, advice } = audit
  const others = findings.filter((finding) => !counting.includes(finding))
  const ordered = [
    ...counting,
    ...others.filter(({ accepted }) => !accepted),
    ...others.filter(({ accepted }) => accepted),
  ]
  const shown = showsAll ? ordered : ordered.slice(0, FIRST_FINDINGS)
  const rest = findings.length - shown.length
  return [
    headlineOf(auditHeadline(audit)),
    ...shown.flatMap((finding) => findingLines(finding, paths)),
    ...(rest > 0 ? ['', `${counted(rest, 'more finding')}: add --all.`] : []),
    ...section('Closed', bullets(closed.map(({ title }) => title)), 'green'),
    ...section('Undecided', bullets(undecided.map(({ title, unknown }) => `${title} ${unknown.advice}`)), 'yellow'),
    ...(advice ? adviceLines(advice, kind) : []),
    ...section('Not found in this policy, and so not asked: who can', bullets(missing)),
    ...caveats(audit),
  ]
}
