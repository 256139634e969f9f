/** All the files of one import together. */
export const MAX_IMPORT_MB = 256
export const MAX_IMPORT_FILES = 2000
export const MAX_NAME_LENGTH = 200
export const MAX_TIMEOUT_SECONDS = 7 * 24 * 3600
export const MIN_MEMORY_MB = 16
export const MAX_MEMORY_MB = 1024 * 1024
export const MAX_SEED = 2 ** 32 - 1
export const MAX_NOTES_LENGTH = 20_000
/** In one project, and so in one suite. */
export const MAX_SAVED_QUESTIONS = 2000
/** A project file once it is unpacked. Packed, it is an import like any other. */
export const MAX_ARCHIVE_MB = 1024
/** How long a deleted project or question can be brought back. */
export const DAYS_KEPT_DELETED = 30
