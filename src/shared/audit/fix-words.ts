// What a fix or a step of a plan closes, leaves and costs, in words.

import type { Advice, AuditedTarget, AuditFinding, FindingFix, FixEffect, PlanStep } from '../api/audit'
import { type Cut, cutAction, type LostPermissions } from '../api/repair'
import type { PolicyKind } from '../families/family'
import { actorTerms, reachField } from '../families/together'
import { eitherInWords, formatCount, inWords, plural } from '../reports/words'
import { changeText, phraseOf } from './change-words'
import { severityCounts } from './words'

const MOST_EXAMPLES = 2
const LONGEST_EXAMPLE = 100

export function cutText(cut: Cut): string {
  return `${cutAction(cut)} ${cut.name}`
}

/** What it closes, with the targets by name. */
export function closesText(effect: FixEffect, targets: readonly AuditedTarget[], kind: PolicyKind): string {
  const { closes, shrinks } = effect
  const deeds = [
    closes.length > 0 && `closes ${plural(closes.length, 'finding')}`,
    shrinks.length > 0 && `shrinks ${plural(shrinks.length, closes.length > 0 ? 'other' : 'finding')}`,
  ].filter((deed) => deed !== false)
  const counts = [...new Set(effect.targets.map(({ lost }) => lost))].sort((a, b) => b - a)
  const kept = counts.slice(0, 2).map((count) => {
    const phrases = eitherInWords(
      effect.targets.filter(({ lost }) => lost === count).map(({ id }) => phraseOf(id, targets)),
    )
    // Not every leak of a model is about actors, so those are not put as a number of them.
    return reachField(kind) === 'leak'
      ? `The rules can no longer ${phrases}${count > 1 ? ` for ${formatCount(count)}` : ''}.`
      : `${plural(count, actorTerms(kind).noun)} can no longer ${phrases}.`
  })
  return [deeds.length > 0 ? `It ${inWords(deeds)}.` : 'It closes no finding.', ...kept].join(' ')
}

export function remainsText({ remaining, regrouped, exposures: { before, after } }: FixEffect): string {
  if (after === 0) return 'No exposure is left after it.'
  const counts = severityCounts({ open: remaining })
  const findings = counts ? `Open findings then: ${counts}` : 'No finding is open then'
  const folded =
    regrouped > 0
      ? `, of which ${formatCount(regrouped)} ${regrouped === 1 ? 'is' : 'are'} folded under others today`
      : ''
  const fall = after < before ? `Exposures fall from ${formatCount(before)} to ${formatCount(after)}. ` : ''
  return `${fall}${findings}${folded}.`
}

/** Empty where it makes nothing worse. */
export function worsensText({ worsens: [first, ...rest] }: FixEffect, targets: readonly AuditedTarget[]): string {
  if (!first) return ''
  return `It also makes ${plural(rest.length + 1, 'exposure')} worse: ${changeText(first, targets)}`
}

export function lostText({ count, holders, examples }: LostPermissions): string {
  if (count === 0) return 'Nobody loses a permission that they hold today.'
  const who = holders.length > 2 ? `${holders[0]} and ${formatCount(holders.length - 1)} others` : inWords(holders)
  const all = examples.map((each) => each.replace(/;$/, ''))
  const shown = all.filter((each) => each.length <= LONGEST_EXAMPLE).slice(0, MOST_EXAMPLES)
  const such = shown.length > 0 ? `${count > shown.length ? ', such as' : ':'} ${shown.join('; ')}` : ''
  return `${who} would lose ${plural(count, 'permission')}${such}.`
}

/** What a fix for this finding does to the whole audit. */
export function effectTexts(
  { effect }: FindingFix,
  { id }: AuditFinding,
  targets: readonly AuditedTarget[],
  kind: PolicyKind,
): string[] {
  if (!effect)
    return ['There was no time to audit the whole policy with it, so what else it closes or opens is not known.']
  const isCauseOnly = effect.removesCauseOf.includes(id)
  return [
    closesText(effect, targets, kind),
    isCauseOnly ? 'It removes this finding’s cause, and its sources still have other routes.' : '',
    !isCauseOnly && effect.shrinks.includes(id) ? 'It leaves a source of this finding an equal exposure.' : '',
    worsensText(effect, targets),
    remainsText(effect),
  ].filter(Boolean)
}

/** The sentences under a step's cuts. */
export function planStepText(step: PlanStep, targets: readonly AuditedTarget[], kind: PolicyKind): string[] {
  const { effect, lostPermissions } = step
  const causeOnly =
    'It removes a finding’s cause for all or most of its sources. They keep other routes, which no short change was found to close.'
  return [
    effect.closes.length === 0 ? causeOnly : '',
    effect.closes.length + effect.targets.length > 0 ? closesText(effect, targets, kind) : '',
    lostPermissions ? lostText(lostPermissions) : '',
    remainsText(effect),
  ].filter(Boolean)
}

export function switchGain({ sources, example }: Advice['switches'][number], kind: PolicyKind): string {
  return `Opens a target to ${plural(sources, actorTerms(kind).noun)}. ${example}`
}
