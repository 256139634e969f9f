import { type Aggregate, type Arg, type Binding, type Query, resolve, slotOf } from '../compile/conditions'
import { ANY, type Atom } from '../core/atoms'

/** Visits one solution for each combination of the wanted variables, until `visit` returns true. */
type Each = (query: Query, wanted: readonly Arg[], visit: () => boolean) => boolean

/** All of its free variables must be bound. */
export function passesAggregate({ test, queries, heads }: Aggregate, binding: Binding, each: Each): boolean {
  const eachRow = (position: number, visit: () => boolean): boolean => {
    const query = queries[position]
    return query !== undefined && each(query, heads[position] as readonly Arg[], visit)
  }
  if (test !== 'chain') {
    let missing = test
    eachRow(1, () => {
      missing++
      return false
    })
    return missing <= 0 || eachRow(0, () => --missing === 0)
  }

  const [from, to] = [1, 2].map((position) => {
    let atom = ANY
    eachRow(position, () => {
      atom = resolve(heads[position]?.[0] as Arg, binding)
      return true
    })
    return atom
  })
  if (from === ANY) return false
  const [source, target] = heads[0] as [Arg, Arg]
  const reached = new Set([from as Atom])
  const arrives = (): boolean => {
    reached.add(resolve(target, binding))
    return resolve(target, binding) === to
  }
  try {
    for (const atom of reached) {
      binding[slotOf(source)] = atom
      if (eachRow(0, arrives)) return true
    }
    return false
  } finally {
    binding[slotOf(source)] = ANY
  }
}
