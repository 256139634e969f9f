import { InputError } from '../../../shared/api/input-error'
import type { ImportPreview } from '../../../shared/api/tables'
import type { Source } from '../../../shared/language/span'
import { FillableModel } from '../../families/acm/fill'
import { FillableArbac } from '../../families/arbac/fill'
import type { Fillable } from '../../families/fillable'
import type { Policy } from '../../families/policy'
import type { InputFile } from '../../input/file'
import { previewOf } from '../../input/tables/preview'
import { accept } from '../../input/tables/understand'
import { fillFrom, openWithTables } from './fill'
import { type Identified, identify } from './open-policy'

function fillable({ kind, sources }: Identified): Fillable {
  return kind === 'acm' ? new FillableModel(sources) : new FillableArbac(sources[0] as Source)
}

export function openFilled(files: Identified): Policy {
  return openWithTables(fillable(files), files.tables)
}

/** How the tables among the files are understood. Their problems are shown, not thrown. */
export function previewTables(files: readonly InputFile[]): ImportPreview {
  const identified = identify(files)
  const policy = fillable(identified)
  const tables = fillFrom(policy, identified.tables).map(previewOf)
  try {
    if (tables.every(({ problemCount }) => problemCount === 0)) policy.open()
    return { tables }
  } catch (error) {
    if (error instanceof InputError) return { tables, errors: error.message }
    throw error
  }
}

/** The files as a revision keeps them. A model's tables become text, which the editor and the forms can change. */
export function storableFiles(files: readonly InputFile[]): readonly InputFile[] {
  const { kind, sources, tables } = identify(files)
  if (kind !== 'acm' || tables.length === 0) return files
  const model = new FillableModel(sources, true)
  fillFrom(model, tables).forEach(accept)
  return model.sources.map(({ name, text }) => ({ name, bytes: Buffer.from(text) }))
}
