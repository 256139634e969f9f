import { joinNotes } from '../../../shared/families/reading-notes'
import type { Source } from '../../../shared/language/span'
import type { InputFile } from '../../input/file'
import { type Part, type Reader, sourcesOf } from '../family'
import { withNotes } from '../with-notes'
import { addedFiles, assemble } from './assemble'
import { readPolicy } from './binary/read-policy'
import { FORMATS } from './detect'
import { SelinuxPolicy } from './selinux-policy'
import { SourceLocator } from './source-text/locate'

export function openCompiledPolicy(file: InputFile): SelinuxPolicy {
  return new SelinuxPolicy(readPolicy(file))
}

export function openParts(parts: readonly Part[], steps: readonly Source[] = []): SelinuxPolicy {
  const { db, notes } = assemble(parts)
  const written = parts.filter(({ format }) => format !== FORMATS.cuts)
  const texts = sourcesOf(written).filter(({ text }) => text !== '')
  // A store's files are semodule's to change, and an edit might take away what a list of cuts names.
  const isEditable = !db.modules && written.length === parts.length
  const locator = texts.length > 0 ? new SourceLocator(texts) : undefined
  const policy = Object.assign(
    new SelinuxPolicy(db, addedFiles(parts), steps, isEditable ? locator : undefined),
    locator && { locate: locator.locate },
  )
  return withNotes(policy, joinNotes([notes]))
}

export const reader: Reader = { open: openParts }
