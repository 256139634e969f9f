import { OBJECT_ROLE } from '../binary/policy-db'
import type { Choice, Needs } from '../rules/booleans'
import { type Context, isSame } from './context-space'
import { type Kernel, nearestFirst, type Scope } from './kernel'

/** The booleans under which a process may change its own context, if there are any. */
export function trySetcon(kernel: Kernel, from: Context, to: Context): Choice | undefined {
  const needs: Needs = []
  const passes =
    !isSame(from, to) &&
    kernel.scenario.present.has(to.type) &&
    kernel.contexts.isValid(to) &&
    kernel.setcurrent.allows(from, from, needs) &&
    kernel.dyntransition.allows(from, to, needs)
  return passes ? kernel.booleans.solve(needs) : undefined
}

export function setconTargets(kernel: Kernel, from: Context, scope: Scope = {}): Context[] {
  const { dyntransition, scenario } = kernel
  if (!kernel.isFollowed(from) || !kernel.setcurrent.allows(from, from, [])) return []
  const types = scope.types ?? dyntransition.targets(from.type).shared(scenario.present)
  const targets = kernel.takesShortcut(from.type)
    ? anyContexts(kernel, from, types).filter((to) => scope.wants?.(to) !== false)
    : types.flatMap((type) => kernel.choices(from, (scope.candidates ?? kernel.running)(type), dyntransition))
  return targets.filter((to) => trySetcon(kernel, from, to))
}

/** For a process that nothing holds back: enough contexts to have each of these types, and each user and role. */
export function anyContexts(kernel: Kernel, from: Context, types: readonly number[]): Context[] {
  const wanted = new Set(types)
  const nearest = (type: number): readonly Context[] => {
    const inRoles = kernel.contexts.withRoles(type)
    return inRoles.length > 0
      ? nearestFirst(from, inRoles).slice(0, 1)
      : [{ user: from.user, role: OBJECT_ROLE, type, range: from.range }]
  }
  return [...types.flatMap(nearest), ...kernel.oneOfEachRole().filter(({ type }) => wanted.has(type))]
}

/** The kernel keeps a context that was asked for with `setexeccon` across a `setcon`. It only counts where it adds anything. */
export function carriesAfter(kernel: Kernel, from: Context, to: Context): boolean {
  const { transition, dyntransition } = kernel
  return (
    !kernel.takesShortcut(from.type) &&
    (from.carries === true || kernel.asking(from) !== undefined) &&
    (transition.targets(to.type).size > 0 || dyntransition.targets(to.type).size > 0) &&
    kernel.asking(to) === undefined
  )
}

export function setconSources(kernel: Kernel, to: Context, candidates = kernel.running): Context[] {
  return kernel.dyntransition
    .sources(to.type)
    .filter((type) => kernel.setcurrent.targets(type).has(type))
    .flatMap((type) =>
      kernel.sampled(
        to,
        candidates(type).filter((from) => trySetcon(kernel, from, to)),
      ),
    )
}
