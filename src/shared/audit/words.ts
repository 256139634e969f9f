import {
  type AuditCounts,
  type AuditedTarget,
  type AuditFinding,
  type JudgedAudit,
  type JudgedFinding,
  SEVERITIES,
} from '../api/audit'
import { beyondSettings } from '../families/audit-settings'
import { ifHarmless } from '../reports/gap-words'
import { conditionOf, type Headline, withHarmless } from '../reports/verdict-headline'
import { formatCount, inWords, plural } from '../reports/words'
import { changeCounts, phraseOf, worseningText } from './change-words'
import { countsOf } from './judge'
import { wholeTargets } from './parts'

/** As many as can be taken in at once. */
export const FIRST_FINDINGS = 10
const MOST_STOPS = 8

export const SEVERITY_TONES = { critical: 'unsafe', high: 'unsafe', medium: 'unknown', low: 'neutral' } as const

export function severityCounts({ open }: Pick<AuditCounts, 'open'>): string {
  return inWords(
    SEVERITIES.filter((severity) => open[severity] > 0).map((severity) => `${formatCount(open[severity])} ${severity}`),
  )
}

/** It is green only where every target was decided, in the policy as it is and with no gap, and nothing was found or accepted. */
export function auditHeadline(audit: JudgedAudit): Headline {
  const counts = countsOf(audit)
  const { open, accepted, expected, undecided, gaps = 0, assumed = 0 } = counts
  const total = audit.findings.length - accepted - expected
  const condition = conditionOf(beyondSettings(audit.conditions, audit.settings))
  const asked =
    audit.sourceCount > 0
      ? `${plural(wholeTargets(audit).length, 'target')} and ${plural(audit.sourceCount, 'source')}`
      : plural(audit.targets.length, 'target')
  const sentence = [
    total > 0 && `${severityCounts(counts)}.`,
    audit.closed && `${changeCounts(counts)}.`,
    expected > 0 && `${formatCount(expected)} expected.`,
    accepted > 0 && `${formatCount(accepted)} accepted.`,
    undecided > 0 && `${plural(undecided, 'target')} undecided.`,
    gaps > 0 && `${plural(gaps, 'gap')} open.`,
    assumed > 0 && total + undecided + gaps > 0 && `${plural(assumed, 'gap')} assumed harmless.`,
    `Looked at ${asked}.`,
  ]
    .filter(Boolean)
    .join(' ')
  if (total > 0)
    return {
      word: plural(total, 'finding'),
      tone: open.critical + open.high > 0 ? 'unsafe' : 'unknown',
      condition,
      sentence,
    }
  if (undecided + gaps > 0) return { word: 'Incomplete', tone: 'unknown', condition, sentence }
  return {
    word: accepted + expected > 0 ? 'No open findings' : 'No findings',
    tone: condition || accepted + expected + assumed > 0 ? 'accent' : 'safe',
    condition: withHarmless(condition, ifHarmless(audit.assumed)),
    sentence,
  }
}

/** The first source and all that it passes. Empty where it has the target now. */
export function routeText({ sources, route }: AuditFinding): string {
  const stops = route.length > 0 ? [...sources.slice(0, 1), ...route] : []
  return (stops.length > MOST_STOPS ? [...stops.slice(0, 3), '…', ...stops.slice(-3)] : stops).join(' → ')
}

/** Why it is set apart, and what has happened to it since it was last seen. Empty where there is nothing to say. */
export function standingOf(finding: JudgedFinding, targets: readonly AuditedTarget[]): string {
  const { change, accepted, outgrew, expected } = finding
  if (accepted) return `Accepted: ${accepted.reason}`
  return [
    change && (worseningText(finding, targets) || 'New.'),
    outgrew && `It has outgrown its acceptance: ${outgrew.reason}`,
    finding.isRegrouped && 'Not new: its exposures were under other findings before.',
    expected && !change && `Expected: ${expected}.`,
  ]
    .filter(Boolean)
    .join(' ')
}

/** The other targets that a finding's cause gives. Empty where there are none. */
export function leadsToText({ leadsTo = [] }: AuditFinding, targets: readonly AuditedTarget[]): string {
  return leadsTo.length > 0
    ? `The same cause can be used to ${inWords(leadsTo.map((id) => phraseOf(id, targets)))}.`
    : ''
}
