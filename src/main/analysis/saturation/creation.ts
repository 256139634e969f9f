import type { Command } from '../../../shared/model/model'
import { ANY, type Atom, type Atoms, type Row } from '../core/atoms'
import { RowMap } from '../core/row-map'

/** Which atoms stand for the entities that a command creates. */
export interface Creation {
  /** The choices for the `new` parameters, given the values of the other parameters that the effects mention. */
  entities(command: Command, given: Row): readonly Row[]
  /** Present where the atoms stand for all that can be created, so that what is out of reach is so for good. */
  readonly isSummary?: (atom: Atom) => boolean
  /** Whether to create only once nothing else is left to derive. */
  readonly isLastResort?: boolean
}

/** One row of atoms for each command and key: Skolem terms. */
function skolemTerms(atoms: Atoms): (command: Command, key: Row) => Row {
  const known = new Map<Command, RowMap<{ readonly row: Row; readonly entities: Row }>>()
  return (command, key) => {
    const byKey = known.get(command) ?? new RowMap()
    known.set(command, byKey)
    const invent = (): Atom[] =>
      command.parameters.flatMap(({ isNew, set }) => (isNew ? atoms.invent(`a new ${set.name}`) : []))
    return (byKey.get(key) ?? byKey.add({ row: key, entities: invent() })).entities
  }
}

/** The chase: a real entity for each way to create one. It may go on for ever, and is good for leaks only. */
export function chase(atoms: Atoms): Creation {
  const term = skolemTerms(atoms)
  return { entities: (command, given) => [term(command, given)], isLastResort: true }
}

/** So many real entities for each command, whoever creates them. */
export function pool(atoms: Atoms, size: number): Creation {
  const term = skolemTerms(atoms)
  return { entities: (command) => Array.from({ length: size }, (_, number) => term(command, [number])) }
}

/** What keeps apart the summaries of one command, from coarse and quick to sharp and slow. */
export const SUMMARY_KEYS = ['nothing', 'first creator', 'all arguments'] as const

/** Finitely many summaries. In a key, a created entity counts as the named one at the root of its line of creators. */
export function summaries(atoms: Atoms, keyedBy: (typeof SUMMARY_KEYS)[number]): Creation {
  const term = skolemTerms(atoms)
  const roots = new Map<Atom, Atom>()
  const rootOf = (atom: Atom): Atom => roots.get(atom) ?? atom
  const keyOf = (given: Row): Row => {
    if (keyedBy === 'nothing') return []
    if (keyedBy === 'first creator') return given.slice(0, 1).map(rootOf)
    // Below `ANY`, so that what an entity creates is kept apart from what its offspring do.
    return given.map((atom) => (roots.has(atom) ? ANY - 2 - rootOf(atom) : atom))
  }
  return {
    entities(command: Command, given: Row): Row[] {
      const entities = term(command, keyOf(given))
      for (const entity of entities) if (!roots.has(entity)) roots.set(entity, rootOf(given[0] ?? ANY))
      return [entities]
    },
    isSummary: (atom) => roots.has(atom),
  }
}
