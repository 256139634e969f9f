import { FactList, NO_FACTS, type Row } from '../../model/facts'
import { supersets, tableOf } from '../../model/lookup'
import type { Command, Component, Model, Table, Term } from '../../model/model'
import { NameFlow } from '../../model/name-flow'
import { type Inlined, inline, isMembership, type Write } from './inline'
import { readsOf } from './reads'

export interface Writer {
  readonly command: Command
  readonly write: Write
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key)
  if (!list) lists.set(key, [value])
  else if (list.at(-1) !== value) list.push(value)
}

export function outermost(set: Component): Component {
  return supersets(set).at(-1) as Component
}

/** The set that a term is drawn from, where it is not a constant. */
export function setOf(term: Term): Component | undefined {
  if (term.kind === 'element') return undefined
  return term.kind === 'variable' ? term.variable.set : term.table.columns.at(-1)
}

/** The start rows, or nothing for an importer's view, which may be too large to list. */
export function startRows(model: Model, table: Table): readonly Row[] | undefined {
  const facts = model.start.get(table) ?? NO_FACTS
  return facts instanceof FactList ? facts.rows : undefined
}

export function startsEmpty(model: Model, table: Table): boolean {
  const facts = model.start.get(table) ?? NO_FACTS
  return facts instanceof FactList && facts.size === 0
}

/** Who reads and who writes what, found in one pass over the commands. */
export class Usage {
  readonly commands: readonly Inlined[]
  private readonly writers = new Map<Table, Writer[]>()
  private readonly readers = new Map<Component, Inlined[]>()
  private readonly constants = new Map<Table, Set<number>>()
  private readonly destroying: Inlined[] = []
  private flow?: NameFlow

  constructor(readonly model: Model) {
    this.commands = model.commands.map((command) => inline(model, command))
    for (const inlined of this.commands) {
      const { command, clauses, ownClauses, writes, destroyed } = inlined
      for (const clause of clauses.slice(0, ownClauses)) {
        if (isMembership(clause)) continue
        for (const { table, row } of readsOf(clause)) {
          append(this.readers, table.component, inlined)
          if (row) this.noteConstants(table, row)
        }
      }
      for (const write of writes) {
        append(this.writers, write.table, { command, write })
        this.noteConstants(write.table, write.row)
      }
      if (destroyed.length > 0) this.destroying.push(inlined)
    }
  }

  /** Internal commands are among them, as well as those that call them. */
  writersOf(table: Table): readonly Writer[] {
    return this.writers.get(table) ?? []
  }

  /** The commands with a `pre` of their own that reads the component. */
  readersOf(component: Component): readonly Inlined[] {
    return this.readers.get(component) ?? []
  }

  /** Whether some command names a particular member in this column. */
  hasConstants(table: Table, column: number): boolean {
    return this.constants.get(table)?.has(column) ?? false
  }

  /** The commands that destroy a member of this very family of sets. */
  destroyersOf(set: Component): Command[] {
    const isOfFamily = (term: Term): boolean => {
      const from = setOf(term)
      if (from) return outermost(from) === outermost(set)
      return term.kind === 'element' && (this.model.start.get(tableOf(set))?.has([term.name]) ?? false)
    }
    return this.destroying.filter(({ destroyed }) => destroyed.some(isOfFamily)).map(({ command }) => command)
  }

  /** The commands whose `destroy` might drop a start row of the table. It errs on the side of "might". */
  mightDropRows(table: Table): Command[] {
    if (!table.component.dynamic || this.destroying.length === 0) return []
    this.flow ??= new NameFlow(this.model)
    const { flow } = this
    return this.destroying
      .filter(({ destroyed }) => destroyed.some((term) => table.columns.some((column) => flow.mayBeIn(term, column))))
      .map(({ command }) => command)
  }

  private noteConstants(table: Table, row: readonly Term[]): void {
    row.forEach((term, column) => {
      if (term.kind === 'element') this.constants.set(table, (this.constants.get(table) ?? new Set()).add(column))
    })
  }
}
