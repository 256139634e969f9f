import { createHash } from 'node:crypto'
import { isMadeFile } from '../../../shared/families/made-files'
import type { HashedFile } from '../../../shared/reports/audit-report'
import { DROPPED, type Secret } from '../../families/family'
import { withStandIns } from '../../families/stand-ins'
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
  // Recognising a large file takes its size again in memory.
  return file.blanked !== undefined || recognise(file).format?.loadSecretFinder !== undefined
}

/** The files as they may be stored. One that has no secrets keeps its bytes. */
export function withoutSecrets(files: readonly InputFile[]): Promise<InputFile[]> {
  return Promise.all(
    files.map(async (file) => {
      const { text, secrets } = (await finderFor(file))()
      if (secrets.every(({ start, end, instead }) => text.slice(start, end) === instead)) return file
      const kept = withStandIns(text, secrets)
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
    .filter(({ name }) => !isMadeFile(name))
    .map((file) => {
      const { name, bytes, blanked } = file
      if (blanked) return { name, hash: blanked.from }
      // One that was edited here, or stored in format 2, is known only as it is kept.
      const isBlanked =
        Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(DROPPED) && mayHoldSecrets(file)
      return { name, hash: hashOf(bytes), ...(isBlanked && { isBlanked }) }
    })
}

/**
 * Gives the work of finding the lines that a patch must not show, counted from 1: the first and the last of each stretch
 * that holds a secret, or that is not as the user has it. A patch changes nothing in between, and so cannot get there.
 */
export async function secretLineFinder(file: InputFile): Promise<() => Set<number>> {
  const find = await finderFor(file)
  const mayBeDropped = mayHoldSecrets(file)
  return () => {
    const { text, secrets } = find()
    const edges = [...secrets, ...(mayBeDropped ? droppedIn(text) : [])].flatMap(({ start, end }) => [start, end])
    return linesAt(text, edges)
  }
}

/** What stands for a value of several lines is on the last of them, below empty ones. */
function droppedIn(text: string): Omit<Secret, 'instead'>[] {
  const found: Omit<Secret, 'instead'>[] = []
  for (let end = text.indexOf(DROPPED); end >= 0; end = text.indexOf(DROPPED, end + 1)) {
    let start = text.lastIndexOf('\n', end) + 1
    if (/^ +"/.test(text.slice(start, end))) while (text[start - 1] === '\n') start--
    found.push({ start, end })
  }
  return found
}

function linesAt(text: string, offsets: number[]): Set<number> {
  const lines = new Set<number>()
  let [line, lineEnd] = [1, text.indexOf('\n')]
  for (const offset of offsets.sort((a, b) => a - b)) {
    for (; lineEnd >= 0 && lineEnd < offset; lineEnd = text.indexOf('\n', lineEnd + 1)) line++
    lines.add(line)
  }
  return lines
}
