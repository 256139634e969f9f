import { joinNotes, noted } from '../../../shared/families/reading-notes'
import type { Part, Reader } from '../../families/family'
import type { Fillable } from '../../families/fillable'
import type { Policy } from '../../families/policy'
import { withNotes } from '../../families/with-notes'
import type { InputFile } from '../../input/file'
import { notesOfTable } from '../../input/tables/notes'
import { readTableText } from '../../input/tables/settings'
import { accept, type Reading, understand } from '../../input/tables/understand'

export function fillableOf(reader: Reader, parts: readonly Part[]): Fillable {
  if (!reader.fillable) throw new Error('A family that takes tables has no way to fill them in.')
  return reader.fillable(parts)
}

/** Each table is read against what those before it have left. One with problems adds nothing. */
export function fillFrom(policy: Fillable, tables: readonly InputFile[]): Reading[] {
  return tables.map((file) => {
    const reading = understand(readTableText(file), policy.schema())
    if (reading.problemCount === 0) policy.fill(accept(reading), reading.table)
    return reading
  })
}

/** Every answer of the policy says how its tables were read. */
export function openWithTables(fillable: Fillable, tables: readonly InputFile[]): Policy {
  const notes = joinNotes(fillFrom(fillable, tables).map((reading) => notesOfTable(accept(reading), reading.table)))
  const policy = fillable.open()
  const warnings = [...notes.assumptions, ...notes.warnings]
  return Object.assign(withNotes(policy, notes), {
    info: () => noted(policy.info(), { ...notes, assumptions: [], warnings }),
  })
}
