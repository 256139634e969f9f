import type { InputFile } from '../../importers/policy'

/** What a worker can be asked about files that may not open as they are. `more` join its own. */
export const fileQueries = {
  previewTables: async (files: readonly InputFile[], more: readonly InputFile[]) =>
    (await import('../tables')).previewTables([...files, ...more]),
  storableFiles: async (files: readonly InputFile[], more: readonly InputFile[]) =>
    (await import('../tables')).storableFiles([...files, ...more]),
}
