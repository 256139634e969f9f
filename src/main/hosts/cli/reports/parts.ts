import type { JudgedGap } from '../../../../shared/api/gaps'
import type { StopReason, Unknown } from '../../../../shared/api/result'
import { alikeGaps, gapText, sortOf } from '../../../../shared/reports/gap-words'
import { afterWord, type Headline } from '../../../../shared/reports/verdict-headline'
import type { Line, Style } from '../terminal'

const STOP_REASONS: Record<StopReason, string> = {
  time: 'The time limit was reached.',
  memory: 'The memory limit was reached.',
  cancelled: 'The run was interrupted.',
  inconclusive: 'No method settled the question.',
  incomplete: 'Something that could change the answer was not followed.',
}

const MOST_GAPS = 10
const MOST_ALIKE = 6

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

export function headline(word: string, style: Style, sentence: string): Line {
  return [{ text: word, style }, `  ${sentence}`]
}

const TONE_STYLES = { safe: 'green', unsafe: 'red', unknown: 'yellow', accent: 'cyan', neutral: 'bold' } as const

export function headlineOf({ word, tone, condition, sentence }: Headline): Line {
  if (!condition) return headline(word.toUpperCase(), TONE_STYLES[tone], sentence)
  return [{ text: word.toUpperCase(), style: TONE_STYLES[tone] }, afterWord({ condition, sentence })]
}

/** A heading with its lines under it, or nothing where there are none. */
export function section(title: string, lines: readonly Line[], style: Style = 'bold'): Line[] {
  if (lines.length === 0) return []
  return ['', [{ text: title, style }], ...lines.map((line) => ['  ', ...(typeof line === 'string' ? [line] : line)])]
}

export function bullets(items: readonly string[] = []): string[] {
  return items.map((item) => `- ${item}`)
}

export function table(rows: readonly (readonly [string, string])[]): string[] {
  const width = rows.reduce((widest, [label]) => Math.max(widest, label.length), 0)
  return rows.map(([label, value]) => `${label.padEnd(width)}  ${value}`)
}

/** `most` counts entries, each of which is one gap or many that are alike. With `showsEach`, every gap is an entry. */
export function gapSection(
  gaps: readonly JudgedGap[] = [],
  most = MOST_GAPS,
  hint = '--json has them all.',
  showsEach = false,
): Line[] {
  const entries = showsEach ? gaps.map((gap): [JudgedGap] => [gap]) : alikeGaps(gaps)
  const shown = entries.slice(0, most)
  const lines = shown.flatMap(([gap, ...others], at): Line[] => {
    const remedy = `  ${gap.remedy === shown[at - 1]?.[0].remedy ? 'Settle it in the same way.' : gap.remedy}`
    const first: Line[] = [[{ text: gap.id, style: 'bold' }], `  ${gapText(gap)}`, remedy]
    if (others.length === 0) return first
    const like = gap.isAside ? 'outside the install' : `of the sort ${sortOf(gap)}`
    const named = wrapped(others.slice(0, MOST_ALIKE).map(({ id }) => id))
    const rest = others.length > MOST_ALIKE ? [`and ${others.length - MOST_ALIKE} more: ${hint}`] : []
    return [...first, `  With it, ${others.length} more ${like}:`, ...[...named, ...rest].map((line) => `    ${line}`)]
  })
  const rest = entries.slice(shown.length).flat()
  const more = rest.length > 0 ? [`and ${rest.length} more: ${hint}`] : []
  return section(`Gaps (${gaps.length})`, [...lines, ...more], 'yellow')
}

export function unknownSections({ unknown, gaps }: { unknown?: Unknown; gaps?: readonly JudgedGap[] }): Line[] {
  if (!unknown) return gapSection(gaps)
  return [
    ...section('Why', unknown.reason === 'incomplete' && gaps ? [] : [STOP_REASONS[unknown.reason]]),
    ...gapSection(gaps),
    ...section('Covered', bullets(unknown.covered)),
    ...section('What to try', [unknown.advice]),
  ]
}

export function caveats({ warnings, assumptions }: { warnings?: string[]; assumptions?: string[] }): Line[] {
  return [...section('Warnings', bullets(warnings), 'yellow'), ...section('Assumptions', bullets(assumptions))]
}

const LINE_WIDTH = 100

/** As many names to a line as fit. */
export function wrapped(names: readonly string[]): string[] {
  const lines: string[] = []
  for (const name of names) {
    const last = lines.at(-1)
    if (last !== undefined && last.length + name.length < LINE_WIDTH) lines[lines.length - 1] = `${last}  ${name}`
    else lines.push(name)
  }
  return lines
}
