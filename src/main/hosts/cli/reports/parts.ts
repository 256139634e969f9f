import type { JudgedGap } from '../../../../shared/api/gaps'
import type { StopReason, Unknown } from '../../../../shared/api/result'
import { gapText } from '../../../../shared/reports/gap-words'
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

export function gapSection(gaps: readonly JudgedGap[] = [], most = MOST_GAPS, hint = '--json has them all.'): Line[] {
  const shown = gaps.slice(0, most)
  const lines = shown.flatMap((gap, at): Line[] => [
    [{ text: gap.id, style: 'bold' }],
    `  ${gapText(gap)}`,
    `  ${gap.remedy === shown[at - 1]?.remedy ? 'Settle it in the same way.' : gap.remedy}`,
  ])
  const rest = gaps.slice(shown.length)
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
