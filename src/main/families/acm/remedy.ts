import type { Cut } from '../../../shared/api/repair'
import { removeRows } from '../../../shared/language/edit/contents'
import { removeBlock } from '../../../shared/language/edit/items'
import { parse } from '../../../shared/language/parse/parse'
import type { Source } from '../../../shared/language/span'
import { withoutCommands } from '../../../shared/model/lookup'
import type { Model } from '../../../shared/model/model'
import { fileEdit, type Remedy } from '../rulebook'
import { findFact } from '../start-facts'

/** Erases the commands, with those that call them, and the start facts. */
export function remedyOf(model: Model, sources: readonly Source[], cuts: readonly Cut[]): Remedy {
  const files = sources.map((source) => parse(source))
  const names = (isCommand: boolean) =>
    cuts.filter(({ kind }) => isCommand === (kind === 'command')).map(({ name }) => name)
  const left = new Set(withoutCommands(model, names(true)).commands)
  const facts = names(false).flatMap((name) => findFact(model, name) ?? [])
  const edits = [
    ...model.commands
      .filter((command) => !left.has(command))
      .flatMap(({ name }) => removeBlock(files, 'command', name)),
    ...[...new Set(facts.map(({ table }) => table))].flatMap((table) =>
      removeRows(
        files,
        table.component.name,
        facts.filter((fact) => fact.table === table).map(({ row }) => row),
      ),
    ),
  ]
  return { edits: edits.map(fileEdit) }
}
