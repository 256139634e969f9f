import { isUtf8 } from 'node:buffer'
import { diffArrays, FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff'
import { applyEdits } from '../../../shared/language/edit/text-edit'
import type { FileEdit } from '../../families/rulebook'
import type { InputFile } from '../../input/file'
import { decodeText } from '../../input/text'
import { secretLines } from '../open/secrets'

/** The file's own text, where it is UTF-8: with its line ends and its byte-order mark. */
function rawText({ bytes }: InputFile): string | undefined {
  return isUtf8(bytes) && !bytes.includes(0) ? Buffer.from(bytes).toString() : undefined
}

/** Edits are made to the text as it was read. The lines that they do not touch keep their bytes. */
export function edited(file: InputFile, edits: readonly FileEdit[]): InputFile {
  const source = { name: file.name, text: decodeText(file) }
  const own = edits.filter((edit) => edit.file === file.name)
  const { text } = applyEdits(
    source,
    own.map(({ start, end, text: insert }) => ({ source, start, end, insert })),
  )
  const linesOf = (whole: string): string[] => whole.match(/[^\r\n]*(?:\r\r\n|\r\n?|\n)|[^\r\n]+/g) ?? []
  const [before, raw] = [linesOf(source.text), linesOf(rawText(file) ?? source.text)]
  const lineEnd = /\r?\n/.exec(raw[0] ?? '')?.[0] ?? '\n'
  let at = 0
  const lines = diffArrays(before, linesOf(text)).flatMap(({ added, removed, value }) => {
    if (added) return value.map((line) => line.replace('\n', lineEnd))
    at += value.length
    return removed ? [] : raw.slice(at - value.length, at)
  })
  return { ...file, bytes: Buffer.from(lines.join('')) }
}

/** As many lines of context as show no secret. */
async function patchFor(before: InputFile, after: InputFile, path: string): Promise<string | undefined> {
  const [was, is] = [rawText(before), rawText(after) ?? '']
  if (was === undefined) return undefined
  const hidden = [...(await secretLines(before))]
  for (let context = 3; context >= 0; context--) {
    const patch = structuredPatch(`a/${path}`, `b/${path}`, was, is, undefined, undefined, { context })
    const shows = (line: number): boolean =>
      patch.hunks.some(({ oldStart, oldLines }) => line >= oldStart && line < oldStart + oldLines)
    if (!hidden.some(shows)) return formatPatch(patch, FILE_HEADERS_ONLY)
  }
  return undefined
}

/**
 * A unified diff for `patch -p1` or `git apply`. Nothing where a changed file is not UTF-8, which they would not match,
 * or where a changed line holds a secret.
 */
export async function patchBetween(
  before: readonly InputFile[],
  after: readonly InputFile[],
  pathOf: (name: string) => string,
): Promise<string | undefined> {
  const patches = await Promise.all(
    before.map((file, at) => (after[at] === file ? '' : patchFor(file, after[at] as InputFile, pathOf(file.name)))),
  )
  return patches.includes(undefined) ? undefined : patches.join('')
}
