// The relation `granted` of control.acm, by which a step of one's own asks about any permission.

import type { Facts, Pattern, Row } from '../../../../../shared/model/facts'
import { distinct, lazy, memoize } from '../../../collections'
import { LazySet } from '../../../views'
import { nameOf } from '../../binary/policy-db'
import { findHolding, type Holding } from '../../kernel/holding'
import type { Kernel } from '../../kernel/kernel'
import type { ControlSystem } from '../system'
import { typeNamed } from './names'
import type { Viewing } from './view'

/** Nothing for a permission that its class lacks, even where unknown permissions are allowed. */
function kernelFor(system: ControlSystem, [, , className = '', permission = '', under]: Pattern): Kernel | undefined {
  const kernel = system.under(under)?.kernel
  return kernel?.db.classes.byName.get(className)?.permissions.has(permission) ? kernel : undefined
}

/** The check that makes a row true. The object may have any valid context of its type, as for `--access`. */
export function holdingIn(system: ControlSystem, row: Row): Holding | undefined {
  const [context, typeName, className = '', permission = ''] = row
  const { index, present } = system.scenario
  const [kernel, source, type] = [kernelFor(system, row), system.names.read(context), typeNamed(index.db, typeName)]
  if (!kernel || !source || !type || !present.has(type)) return undefined
  if (!kernel.permission(className, permission).targets(source.type).has(type)) return undefined
  return findHolding(kernel, source, { targets: index.setOf([type]), className, permission })
}

export function grantedViews({ judge, lister }: Viewing): Record<string, Facts> {
  const { db } = judge.kernel
  const has = (row: Row): boolean => holdingIn(judge, row) !== undefined
  /** The types that the rules leave for the open end. Nothing unless just one end is open. */
  const otherEnds = (pattern: Pattern): readonly number[] | undefined => {
    const [context, typeName, className = '', name = ''] = pattern
    if (pattern.slice(2).includes(undefined) || (context === undefined) === (typeName === undefined)) return undefined
    const permission = kernelFor(judge, pattern)?.permission(className, name)
    const [source, type] = [judge.names.read(context), typeNamed(db, typeName)]
    return (source ? permission?.targets(source.type).values() : type && permission?.sources(type)) || []
  }
  const candidates = (pattern: Pattern): Row[] => {
    const [context, typeName = '', ...rest] = pattern as Row
    const { locked, names } = lister()
    return (otherEnds(pattern) ?? []).flatMap((type) =>
      context === undefined
        ? locked.withRequests(type).map((source) => [names.of(source), typeName, ...rest])
        : [[context, nameOf(db.types, type), ...rest]],
    )
  }
  const permissions = lazy(() => distinct(db.classes.all.flatMap((each) => [...each.permissions.keys()])))
  return {
    Class: new LazySet(
      (name) => db.classes.byName.has(name),
      () => db.classes.all.map(({ name }) => name),
    ),
    Permission: new LazySet(
      memoize((name: string) => permissions().includes(name)),
      permissions,
    ),
    granted: {
      has,
      match: (pattern) => candidates(pattern).filter(has),
      estimate: (pattern) => otherEnds(pattern)?.length ?? Number.POSITIVE_INFINITY,
    },
  }
}
