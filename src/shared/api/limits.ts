// Every limit on input. docs/input.md lists those on files, and a test keeps the two alike.

/** A listing of a cluster, as it is given. Most of it is dropped as it is read. */
export const MAX_LISTING_MB = 512
/** All the files of one import together, with what is kept of a listing. */
export const MAX_IMPORT_MB = 256
/** From this size on, a file is sent in pieces, and a listing is slimmed. A smaller one costs little to keep whole. */
export const LARGE_FILE_MB = 8
export const MAX_IMPORT_FILES = 20_000
/** Files and subfolders that are looked through for those of a policy. */
export const MAX_FOLDER_ENTRIES = 500_000
/** One file of a model, or of a policy that is read as text. */
export const MAX_MODEL_MB = 256
/** Of formulas, terms, loops and subsets. */
export const DEEPEST_NESTING = 100
export const DEEPEST_CALLS = 50
/** Calls are inlined, so a few lines that each call the last twice could fill any memory. */
export const MOST_INLINED_CALLS = 10_000
/** `iff` and `count` are written out with copies of their parts, which multiply as they nest. */
export const MOST_COPIES = 10_000
/** In one `set N = 0..5`. */
export const MOST_NUMBERS = 100_000
export const MAX_TABLE_MB = 32
export const MAX_TABLE_COLUMNS = 16_384
export const MAX_TABLE_FACTS = 1_000_000
export const MAX_TABLE_NAME_LENGTH = 4096
export const MAX_SUITE_MB = 64
/** Of a project or a question. */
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
/** In one YAML file: what its aliases stand for, all told. */
export const MOST_ALIASED_NODES = 1_000_000
/** Verbs times resources times names. */
export const MOST_PERMISSIONS_IN_RULE = 100_000
