import { closeSync, existsSync, fstatSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import { InputError } from '../../shared/api/input-error'
import { MAX_IMPORT_FILES, MAX_IMPORT_MB } from '../../shared/api/limits'
import type { InputFile } from './file'

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder. Name the policy files in it',
  EACCES: 'cannot be read: permission is denied',
  ENOTDIR: 'does not exist',
}

const MOST_BYTES = MAX_IMPORT_MB * 2 ** 20

/** Undefined past `most` bytes. A pipe has no size, and may have no end. */
function readUpTo(path: string, most: number): Buffer | undefined {
  const descriptor = openSync(path, 'r')
  try {
    const stats = fstatSync(descriptor)
    if (stats.size > 0) return stats.size > most ? undefined : readFileSync(descriptor)
    const pieces: Buffer[] = []
    const buffer = Buffer.allocUnsafe(2 ** 16)
    for (let size = 0; size <= most; ) {
      const count = readSync(descriptor, buffer)
      if (count === 0) return Buffer.concat(pieces)
      pieces.push(Buffer.from(buffer.subarray(0, count)))
      size += count
    }
    return undefined
  } finally {
    closeSync(descriptor)
  }
}

export function readFile(path: string, room: number = MOST_BYTES): InputFile {
  try {
    const bytes = readUpTo(path, room)
    if (bytes) return { name: path, bytes }
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException
    throw new InputError(`${path} ${CAUSES[code] ?? `cannot be read: ${message}`}.`)
  }
  const subject = room < MOST_BYTES ? `With ${path}, the files are` : `${path} is`
  throw new InputError(`${subject} larger than the limit of ${MAX_IMPORT_MB} MB.`)
}

export function readFiles(paths: readonly string[]): InputFile[] {
  if (paths.length > MAX_IMPORT_FILES) throw new InputError(`A policy may have up to ${MAX_IMPORT_FILES} files.`)
  let room = MOST_BYTES
  return [...new Set(paths)].map((path) => {
    const file = readFile(path, room)
    room -= file.bytes.length
    return file
  })
}

/** For an argument that has to stand for a whole policy: one file, or a folder with the files of one. */
export function readFileOrFolder(path: string, extensions: readonly string[]): InputFile[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [readFile(path)]
  const names = readdirSync(path).filter((name) =>
    [...extensions, '.csv', '.tsv'].includes(extname(name).toLowerCase()),
  )
  if (names.length === 0)
    throw new InputError(`${path} is a folder with no ${extensions.join(', ')} file in it. Name the policy's file.`)
  return readFiles(names.sort().map((name) => join(path, name)))
}
