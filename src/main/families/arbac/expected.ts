// When getting an administrative role is no more than administrators using their rules as meant.

import type { ExplainedWay, Explainer, Target, Way } from '../actors'
import { lazy, memoize, memoizeWeakly } from '../collections'
import { Hierarchy } from './hierarchy'
import { keywordOf, type Name } from './names'
import type { ArbacFile } from './syntax'
import { administeredRole } from './targets'
import type { ArbacWay } from './way'

/** Below this, that most users hold a role says nothing. */
const FEWEST_USERS = 4

export function explainerFor(
  file: ArbacFile,
  startRoles: () => ReadonlyMap<Name, ReadonlySet<Name>>,
): (target: Target) => Explainer {
  const hierarchy = lazy(() => new Hierarchy(file))
  const links = lazy(() => {
    const [byAdmin, byTarget] = [new Map<number, Set<number>>(), new Map<number, Set<number>>()]
    file.canAssign.forEach(({ admin, target }) => {
      byAdmin.set(admin, (byAdmin.get(admin) ?? new Set()).add(target))
      byTarget.set(target, (byTarget.get(target) ?? new Set()).add(admin))
    })
    return { byAdmin, byTarget }
  })
  /** The roles that it counts as, or that it can give, directly or through those whom it appoints. */
  const below = memoize((role: number) => {
    const found = new Set([role])
    for (const each of found)
      for (const next of [...hierarchy().juniorsOf(each), ...(links().byAdmin.get(each) ?? [])]) found.add(next)
    return found
  })
  const isCommon = memoize((role: number) => {
    if (keywordOf(file.roles.at(role))) return true
    const seniors = hierarchy()
      .seniorsOf(role)
      .map((each) => file.roles.at(each))
    const users = [...startRoles().values()]
    const holders = users.filter((roles) => seniors.some((each) => roles.has(each)))
    return users.length >= FEWEST_USERS && holders.length * 2 > users.length
  })
  /** An administrator delegates downwards. It is no delegation where it appoints its own superior, or almost anyone appoints. */
  const delegates = (admin: number, target: number): boolean =>
    (admin === target || !below(target).has(admin)) && !(isCommon(admin) && isAppointing(target))
  const isAppointing = (role: number): boolean =>
    [...below(role)].some((each) => each !== role && links().byAdmin.has(each))

  return (target) => {
    const name = administeredRole(target)
    const role = name === undefined ? undefined : file.roles.numberOf(name)
    // Every rule that gives the role is looked at, since a user's shortest route may hide one that is not meant.
    const isDelegated = lazy(() =>
      hierarchy()
        .seniorsOf(role as number)
        .every((each) => [...(links().byTarget.get(each) ?? [])].every((admin) => delegates(admin, each))),
    )
    // The users of a class share one way.
    const explain = memoizeWeakly((way: Way): ExplainedWay[] => {
      const { rules, isSelfPromotion } = way as ArbacWay
      const isMeant =
        role !== undefined &&
        !isSelfPromotion &&
        isDelegated() &&
        rules.every(({ admin, target: given }) => delegates(admin, given))
      return [isMeant ? { ...way, expected: 'administrators give the role as their rules mean them to' } : way]
    })
    return (_, way) => explain(way)
  }
}
