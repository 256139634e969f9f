import { tableOf } from '../../model/lookup'
import type { Formula, Table, Term } from '../../model/model'

/** One way in which a formula depends on a table. */
export interface Read {
  readonly table: Table
  /** Whether the formula is helped by a row being there, or by its absence. A function's value counts as present. */
  readonly wants: 'present' | 'absent'
  /** Inside `initially`, where no step has any effect. */
  readonly initial: boolean
  /** The row, where it is tested as a whole. */
  readonly row?: readonly Term[]
}

const known = new WeakMap<Formula, readonly Read[]>()

/** Looks through `define`. Imported commands share their clauses, so each is looked at once. */
export function readsOf(formula: Formula): readonly Read[] {
  const reads = known.get(formula) ?? collect(formula)
  known.set(formula, reads)
  return reads
}

export function readsOfTerms(terms: readonly Term[]): Read[] {
  return terms.flatMap((term) =>
    term.kind === 'apply' ? [{ table: term.table, wants: 'present', initial: false }, ...readsOfTerms(term.args)] : [],
  )
}

function opposite(read: Read): Read {
  if (read.table.component.shape === 'function') return read
  return { ...read, wants: read.wants === 'present' ? 'absent' : 'present' }
}

function collect(formula: Formula): readonly Read[] {
  switch (formula.kind) {
    case 'truth':
      return []
    case 'member':
    case 'closure': {
      const { table, args, negated } = formula
      return [{ table, wants: negated ? 'absent' : 'present', initial: false, row: args }, ...readsOfTerms(args)]
    }
    case 'equal':
      return readsOfTerms([...formula.left, ...formula.right])
    case 'call':
      return [...distinct(readsOf(formula.definition.body)), ...readsOfTerms(formula.args)]
    case 'not':
      return readsOf(formula.body).map(opposite)
    case 'initially':
      return readsOf(formula.body).map((read) => ({ ...read, initial: true }))
    case 'and':
    case 'or':
      return formula.parts.flatMap(readsOf)
    case 'implies':
      return [...readsOf(formula.premise).map(opposite), ...readsOf(formula.conclusion)]
    case 'exists':
    case 'forall': {
      const wants = formula.kind === 'exists' ? 'present' : 'absent'
      const ranges = formula.variables.map(({ set }): Read => ({ table: tableOf(set), wants, initial: false }))
      return [...ranges, ...readsOf(formula.body)]
    }
  }
}

/** Definitions that call each other twice over would otherwise double the list at each level. */
function distinct(reads: readonly Read[]): Read[] {
  const kept = new Map<Table | readonly Term[], Map<string, Read>>()
  for (const read of reads) {
    const key = read.row ?? read.table
    kept.set(key, (kept.get(key) ?? new Map()).set(`${read.wants} ${read.initial}`, read))
  }
  return [...kept.values()].flatMap((ways) => [...ways.values()])
}
