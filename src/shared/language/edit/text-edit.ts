import type { Source, Span } from '../span'

/** Puts `insert` in place of a stretch of a source. Offsets are those of the text before any edit. */
export interface TextEdit extends Span {
  readonly insert: string
}

export function replacing({ source, start, end }: Span, insert: string): TextEdit {
  return { source, start, end, insert }
}

export function inserting(source: Source, at: number, insert: string): TextEdit {
  return { source, start: at, end: at, insert }
}

/** One source's edits in order and without overlap: what overlapping edits delete is deleted once. */
export function editsOf(source: Source, edits: readonly TextEdit[]): TextEdit[] {
  let reached = 0
  return edits
    .filter((edit) => edit.source === source)
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      const start = Math.max(edit.start, reached)
      reached = Math.max(edit.end, reached)
      return { ...edit, start, end: reached }
    })
}

export function applyEdits(source: Source, edits: readonly TextEdit[]): Source {
  let text = ''
  let copied = 0
  for (const { start, end, insert } of editsOf(source, edits)) {
    text += source.text.slice(copied, start) + insert
    copied = end
  }
  return { name: source.name, text: text + source.text.slice(copied) }
}
