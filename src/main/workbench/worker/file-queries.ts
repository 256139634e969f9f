import type { GivenFile, InputFile } from '../../input/file'

/** What a worker can be asked about files that may not open as they are. `more` join its own. */
export const fileQueries = {
  gather: async (_files: readonly InputFile[], given: readonly GivenFile[]) =>
    (await import('../../operations/open/gather')).gather(given),
  previewTables: async (files: readonly InputFile[], more: readonly InputFile[]) =>
    (await import('../../operations/open/tables')).previewTables([...files, ...more]),
  storableFiles: async (files: readonly InputFile[], more: readonly InputFile[]) =>
    (await import('../../operations/open/tables')).storableFiles([...files, ...more]),
}
