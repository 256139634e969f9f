import {
  type Advice,
  type AuditCounts,
  type AuditFinding,
  type JudgedAudit,
  type JudgedFinding,
  SEVERITIES,
} from '../api/audit'
import { type Cut, cutAction } from '../api/repair'
import type { PolicyKind } from '../families/family'
import { actorTerms, reachField } from '../families/together'
import { conditionOf, type Headline } from '../reports/verdict-headline'
import { formatCount, inWords, plural } from '../reports/words'
import { countsOf } from './judge'

/** As many as can be taken in at once. */
export const FIRST_FINDINGS = 10
const MOST_STOPS = 8

export const SEVERITY_TONES = { critical: 'unsafe', high: 'unsafe', medium: 'unknown', low: 'neutral' } as const

export function severityCounts({ open }: AuditCounts): string {
  return inWords(
    SEVERITIES.filter((severity) => open[severity] > 0).map((severity) => `${formatCount(open[severity])} ${severity}`),
  )
}

/** It is green only where every target was decided, in the policy as it is, and nothing was found or accepted. */
export function auditHeadline(audit: JudgedAudit): Headline {
  const counts = countsOf(audit)
  const { open, accepted, closed, undecided } = counts
  const total = audit.findings.length - accepted
  const condition = conditionOf(audit.conditions)
  const asked =
    audit.sourceCount > 0
      ? `${plural(audit.targets.length, 'target')} and ${plural(audit.sourceCount, 'source')}`
      : plural(audit.targets.length, 'target')
  const sentence = [
    total > 0 && `${severityCounts(counts)}.`,
    audit.closed && `${formatCount(counts.new)} new or grown, ${formatCount(closed)} closed.`,
    accepted > 0 && `${formatCount(accepted)} accepted.`,
    undecided > 0 && `${plural(undecided, 'target')} undecided.`,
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
  if (undecided > 0) return { word: 'Incomplete', tone: 'unknown', condition, sentence }
  return {
    word: accepted > 0 ? 'No open findings' : 'No findings',
    tone: condition || accepted > 0 ? 'accent' : 'safe',
    condition,
    sentence,
  }
}

/** For an audit that is set against an earlier one. It is never green: what is not new may still be open. */
export function changesHeadline(audit: JudgedAudit): Headline {
  const { new: news, closed, accepted, undecided } = countsOf(audit)
  const counts = { 'new or grown': news, closed, accepted, 'still open': audit.findings.length - accepted - news }
  const sentence = `${Object.entries(counts)
    .map(([what, count]) => `${formatCount(count)} ${what}`)
    .join(', ')}.`
  if (news > 0) return { word: 'New findings', tone: 'unsafe', sentence }
  return undecided > 0
    ? { word: 'Incomplete', tone: 'unknown', sentence }
    : { word: 'No new findings', tone: 'accent', sentence }
}

/** The first source and all that it passes. Empty where it has the target now. */
export function routeText({ sources, route }: AuditFinding): string {
  const stops = route.length > 0 ? [...sources.slice(0, 1), ...route] : []
  return (stops.length > MOST_STOPS ? [...stops.slice(0, 3), '…', ...stops.slice(-3)] : stops).join(' → ')
}

/** What has happened to a finding since it was last seen. Empty where nothing has. */
export function standingOf({ change, gained = [], accepted, outgrew }: JudgedFinding): string {
  if (accepted) return `Accepted: ${accepted.reason}`
  const grown = gained.length > 0 ? `Grown by ${inWords(gained)}.` : 'More severe than before.'
  return [change && (change === 'new' ? 'New.' : grown), outgrew && `It has outgrown its acceptance: ${outgrew.reason}`]
    .filter(Boolean)
    .join(' ')
}

export function cutText(cut: Cut): string {
  return `${cutAction(cut)} ${cut.name}`
}

export function cutGain({ findings, sources }: Advice['cuts'][number], kind: PolicyKind): string {
  const { noun } = actorTerms(kind)
  const closes = findings.length > 0 && `Closes ${plural(findings.length, 'finding')}.`
  // Not every leak of a model is about actors, so one that is closed is not put as a number of them.
  if (closes && reachField(kind) === 'leak') return closes
  const losers = `Keeps ${plural(sources, noun)} from a target that ${sources === 1 ? 'it' : 'they'} can get now.`
  return [closes, losers].filter(Boolean).join(' ')
}

export function switchGain({ sources, example }: Advice['switches'][number], kind: PolicyKind): string {
  return `Opens a target to ${plural(sources, actorTerms(kind).noun)}. ${example}`
}
