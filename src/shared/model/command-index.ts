import type { Command, Model, Table } from './model'
import type { NumberLists } from './number-lists'

/** A kind of change: adding or removing the rows of a table that have a constant in a column, or any of its rows. */
export interface Head {
  /** Absent for `destroy`, which removes from every table. */
  readonly table: Table | undefined
  readonly positive: boolean
  readonly label: { readonly column: number; readonly name: string } | undefined
}

/** What each command that can be an input writes and needs, by number, so that most need never be looked at. */
export interface CommandIndex {
  /** No two are alike. */
  readonly heads: readonly Head[]
  /** For each command, heads that cover all that it may change. Proofs rely on that. */
  readonly writes: NumberLists
  /** For each command, some positive heads with a label: it cannot run unless each has a row. */
  needs(): NumberLists
  /** The same object every time. */
  command(number: number): Command
}

// Kept beside the model and not in it, so that a copy with other commands cannot inherit the index.
const supplied = new WeakMap<Model, CommandIndex>()

/** For an importer with very many commands: they are only made when they are asked for. */
export function withIndexedCommands(model: Omit<Model, 'commands'>, index: CommandIndex): Model {
  let all: Command[] | undefined
  const indexed: Model = {
    ...model,
    get commands(): Command[] {
      all ??= Array.from({ length: index.writes.count }, (_, number) => index.command(number))
      return all
    },
  }
  supplied.set(indexed, index)
  return indexed
}

export function suppliedIndex(model: Model): CommandIndex | undefined {
  return supplied.get(model)
}

/** The model with these commands in place of its own, which are not made for that, as spreading it would. */
export function withCommands(model: Model, commands: readonly Command[]): Model {
  const { name, components, definitions, constraints, leaks, invariants, start } = model
  return { name, components, definitions, commands, constraints, leaks, invariants, start }
}
