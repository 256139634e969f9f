import type { Source } from '../../../shared/language/span'
import type { GivenFile, InputFile } from '../../input/file'

/** What a worker can be asked about files that may not open as they are. `more` join its own. */
export const fileQueries = {
  gather: async (_files: readonly InputFile[], given: readonly GivenFile[]) =>
    (await import('../../operations/open/gather')).gather(given),
  checkSteps: async (files: readonly InputFile[], steps: readonly Source[]) =>
    (await import('../../operations/open/check-steps')).checkSteps(files, steps),
  previewTables: async (files: readonly InputFile[], more: readonly InputFile[]) =>
    (await import('../../operations/open/tables')).previewTables([...files, ...more]),
  storableFiles: async (files: readonly InputFile[], more: readonly InputFile[]) =>
    (await import('../../operations/open/tables')).storableFiles([...files, ...more]),
}
