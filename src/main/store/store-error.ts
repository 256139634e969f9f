import { InputError } from '../../shared/api/input-error'

const INTACT = 'What was saved before is intact.'

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^SQLITE_NOTADB/, 'is not a Leakpath database, or its header is damaged. It has been left as it is.'],
  // zlib's errors come from stored results, which are compressed and carry a checksum.
  [
    /^(SQLITE_CORRUPT|Z_DATA_ERROR|Z_BUF_ERROR)/,
    'is damaged. It has been left as it is: restore a backup, or move it away to start afresh.',
  ],
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, `cannot be written because the disk is full. ${INTACT}`],
  // SQLite reports an exceeded quota or file size limit as it does a faulty disk.
  [
    /^(SQLITE_IOERR_(WRITE|FSYNC|TRUNCATE|SHMSIZE|SHMOPEN)|EFBIG)/,
    `cannot be written: the disk is full or faulty, or a quota is used up. ${INTACT}`,
  ],
  [/^SQLITE_(BUSY|LOCKED)/, 'is locked by another program. Try again when that has finished.'],
  [/^(SQLITE_READONLY|EROFS)/, 'cannot be written: it or its folder is read-only.'],
  [/^(SQLITE_IOERR|EIO)/, 'could not be read or written: the disk may be faulty.'],
  [
    /^(SQLITE_CANTOPEN|EACCES|EPERM|ENOTDIR|EEXIST|ENOENT|ENAMETOOLONG|ELOOP)/,
    'cannot be opened. Check the path and its permissions.',
  ],
]

export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | null)?.code)
}

/** For damage that we find ourselves. It is explained as if SQLite had found it. */
export function damage(): Error {
  return Object.assign(new Error('The database is damaged.'), { code: 'SQLITE_CORRUPT' })
}

/** Puts a fault of the database file or its disk into the user's words. Other errors come back unchanged. */
export function explainStoreError(error: unknown, path: string): unknown {
  const cause = CAUSES.find(([pattern]) => pattern.test(codeOf(error)))
  return cause ? new InputError(`${path} ${cause[1]}`, { cause: error }) : error
}
