import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { InputError } from '../../shared/api/input-error'
import { MAX_IMPORT_FILES } from '../../shared/api/limits'
import type { InputFile, SlimmerFor } from './file'
import { Intake, MOST_BYTES } from './intake'

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder, and a file is needed here',
  EACCES: 'cannot be read: permission is denied',
  ENOTDIR: 'does not exist',
}

const PIPE_BYTES = 2 ** 16
const MOST_READ_AT_ONCE = 2 ** 20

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

/** A pipe has no size, and may have no end. */
function readFrom(descriptor: number, name: string, room: number, slimmerFor?: SlimmerFor): InputFile {
  const stats = fstatSync(descriptor)
  const size = stats.isFile() ? stats.size : 0
  const intake = new Intake(name, slimmerFor, room, size)
  const buffer = Buffer.allocUnsafe(Math.min(size || PIPE_BYTES, MOST_READ_AT_ONCE))
  for (let count = readWaiting(descriptor, buffer); count > 0; count = readWaiting(descriptor, buffer))
    intake.add(buffer.subarray(0, count))
  return intake.finish()
}

export function readFile(path: string, room: number = MOST_BYTES, slimmerFor?: SlimmerFor): InputFile {
  const isPiped = path === STANDARD_INPUT
  const name = isPiped ? STANDARD_INPUT_NAME : path
  if (isPiped && hasReadStandardInput)
    throw new InputError('Standard input (-) is named twice, and can be read only once.')
  hasReadStandardInput ||= isPiped
  let descriptor: number | undefined
  try {
    descriptor = isPiped ? 0 : openSync(path, 'r')
    return readFrom(descriptor, name, room, slimmerFor)
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${name} ${causeOf(error)}.`)
  } finally {
    if (!isPiped && descriptor !== undefined) closeSync(descriptor)
  }
}

export function readFiles(paths: readonly string[], slimmerFor?: SlimmerFor): InputFile[] {
  if (paths.length > MAX_IMPORT_FILES) throw new InputError(`A policy may have up to ${MAX_IMPORT_FILES} files.`)
  let room = MOST_BYTES
  return [...new Set(paths)].map((path) => {
    const file = readFile(path, room, slimmerFor)
    room -= file.bytes.length
    return file
  })
}
