import { InputError } from '../../../../shared/api/input-error'
import { tableName, tableOf } from '../../../../shared/model/lookup'
import type { Component, Model, Table } from '../../../../shared/model/model'
import { NameFlow } from '../../../../shared/model/name-flow'
import { numberTable } from '../../../../shared/model/numbers'

const RESERVED = `all always and assign at decrease define domain either end exists forall imply increase maximize
  minimize not number object oneof or over preference problem sometime start undefined when within`.split(/\s+/)

const OPERATOR_WORDS = { '<': 'below', '<=': 'at-most', '>': 'above', '>=': 'at-least', '+': 'plus', '-': 'minus' }

/** Nested `do`s and definitions are written out in place, which can grow without measure. */
const MOST_ATOMS_IN_ONE_ACTION = 200_000

/** PDDL's names ignore case and have few characters, so the model's may need to change. */
export class Names {
  readonly given = new Map<string, string>()
  private readonly taken = new Set(RESERVED)

  of(name: string): string {
    const result = this.given.get(name) ?? this.fresh(name)
    this.given.set(name, result)
    return result
  }

  fresh(name: string): string {
    const stem = name
      .toLowerCase()
      .replace(/[^a-z0-9_-]+/g, '-')
      .replace(/^(?![a-z])/, 'x')
    let result = stem
    for (let count = 2; this.taken.has(result); count++) result = `${stem}-${count}`
    this.taken.add(result)
    return result
  }
}

/** A table as it is now, as it was in the start state, or closed under transitivity: then (`closure`) or now (`chain`). */
export type View = 'current' | 'initial' | 'closure' | 'chain'

export interface Predicate {
  readonly name: string
  readonly table: Table
  readonly view: View
}

/** The objects and predicates that the translation has come to use. */
export class Vocabulary {
  readonly objects = new Names()
  readonly predicateNames = new Names()
  readonly predicates = new Map<string, Predicate>()
  private subject = ''
  private atoms = 0
  private variables = new Map<string, number>()

  private readonly tables: Table[] = []
  private flow?: NameFlow

  constructor(
    private readonly model: Model,
    private readonly mostCreated: number,
  ) {}

  /** A bound on how many names can stand in a column of this set. */
  mostObjects(set: Component): number {
    const { components, start } = this.model
    this.flow ??= new NameFlow(this.model)
    const member = { kind: 'variable', variable: { name: set.name, set } } as const
    const sets = components.filter((other) => other.shape === 'set' && this.flow?.mayBeIn(member, other))
    const names = new Set(sets.flatMap((other) => [...(start.get(tableOf(other))?.match([undefined]) ?? [])].flat()))
    return names.size + (sets.some(({ dynamic }) => dynamic) ? this.mostCreated : 0)
  }

  numbers(): string[] {
    return [...numberTable(this.model.components).names]
  }

  spend(atoms: number): void {
    this.atoms += atoms
    if (this.atoms > MOST_ATOMS_IN_ONE_ACTION) {
      throw new InputError(
        `${this.subject} is too large for PDDL once its calls, definitions and counts are written out.`,
      )
    }
  }

  /** Starts on an action or the goal. Variables are unique within each. */
  begin(subject: string): void {
    this.subject = subject
    this.atoms = 0
    this.variables = new Map()
  }

  variable(name: string): string {
    const stem = /^[a-z]\w*$/i.test(name) ? name.toLowerCase() : 'x'
    const count = (this.variables.get(stem) ?? 0) + 1
    this.variables.set(stem, count)
    return count === 1 ? `?${stem}` : `?${stem}-${count}`
  }

  atom(table: Table, row: readonly string[], view: View = 'current'): string[] {
    this.spend(1)
    if (!this.tables.includes(table)) this.tables.push(table)
    const key = `${this.tables.indexOf(table)} ${view}`
    let predicate = this.predicates.get(key)
    if (!predicate) {
      const stem = table.operator ? OPERATOR_WORDS[table.operator] : tableName(table)
      const name = view === 'current' ? stem : `${view}-${stem}`
      predicate = { name: this.predicateNames.fresh(name), table, view }
      this.predicates.set(key, predicate)
    }
    return [predicate.name, ...row]
  }
}
