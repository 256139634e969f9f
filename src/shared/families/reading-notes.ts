// What was decided while files were gathered has to reach every answer, through workers, revisions and archives.
// So it travels with the files, as comment lines at the top of one of them.

export interface ReadingNotes {
  readonly assumptions: readonly string[]
  readonly warnings: readonly string[]
}

export const NO_NOTES: ReadingNotes = { assumptions: [], warnings: [] }
export const NOTES_FILE = 'leakpath-notes.txt'

const MARKS = { assumptions: '// leakpath note: ', warnings: '// leakpath warning: ' }
const LEADING_COMMENTS = /^(\/\/.*\n)*/

export function printNotes({ assumptions = [], warnings = [] }: Partial<ReadingNotes>): string {
  const line = (mark: string, note: string): string => `${mark}${note.replace(/[\s\p{Cc}]+/gu, ' ')}\n`
  return [
    ...assumptions.map((note) => line(MARKS.assumptions, note)),
    ...warnings.map((note) => line(MARKS.warnings, note)),
  ].join('')
}

export function notesIn(text: string): ReadingNotes {
  const lines = LEADING_COMMENTS.exec(text)?.[0].split('\n') ?? []
  const marked = (mark: string): string[] =>
    lines.flatMap((line) => (line.startsWith(mark) ? line.slice(mark.length) : []))
  return { assumptions: marked(MARKS.assumptions), warnings: marked(MARKS.warnings) }
}

export function isOfUnreadFiles(note: string): boolean {
  return /^Not read, |\b(is|are|and) not read\b/.test(note)
}

export function joinNotes(all: readonly (Partial<ReadingNotes> | undefined)[]): ReadingNotes {
  return {
    assumptions: [...new Set(all.flatMap((each) => each?.assumptions ?? []))],
    warnings: [...new Set(all.flatMap((each) => each?.warnings ?? []))],
  }
}

/** A result with the notes beside its own. */
export function noted<T extends { assumptions?: string[]; warnings?: string[] }>(
  result: T,
  notes: ReadingNotes = NO_NOTES,
): T {
  const { assumptions, warnings } = joinNotes([result, notes])
  return { ...result, ...(assumptions.length > 0 && { assumptions }), ...(warnings.length > 0 && { warnings }) }
}
