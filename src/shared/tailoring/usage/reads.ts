import { expand } from '../../model/expand'
import { tableOf } from '../../model/lookup'
import type { Count, Formula, Table, Term } from '../../model/model'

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
  return terms.flatMap((term): Read[] => {
    if (term.kind !== 'apply') return []
    const inner = readsOfTerms(term.args)
    return term.table.operator ? inner : [{ table: term.table, wants: 'present', initial: false }, ...inner]
  })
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
      if (table.operator) return readsOfTerms(args)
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
    case 'iff':
    case 'inclusion':
      return distinct(readsOf(expand(formula)))
    case 'count': {
      const { count, operator, than } = formula
      const inSide = (side: Count | Term, helps: boolean, hinders: boolean): Read[] => {
        if (side.kind !== 'count') return readsOfTerms([side])
        const reads = readsOf({ ...side, kind: 'exists' })
        return [...(helps ? reads : []), ...(hinders ? reads.map(opposite) : [])]
      }
      const [mayNeedMore, mayNeedFewer] = [!operator.startsWith('<'), !operator.startsWith('>')]
      return [...inSide(count, mayNeedMore, mayNeedFewer), ...inSide(than, mayNeedFewer, mayNeedMore)]
    }
    case 'exists':
    case 'forall': {
      const wants = formula.kind === 'exists' ? 'present' : 'absent'
      const ranges = formula.variables.flatMap((variable): Read[] => {
        const { set, range, isBlank } = variable
        if (!range) return [{ table: tableOf(set), wants, initial: false }]
        const row: Term[] = [...range.keys, { kind: 'variable', variable }]
        return isBlank ? [] : [{ table: range.table, wants, initial: false, row }, ...readsOfTerms(range.keys)]
      })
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
