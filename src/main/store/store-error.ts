import { InputError } from '../../shared/api/input-error'

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^SQLITE_NOTADB/, 'is not a Leakpath database, or its header is damaged. It has been left as it is.'],
  [/^SQLITE_CORRUPT/, 'is damaged. It has been left as it is: restore a backup, or move it away to start afresh.'],
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'cannot be written because the disk is full. What was saved before is intact.'],
  [/^SQLITE_(BUSY|LOCKED)/, 'is locked by another program. Try again when that has finished.'],
  [/^(SQLITE_READONLY|EROFS)/, 'is read-only.'],
  [/^SQLITE_IOERR/, 'could not be read or written: the disk may be full or faulty.'],
  [/^(SQLITE_CANTOPEN|EACCES|EPERM|ENOTDIR|EEXIST|ENOENT)/, 'cannot be opened. Check the path and its permissions.'],
]

/** Puts a fault of the database file or its disk into the user's words. Other errors come back unchanged. */
export function explainStoreError(error: unknown, path: string): unknown {
  const code = String((error as { code?: unknown } | null)?.code)
  const cause = CAUSES.find(([pattern]) => pattern.test(code))
  return cause ? new InputError(`${path} ${cause[1]}`, { cause: error }) : error
}
