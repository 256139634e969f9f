/** All the files of one import together. */
export const MAX_IMPORT_MB = 256
export const MAX_IMPORT_FILES = 2000
export const MAX_NAME_LENGTH = 200
export const MAX_TIMEOUT_SECONDS = 7 * 24 * 3600
export const MIN_MEMORY_MB = 16
export const MAX_MEMORY_MB = 1024 * 1024
export const MAX_SEED = 2 ** 32 - 1
