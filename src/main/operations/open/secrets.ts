import { createHash } from 'node:crypto'
import { basename } from 'node:path'
import { NOTES_FILE } from '../../../shared/families/reading-notes'
import type { HashedFile } from '../../../shared/reports/audit-report'
import { DROPPED, type Secret } from '../../families/family'
import type { InputFile } from '../../input/file'
import { recognise } from './recognise'

function hashOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex')
}

/** Loads the finder for the file's format, and leaves the long part, running it, to the caller. */
async function finderFor(file: InputFile): Promise<() => { text: string; secrets: Secret[] }> {
  const { format, text } = recognise(file)
  const find = await format?.loadSecretFinder?.()
  return () => ({ text, secrets: find?.({ name: file.name, text }) ?? [] })
}

export function mayHoldSecrets(file: InputFile): boolean {
  return recognise(file).format?.loadSecretFinder !== undefined
}

/** The files as they may be stored. One that has no secrets keeps its bytes. */
export function withoutSecrets(files: readonly InputFile[]): Promise<InputFile[]> {
  return Promise.all(
    files.map(async (file) => {
      const { text, secrets } = (await finderFor(file))()
      if (secrets.every(({ start, end, instead }) => text.slice(start, end) === instead)) return file
      const pieces = secrets.map(({ start, instead }, at) => text.slice(secrets[at - 1]?.end ?? 0, start) + instead)
      const kept = pieces.join('') + text.slice(secrets.at(-1)?.end)
      // A patch made from the stored text should fit the user's file.
      const hasCrLf = Buffer.from(file.bytes.subarray(0, 4096)).includes('\r\n')
      const bytes = Buffer.from(hasCrLf ? kept.replaceAll('\n', '\r\n') : kept)
      return { ...file, bytes, blanked: { from: file.blanked?.from ?? hashOf(file.bytes), to: hashOf(bytes) } }
    }),
  )
}

/** The user's own files, each by the SHA-256 that it had when it was given. */
export function hashesAsGiven(files: readonly InputFile[]): HashedFile[] {
  return files
    .filter(({ name }) => basename(name) !== NOTES_FILE)
    .map((file) => {
      const { name, bytes, blanked } = file
      if (blanked) return { name, hash: blanked.from }
      // One that was edited here, or stored in format 2, is known only as it is kept.
      const isBlanked =
        Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(DROPPED) && mayHoldSecrets(file)
      return { name, hash: hashOf(bytes), ...(isBlanked && { isBlanked }) }
    })
}

/** Gives the work of finding the numbers of the lines that hold a secret, or once did, counted from 1. */
export async function secretLineFinder(file: InputFile): Promise<() => Set<number>> {
  const find = await finderFor(file)
  return () => linesOf(find())
}

function linesOf({ text, secrets }: { text: string; secrets: readonly Secret[] }): Set<number> {
  const lines = new Set<number>()
  let [line, at] = [1, 0]
  for (const { start, end } of secrets) {
    for (; at < end; at++) {
      if (at >= start) lines.add(line)
      if (text[at] === '\n') line++
    }
  }
  return lines
}
