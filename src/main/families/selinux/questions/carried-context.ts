import { nameOf } from '../binary/policy-db'
import { Grants } from '../rules/grants'
import { listed } from '../rules/wording'
import type { Label, Machine } from '../semantics/machine'

/**
 * The kernel keeps a context that was asked for with `setexeccon` across a `setcon`, which lends `setexec` to a
 * domain that lacks it. Neither semantics follows that, so this warns where the type rules could let it matter.
 */
export function carriedContextWarnings(machine: Machine, labels: readonly Label[]): string[] {
  const { index, booleans, present, fileTypes, excludedCommands } = machine.scenario
  if (excludedCommands.length > 0) return []
  const { db } = index
  const grants = (className: string, name: string): Grants => new Grants(index, booleans, className, name)
  const [setexec, setcurrent] = [grants('process', 'setexec'), grants('process', 'setcurrent')]
  const onSelf = (granted: Grants, type: number): boolean => granted.targets(type).has(type)
  const reached = index.setOf(labels.map((label) => db.types.byName.get(machine.typeOf(label))?.value ?? 0))
  const switchers = reached.values().filter((type) => onSelf(setcurrent, type))
  const lenders = switchers.filter((type) => onSelf(setexec, type))
  if (lenders.length === 0) return []

  const [dyntransition, transition] = [grants('process', 'dyntransition'), grants('process', 'transition')]
  const [execute, entrypoint] = [grants('file', 'execute'), grants('file', 'entrypoint')]
  const borrowers = index.setOf(switchers.flatMap((type) => dyntransition.targets(type).shared(reached)))
  const hasEntry = (from: number, to: number): boolean =>
    execute
      .targets(from)
      .shared(entrypoint.targets(to))
      .some((file) => fileTypes.has(file))
  const steps = borrowers
    .values()
    .filter((from) => !onSelf(setexec, from))
    .flatMap((from) =>
      transition
        .targets(from)
        .shared(present)
        .filter((to) => !reached.has(to) && hasEntry(from, to))
        .map((to) => `${nameOf(db.types, from)} → ${nameOf(db.types, to)}`),
    )
  if (steps.length === 0) return []
  const names = listed(
    lenders.map((type) => nameOf(db.types, type)),
    'or',
    4,
  )
  return [
    `${names} may ask for a context with setexeccon and then setcon, which this answer does not follow. The type rules would then also allow ${listed(steps, 'and', 4)}.`,
  ]
}
