import type { Part, Reader } from '../../families/family'
import type { Fillable } from '../../families/fillable'
import type { Policy } from '../../families/policy'
import type { InputFile } from '../../input/file'
import { notesOn, summaryOf } from '../../input/tables/notes'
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
  const read = fillFrom(fillable, tables).map((reading) => ({ extraction: accept(reading), table: reading.table }))
  const summaries = read.map(({ extraction, table }) => summaryOf(extraction, table))
  const notes = read.flatMap(({ extraction, table }) =>
    notesOn(extraction, table).map((note) => `${table.name}: ${note}`),
  )
  const policy = fillable.open()
  return {
    ...policy,
    info() {
      const info = policy.info()
      return { ...info, warnings: [...(info.warnings ?? []), ...summaries, ...notes] }
    },
    check(question, engine) {
      const result = policy.check(question, engine)
      const warnings = [...(result.warnings ?? []), ...notes]
      return { ...result, assumptions: [...result.assumptions, ...summaries], ...(warnings.length > 0 && { warnings }) }
    },
  }
}
