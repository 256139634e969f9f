import { readFileSync } from 'node:fs'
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
