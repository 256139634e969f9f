import type { Advice, AuditFinding, JudgedAudit, JudgedFinding, Severity } from '../../../../shared/api/audit'
import type { Question } from '../../../../shared/api/question'
import { changesHeadline, shrinkingText } from '../../../../shared/audit/change-words'
import { cutText, planStepText, switchGain } from '../../../../shared/audit/fix-words'
import { doubtIn } from '../../../../shared/audit/gaps'
import { isOpen } from '../../../../shared/audit/judge'
import { auditHeadline, FIRST_FINDINGS, leadsToText, routeText, standingOf } from '../../../../shared/audit/words'
import type { PolicyKind } from '../../../../shared/families/family'
import { PLAN_LEAVES_GAPS } from '../../../../shared/reports/gap-words'
import { shellWord } from '../../../../shared/reports/words'
import { flagsOf } from '../question-flags'
import { bullets, caveats, counted, gapSection, headlineOf, section } from '../reports/parts'
import type { Line, Style } from '../terminal'

const STYLES: Record<Severity, Style> = { critical: 'red', high: 'red', medium: 'yellow', low: 'dim' }
const INDENT = ' '.repeat(10)

export function checkCommand(paths: readonly string[], { question }: AuditFinding): string {
  return ['leakpath', 'check', ...paths, ...flagsOf(question)].map(shellWord).join(' ')
}

function repairCommand(paths: readonly string[], asked: Question, { id }: AuditFinding): string {
  return ['leakpath', 'repair', ...paths, ...flagsOf(asked), '--finding', id].map(shellWord).join(' ')
}

function findingLines(finding: JudgedFinding, { targets }: JudgedAudit, paths: readonly string[]): Line[] {
  const { severity, title, detail, id } = finding
  const standing = standingOf(finding, targets)
  return [
    '',
    [
      { text: severity.toUpperCase().padEnd(INDENT.length), style: STYLES[severity] },
      { text: title, style: 'bold' },
    ],
    ...[standing, detail, leadsToText(finding, targets), routeText(finding)]
      .filter(Boolean)
      .map((text) => `${INDENT}${text}`),
    [INDENT, { text: `${checkCommand(paths, finding)}  # ${id}`, style: 'dim' }],
  ]
}

function adviceLines(
  { plan = [], switches, isComplete }: Advice,
  { targets, gaps }: JudgedAudit,
  kind: PolicyKind,
): Line[] {
  return [
    ...section(
      'Plan',
      plan.flatMap((step, at): Line[] => [
        ...step.cuts.map(
          (cut, index): Line => [index === 0 ? `${at + 1}. ` : '   ', { text: cutText(cut), style: 'bold' }],
        ),
        ...planStepText(step, targets, kind).map((text) => `   ${text}`),
      ]),
    ),
    ...(gaps && plan.length > 0 ? [`  ${PLAN_LEAVES_GAPS}`] : []),
    ...section(
      'Booleans that would open the most',
      switches.flatMap((each) => [cutText(each.cut), `  ${switchGain(each, kind)}`]),
    ),
    ...(isComplete ? [] : ['', 'Not every change could be tried in the time allowed.']),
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
  const { findings, undecided, closed = [], shrunk = [], unasked = [], hidden = [], missing, advice } = audit
  const others = findings.filter((finding) => !counting.includes(finding))
  const expected = others.filter((finding) => !isOpen(finding) && !finding.accepted)
  const ordered = [...counting, ...others.filter(isOpen), ...others.filter(({ accepted }) => accepted)]
  const shown = showsAll ? ordered : ordered.slice(0, FIRST_FINDINGS)
  const rest = ordered.length - shown.length
  const doubt = doubtIn(audit)
  const inShort = (all: readonly string[]): string[] =>
    bullets(
      showsAll || all.length <= FIRST_FINDINGS
        ? all
        : [...all.slice(0, FIRST_FINDINGS), `and ${all.length - FIRST_FINDINGS} more: add --all.`],
    )
  return [
    headlineOf(auditHeadline(audit)),
    ...(audit.closed ? [headlineOf(changesHeadline(audit))] : []),
    ...shown.flatMap((finding) => findingLines(finding, audit, paths)),
    ...(rest > 0 ? ['', `${counted(rest, 'more finding')}: add --all.`] : []),
    ...(shown[0]
      ? ['', [{ text: `To fix one: ${repairCommand(paths, audit.asked ?? {}, shown[0])}`, style: 'dim' as const }]]
      : []),
    ...section('Closed', bullets(closed.map(({ title }) => title)), 'green'),
    ...section('Shrunk', inShort(shrunk.map((finding) => `${finding.title} ${shrinkingText(finding)}`)), 'green'),
    ...section('No longer asked', bullets(unasked.map(({ title }) => title))),
    ...section('Found no more, but perhaps hidden by a gap', inShort(hidden.map(({ title }) => title)), 'yellow'),
    ...section(
      'Expected, and so not counted',
      inShort(expected.map((finding) => `${finding.title} ${standingOf(finding, audit.targets)}  # ${finding.id}`)),
    ),
    ...section('Undecided', bullets(undecided.map(({ title, unknown }) => `${title} ${unknown.advice}`)), 'yellow'),
    ...gapSection(audit.gaps, showsAll ? Number.POSITIVE_INFINITY : FIRST_FINDINGS, 'add --all.', showsAll),
    ...(doubt?.reason === 'incomplete' ? ['', [{ text: doubt.advice, style: 'dim' as const }]] : []),
    ...(advice ? adviceLines(advice, audit, kind) : []),
    ...section('Not found in this policy, and so not asked: who can', bullets(missing)),
    ...caveats(audit),
  ]
}
