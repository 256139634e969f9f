import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs'
import { InputError } from '../../shared/api/input-error'
import { MAX_IMPORT_FILES, MAX_IMPORT_MB } from '../../shared/api/limits'
import type { InputFile } from './file'

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder, and a file is needed here',
  EACCES: 'cannot be read: permission is denied',
  ENOTDIR: 'does not exist',
}

const MOST_BYTES = MAX_IMPORT_MB * 2 ** 20

export const STANDARD_INPUT = '-'
const STANDARD_INPUT_NAME = 'standard input'
const PAUSE_MILLISECONDS = 20

let hasReadStandardInput = false

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException
  return CAUSES[code] ?? `cannot be read: ${message}`
}

/** A pipe that another program made non-blocking is empty until its writer gets round to it. */
function readWaiting(descriptor: number, buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer)
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code === 'EOF') return 0
      if (code !== 'EAGAIN') throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS)
    }
  }
}

/** Undefined past `most` bytes. A pipe has no size, and may have no end. */
function readUpTo(descriptor: number, most: number): Buffer | undefined {
  const stats = fstatSync(descriptor)
  if (stats.isFile() && stats.size > 0) return stats.size > most ? undefined : readFileSync(descriptor)
  const pieces: Buffer[] = []
  const buffer = Buffer.allocUnsafe(2 ** 16)
  for (let size = 0; size <= most; ) {
    const count = readWaiting(descriptor, buffer)
    if (count === 0) return Buffer.concat(pieces)
    pieces.push(Buffer.from(buffer.subarray(0, count)))
    size += count
  }
  return undefined
}

function readPath(path: string, most: number): Buffer | undefined {
  if (path === STANDARD_INPUT) return readUpTo(0, most)
  const descriptor = openSync(path, 'r')
  try {
    return readUpTo(descriptor, most)
  } finally {
    closeSync(descriptor)
  }
}

export function readFile(path: string, room: number = MOST_BYTES): InputFile {
  const name = path === STANDARD_INPUT ? STANDARD_INPUT_NAME : path
  if (path === STANDARD_INPUT) {
    if (hasReadStandardInput) throw new InputError('Standard input (-) is named twice, and can be read only once.')
    hasReadStandardInput = true
  }
  try {
    const bytes = readPath(path, room)
    if (bytes) return { name, bytes }
  } catch (error) {
    throw new InputError(`${name} ${causeOf(error)}.`)
  }
  const subject = room < MOST_BYTES ? `With ${name}, the files are` : `${name} is`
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
