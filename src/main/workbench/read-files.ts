import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../shared/api/input-error'
import type { InputFile } from '../importers/policy'

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder. Name the policy files in it',
  EACCES: 'cannot be read: permission is denied',
  ENOTDIR: 'does not exist',
  ERR_FS_FILE_TOO_LARGE: 'is too large to be a policy',
}

export function readFile(path: string): InputFile {
  try {
    return { name: path, bytes: readFileSync(path) }
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException
    throw new InputError(`${path} ${CAUSES[code] ?? `cannot be read: ${message}`}.`)
  }
}

export function readFiles(paths: readonly string[]): InputFile[] {
  return [...new Set(paths)].map(readFile)
}

/** For an argument that has to stand for a whole policy: one file, or a folder with the files of one. */
export function readFileOrFolder(path: string): InputFile[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [readFile(path)]
  const names = readdirSync(path).filter((name) => /\.(acm|cil)$/i.test(name))
  if (names.length === 0)
    throw new InputError(`${path} is a folder with no .acm or .cil file in it. Name the policy's file.`)
  return readFiles(names.sort().map((name) => join(path, name)))
}
