import { InputError } from '../../../shared/api/input-error'
import type { ImportPreview } from '../../../shared/api/tables'
import { namedAsSteps } from '../../../shared/families/steps'
import type { InputFile } from '../../input/file'
import { previewOf } from '../../input/tables/preview'
import { accept } from '../../input/tables/understand'
import { fillableOf, fillFrom } from './fill'
import { identify } from './open-policy'
import { withoutSecrets } from './secrets'

/** How the tables among the files are understood. Their problems are shown, not thrown. */
export async function previewTables(files: readonly InputFile[]): Promise<ImportPreview> {
  const { family, parts, tables: given } = identify(files)
  const policy = fillableOf(await family.loadReader(), parts)
  const tables = fillFrom(policy, given).map(previewOf)
  try {
    if (tables.every(({ problemCount }) => problemCount === 0)) policy.open()
    return { tables }
  } catch (error) {
    if (error instanceof InputError) return { tables, errors: error.message }
    throw error
  }
}

/** The files as a revision keeps them, without secrets. A model's tables become text, which the editor and the forms can change. */
export async function storableFiles(files: readonly InputFile[]): Promise<readonly InputFile[]> {
  const { family, parts, steps, tables } = identify(files)
  const named = (file: InputFile): InputFile =>
    steps.some(({ name }) => name === file.name) ? { ...file, name: namedAsSteps(file.name) } : file
  if (tables.length === 0) return withoutSecrets(files.map(named))
  return (await family.loadReader()).absorb?.(parts, (policy) => fillFrom(policy, tables).forEach(accept)) ?? files
}
