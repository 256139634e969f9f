// How the changes between two audits are put into words.

import {
  ANYONE,
  type AuditChanges,
  type AuditCounts,
  type AuditedTarget,
  type ExposureChange,
  type JudgedAudit,
  type JudgedFinding,
  type ShrunkFinding,
} from '../api/audit'
import type { FindingChange } from '../api/comparison'
import type { Effort } from '../api/who'
import type { Headline } from '../reports/verdict-headline'
import { formatCount, inWords, plural } from '../reports/words'
import { newGaps } from './gaps'
import { countsOf, isWorse } from './judge'

const MAY_BE_HIDDEN = 'It is found no more, but may have gone behind a gap.'

export function phraseOf(target: string, targets: readonly AuditedTarget[]): string {
  return targets.find(({ id }) => id === target)?.phrase ?? target
}

export function costText({ steps, exploits = 0, victims = 0 }: Effort): string {
  if (steps === 0) return 'no steps'
  const parts = [
    plural(steps, 'step'),
    exploits > 0 && plural(exploits, 'exploit'),
    victims > 0 && plural(victims, 'victim'),
  ]
  return inWords(parts.filter((part) => part !== false))
}

/** One exposure's change, as a sentence. */
export function changeText(
  { source, target, change, before, after, wasWithin }: ExposureChange,
  targets: readonly AuditedTarget[],
): string {
  const [who, phrase] = [source === ANYONE ? 'Someone' : source, phraseOf(target, targets)]
  if (change === 'gone') return `${who} can no longer ${phrase}.`
  if (!after) return `It is no longer asked whether ${source === ANYONE ? 'someone' : source} can ${phrase}.`
  if (wasWithin) return `${who} can now ${phrase} elsewhere than in ${inWords(wasWithin)} too.`
  if (change === 'new') return `${who} can now ${phrase}, with ${costText(after)}.`
  return `${who} now needs ${costText(after)} to ${phrase}, and needed ${before ? costText(before) : 'more'}.`
}

/** Empty where there is no more to say than that it is new. */
export function worseningText(
  { change, gained = [], worsened = [] }: JudgedFinding,
  targets: readonly AuditedTarget[],
): string {
  if (gained.length > 0) return `Grown by ${inWords(gained)}.`
  const [first] = worsened
  if (!first || (change === 'new' && worsened.every((each) => each.change === 'new'))) return ''
  const others =
    worsened.length > 1
      ? ` ${plural(worsened.length - 1, 'more exposure is', 'more exposures are')} new or easier.`
      : ''
  return `Worse: ${changeText(worsened.find((each) => each.change === 'easier') ?? first, targets)}${others}`
}

export function shrinkingText({ sources, lost, harder }: ShrunkFinding): string {
  const sentences = [
    lost.length > 0 && `Shrunk by ${formatCount(lost.length)}: ${inWords(lost)}.`,
    harder.length > 0 && `Harder now for ${inWords(harder)}.`,
    lost.length > 0 && lost.length === sources.length && 'An equal exposure remains.',
  ]
  return sentences.filter(Boolean).join(' ') || 'It takes more now.'
}

/** The earlier findings that are closed, shrunk, no longer asked or perhaps hidden. */
export function improvementsIn({
  closed = [],
  shrunk = [],
  unasked = [],
  hidden = [],
}: Partial<AuditChanges>): FindingChange[] {
  return [
    ...closed.map(({ id, title }): FindingChange => ({ id, title, change: 'closed' })),
    ...shrunk.map(
      (each): FindingChange => ({ id: each.id, title: each.title, change: 'shrunk', detail: shrinkingText(each) }),
    ),
    ...unasked.map(({ id, title }): FindingChange => ({ id, title, change: 'unasked' })),
    ...hidden.map(({ id, title }): FindingChange => ({ id, title, change: 'hidden', detail: MAY_BE_HIDDEN })),
  ]
}

/** The worse ones first. */
export function findingChangesIn(audit: JudgedAudit): FindingChange[] {
  const worse = audit.findings.flatMap((finding) => {
    const { id, title, change, accepted } = finding
    const detail = [worseningText(finding, audit.targets), accepted && 'It is accepted.'].filter(Boolean).join(' ')
    return change ? { id, title, change, ...(detail && { detail }) } : []
  })
  return [...worse, ...improvementsIn(audit)]
}

export function changeCounts({ new: news, closed, shrunk, unasked }: AuditCounts): string {
  return [
    `${formatCount(news)} new or grown`,
    `${formatCount(closed)} closed`,
    ...(shrunk > 0 ? [`${formatCount(shrunk)} shrunk`] : []),
    ...(unasked > 0 ? [`${formatCount(unasked)} no longer asked`] : []),
  ].join(', ')
}

/** How many exposures have changed in each way. */
export function exposureCounts(changes: readonly ExposureChange[]): string {
  const words = { new: 'new', easier: 'easier', harder: 'harder', gone: 'gone', unasked: 'no longer asked' }
  const counts = Object.entries(words).flatMap(([change, word]) => {
    const count = changes.filter((each) => each.change === change).length
    return count > 0 ? `${formatCount(count)} ${word}` : []
  })
  return counts.length > 0 ? `Exposures: ${counts.join(', ')}.` : 'No exposure has changed.'
}

/** For an audit that is set against an earlier one. It is never green: what is not new may still be open. */
export function changesHeadline(audit: JudgedAudit): Headline {
  const { changes = [], undecided } = audit
  const isAccepted = changes.some(isWorse) && countsOf(audit).new === 0
  const fresh = newGaps(audit)
  const sentence = [
    exposureCounts(changes),
    isAccepted && 'What is worse has been accepted.',
    fresh.length > 0 ? `${plural(fresh.length, 'gap is', 'gaps are')} new or changed.` : audit.gaps && 'No gap is new.',
  ]
    .filter(Boolean)
    .join(' ')
  if (changes.some(isWorse)) return { word: 'Worse', tone: isAccepted ? 'neutral' : 'unsafe', sentence }
  if (undecided.length + fresh.length > 0) return { word: 'Incomplete', tone: 'unknown', sentence }
  if (changes.some(({ change }) => change !== 'unasked')) return { word: 'Better', tone: 'accent', sentence }
  return { word: changes.length > 0 ? 'No longer asked' : 'No change', tone: 'neutral', sentence }
}
