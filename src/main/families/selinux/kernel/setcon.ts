import type { Choice, Needs } from '../rules/booleans'
import { type Context, isSame } from './context-space'
import { type Kernel, nearestFirst } from './kernel'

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

export function setconTargets(kernel: Kernel, from: Context, onlyType?: number): Context[] {
  const { dyntransition, contexts } = kernel
  if (!kernel.isFollowed(from) || !kernel.setcurrent.allows(from, from, [])) return []
  const choices = (type: number): readonly Context[] =>
    kernel.takesShortcut(from.type)
      ? nearestFirst(from, contexts.forProcess(type)).slice(0, 1)
      : kernel.choices(from, type, dyntransition)
  const types = onlyType === undefined ? dyntransition.targets(from.type).shared(kernel.scenario.present) : [onlyType]
  return types.flatMap(choices).filter((to) => trySetcon(kernel, from, to))
}

export function setconSources(kernel: Kernel, to: Context): Context[] {
  return kernel.dyntransition
    .sources(to.type)
    .filter((type) => kernel.setcurrent.targets(type).has(type))
    .flatMap((type) =>
      kernel.spared(
        to,
        kernel.running(type).filter((from) => trySetcon(kernel, from, to)),
      ),
    )
}
