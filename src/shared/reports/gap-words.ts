import { ALL_GAPS, allGaps, asideLast, type Gap, type GapLists, type JudgedGap } from '../api/gaps'
import type { Unknown } from '../api/result'
import { suggest } from '../language/suggest'
import { inWords, plural, shellWord } from './words'

const MOST_NAMED = 3
const MOST_FLAGS = 6
const MOST_OF_A_SORT = 4

const SAFE_IF = 'Safe if '
const NO_ROUTE = 'No route was found in what was followed'

/** Lists of runs have only the summary of each, so it is told from that whether a safe answer rests on assumed gaps. */
export function restsOnAssumed(summary: string | null): boolean {
  return summary?.startsWith(SAFE_IF) ?? false
}

/** A summary's "if the gap a is harmless", where it has one, and the rest of it. */
export function partsOfSummary(summary: string): { harmless?: string; sentence: string } {
  const [, harmless, sentence = summary] = /^Safe (if .*? harmless)\. (.*)$/s.exec(summary) ?? []
  return { harmless, sentence }
}

/** Whether nothing but open gaps keep an answer from being safe. */
export function waitsOnGaps(summary: string | null): boolean {
  return summary?.startsWith(NO_ROUTE) ?? false
}

export function noRouteSentence(gaps: readonly Gap[]): string {
  return `${NO_ROUTE}, but ${gapsAre(gaps, 'open')}.`
}

/** "the gap a", "the gaps a and b", "7 gaps". */
export function gapNames(gaps: readonly Gap[]): string {
  if (gaps.length > MOST_NAMED) return plural(gaps.length, 'gap')
  return `the ${gaps.length === 1 ? 'gap' : 'gaps'} ${inWords(gaps.map(({ id }) => id))}`
}

/** "the gap a is open", as a clause. */
export function gapsAre(gaps: readonly Gap[], what: string): string {
  return `${gapNames(gaps)} ${gaps.length === 1 ? 'is' : 'are'} ${what}`
}

/** "if the gap a is harmless", or nothing where none is assumed. */
export function ifHarmless(assumed: readonly Gap[] = []): string | undefined {
  return assumed.length > 0 ? `if ${gapsAre(assumed, 'harmless')}` : undefined
}

/** The sentence that opens the summary of a safe answer which rests on these. */
export function safeIfSentence(assumed: readonly Gap[]): string {
  return `${SAFE_IF}${gapsAre(assumed, 'harmless')}.`
}

export function sortOf({ id }: Gap): string {
  return id.split(':')[0] as string
}

/** For text, in which many gaps of one sort are told of together, as are those of tests and examples. The others stand alone. */
export function alikeGaps<Each extends JudgedGap>(gaps: readonly Each[]): [Each, ...Each[]][] {
  const groups = new Map<string, [Each, ...Each[]]>()
  for (const gap of asideLast(gaps)) {
    const key = `${!!gap.change} ${gap.isAside ? '' : gap.sources ? gap.id : sortOf(gap)}`
    const group = groups.get(key)
    if (group) group.push(gap)
    else groups.set(key, [gap])
  }
  return [...groups.values()].flatMap((all) =>
    all.length > (all[0].isAside ? 1 : MOST_OF_A_SORT) ? [all] : all.map((gap): [Each] => [gap]),
  )
}

export function withAssumed(assumptions: readonly string[], assumed: readonly Gap[] = []): string[] {
  const sentences = alikeGaps(assumed).map(([first, ...others]) =>
    others.length > 0
      ? `${plural(others.length + 1, 'gap')} are assumed harmless: ${inWords([first, ...others].map(({ id }) => id))}.`
      : `The gap ${first.id} is assumed harmless. ${first.what}`,
  )
  return [...new Set([...sentences, ...assumptions])]
}

/** For a result that gaps cannot change. */
export function gapWarnings(gaps: readonly Gap[]): string[] {
  const shown = gaps.length > MOST_FLAGS ? gaps.slice(0, MOST_NAMED) : gaps
  const rest = gaps.length - shown.length
  return [
    ...shown.map(({ what }) => what),
    ...(rest > 0 ? [`There are ${rest} more gaps, which leakpath info lists.`] : []),
  ]
}

/** Leaves out the warnings that stand for these gaps, where the gaps are listed themselves. */
export function besidesGaps(warnings: readonly string[], gaps: readonly Gap[] = []): string[] {
  const repeated = new Set([...gapWarnings(gaps), ...gaps.map(({ what }) => what)])
  return warnings.filter((warning) => !repeated.has(warning))
}

function nearMisses(lists: GapLists, assume: readonly string[]): string[] {
  const known = new Set([ALL_GAPS, ...allGaps(lists).map(({ id }) => id)])
  const open = lists.gaps?.map(({ id }) => id) ?? []
  return assume.flatMap((given) => {
    if (known.has(given) || given.endsWith('*')) return []
    const near = suggest(given, [...open, ALL_GAPS])[0] ?? open.find((id) => given !== '' && id.includes(given))
    return near === undefined ? [] : `No gap here is called ${given}: did you mean ${near}?`
  })
}

/** Why an answer with these open gaps is unknown, and how to settle them. */
export function incomplete(lists: GapLists, assume: readonly string[] = []): Unknown {
  const { gaps = [] } = lists
  const flags = gaps.map(({ id }) => `--assume ${shellWord(id)}`).join(' ')
  const advice =
    gaps.length === 1
      ? `Supply what the gap lacks or, if it is harmless, add ${flags}`
      : gaps.length <= MOST_FLAGS
        ? `Supply what each gap lacks or, for those that are harmless, add ${flags}`
        : `Supply what each gap lacks or, for one that is harmless, add --assume ID, as in --assume ${shellWord(gaps[0]?.id ?? '')}`
  return { reason: 'incomplete', covered: [], advice: [...nearMisses(lists, assume), advice].join(' ') }
}

/** Whose answers it could change. Empty where it could change anyone's. */
export function concernText({ sources }: JudgedGap): string {
  return sources ? `It concerns ${inWords(sources)}.` : ''
}

/** Empty where it is as it was. */
export function gapChangeText({ change, gained = [] }: JudgedGap): string {
  if (change === 'grown') return `It now concerns ${gained.length > 0 ? `${inWords(gained)} too` : 'everyone'}.`
  return change === 'new' ? 'New.' : change === 'changed' ? 'What is unread has changed.' : ''
}

/** All but its id and remedy, as one paragraph. */
export function gapText(gap: JudgedGap): string {
  return [gapChangeText(gap), gap.isAside && 'It is not in the install itself.', gap.what, concernText(gap)]
    .filter(Boolean)
    .join(' ')
}

/** What keeps a fix from being called safe, or what it rests on. Empty where there is nothing. */
export function leftText({ gaps, assumed, unknown }: GapLists & { unknown?: Unknown }): string {
  if (gaps) return `It closes every route that was found, but ${gapsAre(gaps, 'still open')}.`
  if (unknown) return 'It closes every route that was found, but the search for gaps was not finished.'
  return assumed ? `It is enough ${ifHarmless(assumed)}.` : ''
}

export const PLAN_LEAVES_GAPS = 'The plan is about the routes that were found. It does not settle the gaps.'
