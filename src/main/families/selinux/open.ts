import { joinNotes } from '../../../shared/families/reading-notes'
import type { Source } from '../../../shared/language/span'
import type { InputFile } from '../../input/file'
import { type Part, type Reader, sourcesOf } from '../family'
import { withNotes } from '../with-notes'
import { addedFiles, assemble } from './assemble'
import { readPolicy } from './binary/read-policy'
import { SelinuxPolicy } from './selinux-policy'
import { sourceLocator } from './source-text/locate'

export function openCompiledPolicy(file: InputFile): SelinuxPolicy {
  return new SelinuxPolicy(readPolicy(file))
}

export function openParts(parts: readonly Part[], steps: readonly Source[] = []): SelinuxPolicy {
  const { db, notes } = assemble(parts)
  const texts = sourcesOf(parts).filter(({ text }) => text !== '')
  const policy = Object.assign(
    new SelinuxPolicy(db, addedFiles(parts), steps),
    texts.length > 0 && { locate: sourceLocator(texts) },
  )
  return withNotes(policy, joinNotes([notes]))
}

export const reader: Reader = { open: openParts }
