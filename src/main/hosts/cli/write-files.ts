// Every file that the command line writes appears whole or not at all: it is written under another name in its own
// folder, and then renamed.

import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, isAbsolute, join, sep } from 'node:path'
import { getSystemErrorMap } from 'node:util'
import { InputError } from '../../../shared/api/input-error'
import { writeFully } from './terminal'

export interface OutputFile {
  readonly path: string
  readonly content: string | Uint8Array
}

/** The rest of a write, once all that is likely to fail has been done. */
type Finish = () => void

/** Where `/dev/stdout` and a shell's `>(…)` lead. */
const DESCRIPTOR = new RegExp(`^/(?:dev|proc/${process.pid})/fd/(\\d+)$`)
/** A file that may be written can be in a folder that may not, or be mounted into a container by itself. */
const CANNOT_BE_REPLACED = ['EACCES', 'EPERM', 'EROFS', 'EBUSY']

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? ''
}

/** Node's own message would name the temporary file. */
function naming<Result>(path: string, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    const [, cause] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? []
    throw cause ? new InputError(`Cannot write ${path}: ${cause}.`) : error
  }
}

/** What a write to the path would reach, which may not be there yet. A loop of links has been refused by `stat`. */
function followed(path: string): string {
  const folder = realpathSync.native(dirname(path))
  const place = join(folder, basename(path))
  if (DESCRIPTOR.test(place) || !lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place
  const target = readlinkSync(place)
  return followed(isAbsolute(target) ? target : `${folder}${sep}${target}`)
}

function writeLike(old: Stats | undefined, path: string, content: OutputFile['content']): void {
  const descriptor = openSync(path, 'wx', old ? 0o600 : 0o666)
  try {
    writeFileSync(descriptor, content)
    try {
      if (old) fchmodSync(descriptor, old.mode & 0o777)
      if (old) fchownSync(descriptor, old.uid, old.gid)
    } catch {
      // Only root may give a file away, and some file systems have neither modes nor owners.
    }
    fsyncSync(descriptor)
  } finally {
    closeSync(descriptor)
  }
}

function overwrite(path: string, content: OutputFile['content']): void {
  const old = readFileSync(path)
  try {
    writeFileSync(path, content)
  } catch (error) {
    writeFileSync(path, old)
    throw error
  }
}

function prepare({ path, content }: OutputFile, temporaries: string[]): Finish {
  const old = statSync(path, { throwIfNoEntry: false })
  if (!old) mkdirSync(dirname(path), { recursive: true })
  const place = followed(path)
  const [, descriptor] = DESCRIPTOR.exec(place) ?? []
  // It may stand for a file that the shell has opened to append to.
  if (descriptor) return () => writeFully(Number(descriptor), content)
  if (old?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder.`)
  if (old && !old.isFile()) return () => writeFileSync(path, content)
  if (old) accessSync(place, constants.W_OK)
  const temporary = join(dirname(place), `.leakpath-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`)
  const inPlace = (error: unknown): Finish => {
    if (!old || !CANNOT_BE_REPLACED.includes(codeOf(error))) throw error
    return () => overwrite(place, content)
  }
  try {
    temporaries.push(temporary)
    writeLike(old, temporary, content)
  } catch (error) {
    return inPlace(error)
  }
  return () => {
    try {
      renameSync(temporary, place)
    } catch (error) {
      inPlace(error)()
    }
  }
}

/**
 * Writes the files, and makes their folders. None takes its place before all are on the disk. A link is followed, a file
 * that is replaced keeps its mode and owner, and a pipe or a device is written to as it is.
 */
export function writeFiles(files: readonly OutputFile[]): void {
  const temporaries: string[] = []
  try {
    const finishes = files.map((file) => naming(file.path, () => prepare(file, temporaries)))
    for (const [at, { path }] of files.entries()) naming(path, finishes[at] as Finish)
  } finally {
    for (const path of temporaries) if (existsSync(path)) rmSync(path)
  }
}
