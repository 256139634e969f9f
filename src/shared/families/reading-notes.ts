// What was decided while files were gathered has to reach every answer, through workers, revisions and archives.
// So it travels with the files, as comment lines at the top of one of them.

import { distinctGaps, type Gap } from '../api/gaps'

export interface ReadingNotes {
  readonly assumptions: readonly string[]
  readonly warnings: readonly string[]
  /** Input that was not read, and may grant something. */
  readonly gaps?: readonly Gap[]
}

export const NO_NOTES: ReadingNotes = { assumptions: [], warnings: [] }
export const NOTES_FILE = 'leakpath-notes.txt'

const MARKS = { assumptions: '// leakpath note: ', warnings: '// leakpath warning: ', gaps: '// leakpath gap: ' }
const GAP_PARTS = '\t'
/** Format 2 had no gaps, and stored these as warnings. */
const EARLIER_GAP = /\bnot (read|followed)\b|Skipped \d|enforces none of this|only the platform's part/i
const LEADING_COMMENTS = /^(\/\/.*\n)*/

export function printNotes({ assumptions = [], warnings = [], gaps = [] }: Partial<ReadingNotes>): string {
  const line = (mark: string, ...parts: string[]): string =>
    `${mark}${parts.map((part) => part.replace(/[\s\p{Cc}]+/gu, ' ')).join(GAP_PARTS)}\n`
  return [
    ...assumptions.map((note) => line(MARKS.assumptions, note)),
    ...warnings.map((note) => line(MARKS.warnings, note)),
    ...gaps.map(({ id, what, remedy, digest }) => line(MARKS.gaps, id, what, remedy, ...(digest ? [digest] : []))),
  ].join('')
}

export function notesIn(text: string): ReadingNotes {
  const lines = LEADING_COMMENTS.exec(text)?.[0].split('\n') ?? []
  const marked = (mark: string): string[] =>
    lines.flatMap((line) => (line.startsWith(mark) ? line.slice(mark.length) : []))
  const gaps = marked(MARKS.gaps).map((line): Gap => {
    const [id = '', what = '', remedy = '', digest] = line.split(GAP_PARTS)
    return { id, what, remedy, ...(digest && { digest }) }
  })
  const warnings = marked(MARKS.warnings)
  const unread = warnings.filter((warning) => EARLIER_GAP.test(warning))
  if (unread.length > 0) gaps.push({ id: 'earlier-import', what: unread.join(' '), remedy: 'Import the files again.' })
  return {
    assumptions: marked(MARKS.assumptions),
    warnings: warnings.filter((warning) => !unread.includes(warning)),
    ...(gaps.length > 0 && { gaps }),
  }
}

export function isOfUnreadFiles(note: string): boolean {
  return /^Not read, |\b(is|are|and) not read\b/.test(note)
}

export function joinNotes(all: readonly (Partial<ReadingNotes> | undefined)[]): ReadingNotes {
  const gaps = distinctGaps(all.flatMap((each) => each?.gaps ?? []))
  return {
    ...(gaps.length > 0 && { gaps }),
    assumptions: [...new Set(all.flatMap((each) => each?.assumptions ?? []))],
    warnings: [...new Set(all.flatMap((each) => each?.warnings ?? []))],
  }
}

/** A result with the notes beside its own. */
export function noted<T extends { assumptions?: string[]; warnings?: string[]; gaps?: Gap[] }>(
  result: T,
  notes: ReadingNotes = NO_NOTES,
): T {
  const { assumptions, warnings, gaps } = joinNotes([result, notes])
  return {
    ...result,
    ...(gaps && { gaps }),
    ...(assumptions.length > 0 && { assumptions }),
    ...(warnings.length > 0 && { warnings }),
  }
}
