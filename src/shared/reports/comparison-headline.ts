import type { AnswerPair, Comparison, FindingChange } from '../api/comparison'
import { questionTitle } from '../api/question-words'
import { changeText } from '../audit/change-words'
import { ifHarmless } from './gap-words'
import { conditionOf, type Headline, SUPPOSED, suppositionsOf, withHarmless } from './verdict-headline'
import { COMPARISON_OUTCOMES, formatCount } from './words'

const DIFFERENT_QUESTIONS = {
  word: 'Different questions',
  tone: 'neutral',
  sentence: 'Their verdicts stand side by side, and do not show that anything was opened or closed.',
} as const

const SUPPOSED_OUTCOMES = {
  opened: { word: 'Would be opened', tone: 'unsafe' },
  closed: { word: 'Would be closed', tone: 'accent' },
  same: { word: 'Would be the same', tone: 'neutral' },
} as const

export function asksTwoQuestions({ older, newer }: AnswerPair): boolean {
  return Boolean(older && newer && questionTitle(older.question) !== questionTitle(newer.question))
}

/** Whether the two sides suppose different things, so that a verdict may differ though the policy does not. */
export function whatIfBetween({ older, newer }: AnswerPair): boolean {
  const [was, is] = [older, newer].map((side) => side && suppositionsOf(side.question).sort().join('\n'))
  return was !== undefined && is !== undefined && was !== is
}

/** Where a gap is open or assumed, it is never green. */
export function comparisonHeadline(comparison: Comparison): Headline {
  const headline = followedHeadline(comparison)
  const { outcome, gaps, assumed } = comparison
  if (!(gaps ?? assumed) || outcome === 'opened' || outcome === 'unknown' || headline === DIFFERENT_QUESTIONS)
    return headline
  const tone = headline.tone === 'safe' ? 'accent' : headline.tone
  return { ...headline, tone, condition: withHarmless(headline.condition, ifHarmless(assumed)) }
}

/** A leak that is closed, and that an attacker gets round, is amber. */
function followedHeadline(comparison: Comparison): Headline {
  const headline = plainHeadline(comparison)
  const { bypass } = comparison.answers.find(({ newer }) => newer?.bypass)?.newer ?? {}
  if (!bypass || comparison.outcome !== 'closed' || headline === DIFFERENT_QUESTIONS) return headline
  const sentence = headline.sentence.includes(bypass.summary)
    ? headline.sentence
    : `${headline.sentence} ${bypass.summary}`
  return { ...headline, tone: 'unknown', sentence }
}

/** One question being safe does not close the leak of another, so such a pair has no outcome. */
function plainHeadline(comparison: Comparison): Headline {
  const { outcome, summary: sentence, answers, permissions, mayAllowMore, changes } = comparison
  if (answers.some(asksTwoQuestions)) return DIFFERENT_QUESTIONS
  const { older, newer } = answers[0] ?? {}
  const [was, is] = [older, newer].map((side) => side && conditionOf(side.question))
  if (is && outcome === 'closed' && answers.every((pair) => pair.newer?.verdict === 'safe'))
    return { ...SUPPOSED.safe, condition: is, sentence }
  if (is && outcome !== 'unknown') return { ...SUPPOSED_OUTCOMES[outcome], condition: is, sentence }
  if (was && (outcome === 'opened' || outcome === 'closed')) {
    const before = `Before, it was only ${outcome === 'opened' ? 'safe' : 'unsafe'} ${was}.`
    return { word: 'Differs from the what-if', tone: outcome === 'opened' ? 'unsafe' : 'neutral', sentence: before }
  }
  if (outcome === 'same' || outcome === 'closed') {
    if (permissions?.count) return { word: 'More is allowed', tone: 'unknown', sentence }
    if (mayAllowMore) return { word: 'May allow more', tone: 'unknown', sentence }
  }
  const { lost, unasked = [], broken = [], findings = [], exposures = [] } = comparison
  const has = (change: FindingChange['change']): boolean => findings.some((each) => each.change === change)
  if (outcome !== 'opened' && outcome !== 'unknown' && broken.length > 0)
    return { word: 'Breaks a question', tone: 'unknown', sentence }
  if (outcome === 'closed' && (lost.length === 0 || (has('shrunk') && !has('closed'))))
    return { word: has('shrunk') && !has('closed') ? 'Shrunk' : 'Better', tone: 'accent', sentence }
  if (outcome === 'same' && unasked.length + exposures.length > 0)
    return { word: 'No longer asked', tone: 'neutral', sentence }
  if (outcome === 'opened' && comparison.gained.length === 0 && exposures.some(({ change }) => change === 'easier'))
    return { word: 'Worse', tone: 'unsafe', sentence }
  // Only verdicts were compared, and the rules differ.
  const isNarrow = outcome === 'same' && !permissions && (!changes || changes.added + changes.removed > 0)
  if (isNarrow) return { word: answers.length > 1 ? 'Same answers' : 'Same answer', tone: 'neutral', sentence }
  return { ...COMPARISON_OUTCOMES[outcome], sentence }
}

/** A line for each actor and object: "app_t: secret_t:file:read, write". */
export function gainLines({ permissions }: Comparison): string[] {
  const lines = new Map<string, string>()
  for (const { actor, access, target } of permissions?.listed ?? []) {
    const at = access.lastIndexOf(':')
    const key = `${actor} ${target ? access : access.slice(0, at)}`
    const known = lines.get(key)
    lines.set(
      key,
      known ? `${known}, ${access.slice(at + 1)}` : `${actor}: ${target ? `${target} (${access})` : access}`,
    )
  }
  const more = (permissions?.count ?? 0) - (permissions?.listed.length ?? 0)
  return [
    ...lines.values(),
    ...(more > 0 ? [`and ${permissions?.isComplete ? '' : 'at least '}${formatCount(more)} more`] : []),
  ]
}

export const FINDING_CHANGES = {
  new: 'New',
  grown: 'Grown',
  closed: 'Closed',
  shrunk: 'Shrunk',
  unasked: 'No longer asked',
  hidden: 'Perhaps hidden',
} as const

export function findingLines({ findings = [] }: Comparison): string[] {
  return findings.map(
    ({ change, title, detail }) => `${FINDING_CHANGES[change]}: ${title}${detail ? ` ${detail}` : ''}`,
  )
}

export function exposureLines({ exposures = [], targets = [] }: Comparison): string[] {
  return exposures.map((change) => changeText(change, targets))
}
