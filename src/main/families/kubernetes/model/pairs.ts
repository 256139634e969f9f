import type { Facts, Pattern, Row } from '../../../../shared/model/facts'
import { groupBy, lazy } from '../../collections'
import { listable } from '../../views'
import type { Index, Thing } from '../cluster/things'

export function idsOf(things: readonly Thing[]): string[] {
  return things.map(({ id }) => id)
}

/** A relation of two columns that can be listed from either, and is indexed when it first is. */
export function pairs<T extends Thing>(things: Index<T>, seconds: (thing: T) => readonly string[]): Facts {
  const rowsOf = (thing: T | undefined): Row[] => (thing ? seconds(thing).map((second) => [thing.id, second]) : [])
  const all = lazy(() => things.all.flatMap(rowsOf))
  const bySecond = lazy(() => groupBy(all(), ([, second]) => second))
  const candidates = ([first, second]: Pattern): readonly Row[] =>
    first !== undefined ? rowsOf(things.find(first)) : second === undefined ? all() : (bySecond().get(second) ?? [])
  return listable(
    (row) => candidates(row).some(([, second]) => second === row[1]),
    candidates,
    (pattern) => candidates(pattern).length,
  )
}
