import type { Cut } from '../../../shared/api/repair'
import { erasing } from '../../../shared/language/edit/layout'
import type { Span } from '../../../shared/language/span'
import { type FileEdit, fileEdit, type Locate, type Remedy } from '../rulebook'

/** Erases the entries. One that came from a table, or is named by its command, is not found in the text. */
export function remedyOf(cuts: readonly Cut[], locate: Locate): Remedy {
  const spans = cuts.map(locate)
  const missing = cuts.filter((_, at) => !spans[at]).map(({ name }) => name)
  if (missing.length === 0) return { edits: (spans as Span[]).map(erasingEntry) }
  return { notes: [`Not written as such in the policy's own file, so to be taken out by hand: ${missing.join(', ')}.`] }
}

/** With its space or its line, but not with a semicolon after it, which ends the section. */
export function erasingEntry(span: Span): FileEdit {
  const edit = erasing(span)
  const endsSection = span.source.text.slice(span.end, edit.end).includes(';')
  return fileEdit(endsSection ? { ...span, insert: '' } : edit)
}
