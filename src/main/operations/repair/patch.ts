import { isUtf8 } from 'node:buffer'
import { diffArrays, formatPatch, OMIT_HEADERS, type StructuredPatch, structuredPatch } from 'diff'
import { applyEdits } from '../../../shared/language/edit/text-edit'
import type { FileEdit } from '../../families/rulebook'
import type { InputFile } from '../../input/file'
import { decodeText } from '../../input/text'

const MOST_CONTEXT = 3
/** Texts are compared in blocks of this many characters to find where they begin and cease to differ. */
const BLOCK = 4096

/** A unified diff of one file. */
export interface FilePatch {
  readonly text: string
  /** `git apply` takes such a patch only with `--unidiff-zero`. */
  readonly lacksContext: boolean
}

/** The file's own text, where it is UTF-8: with its line ends and its byte-order mark. */
function rawText({ bytes }: InputFile): string | undefined {
  if (!isUtf8(bytes) || bytes.includes(0)) return undefined
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString()
}

/** Edits are made to the text as it was read. The lines that they do not touch keep their bytes. */
export function edited(file: InputFile, edits: readonly FileEdit[]): InputFile {
  const { name } = file
  const source = { name, text: decodeText(file) }
  const own = edits.filter((edit) => edit.file === name)
  const { text } = applyEdits(
    source,
    own.map(({ start, end, text: insert }) => ({ source, start, end, insert })),
  )
  const written = rawText(file) ?? source.text
  if (written === source.text) return { name, bytes: Buffer.from(text) }
  const linesOf = (whole: string): string[] => whole.match(/[^\r\n]*(?:\r\r\n|\r\n?|\n)|[^\r\n]+/g) ?? []
  const [before, raw] = [linesOf(source.text), linesOf(written)]
  const lineEnd = /\r?\n/.exec(raw[0] ?? '')?.[0] ?? '\n'
  let at = 0
  const pieces = diffArrays(before, linesOf(text)).map(({ added, removed, value }) => {
    if (added) return value.join('').replaceAll('\n', lineEnd)
    at += value.length
    return removed ? '' : raw.slice(at - value.length, at).join('')
  })
  return { name, bytes: Buffer.from(pieces.join('')) }
}

/** The lines from the first difference to the last, with room for context. `skipped` lines come before them. */
function differingPart(was: string, is: string): { was: string; is: string; skipped: number } {
  const shorter = Math.min(was.length, is.length)
  let [head, tail] = [0, 0]
  while (head + BLOCK <= shorter && was.slice(head, head + BLOCK) === is.slice(head, head + BLOCK)) head += BLOCK
  const blockBefore = (text: string): string => text.slice(text.length - tail - BLOCK, text.length - tail)
  while (head + tail + BLOCK <= shorter && blockBefore(was) === blockBefore(is)) tail += BLOCK
  let end = was.length - tail
  for (let line = 0; line <= MOST_CONTEXT; line++) {
    head = head > 1 ? was.lastIndexOf('\n', head - 2) + 1 : 0
    end = was.indexOf('\n', end) + 1 || was.length
  }
  let skipped = 0
  for (let at = was.indexOf('\n'); at >= 0 && at < head; at = was.indexOf('\n', at + 1)) skipped++
  return { was: was.slice(head, end), is: is.slice(head, is.length - (was.length - end)), skipped }
}

/** As git writes it. `patch` ends a name at a space unless a tab follows the name, or it is in quotes. */
function nameInHeader(path: string): string {
  const ODD = /["\\\p{Cc}]/gu
  if (path.search(ODD) < 0 && !path.endsWith(' ')) return path.includes(' ') ? `${path}\t` : path
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')
  return `"${path.replace(ODD, octal)}"`
}

/**
 * For `patch -p1` or `git apply`, with as many lines of context as show none of the `hidden` ones. Nothing where the file
 * is not UTF-8, which they would not match, or where a changed line is hidden.
 */
export function patchFor(
  before: InputFile,
  after: InputFile,
  path: string,
  hidden: ReadonlySet<number>,
): FilePatch | undefined {
  const whole = rawText(before)
  if (whole === undefined) return undefined
  const { was, is, skipped } = differingPart(whole, rawText(after) ?? '')
  const hiddenLines = [...hidden]
  for (let context = MOST_CONTEXT; context >= 0; context--) {
    const patch: StructuredPatch = structuredPatch('', '', was, is, undefined, undefined, { context })
    for (const hunk of patch.hunks) {
      hunk.oldStart += skipped
      hunk.newStart += skipped
    }
    const shows = (line: number): boolean =>
      patch.hunks.some(({ oldStart, oldLines }) => line >= oldStart && line < oldStart + oldLines)
    if (hiddenLines.some(shows)) continue
    const header = `--- ${nameInHeader(`a/${path}`)}\n+++ ${nameInHeader(`b/${path}`)}\n`
    return { text: header + formatPatch(patch, OMIT_HEADERS), lacksContext: context === 0 }
  }
  return undefined
}
