import type { Context } from '../kernel/context-space'
import type { Kernel } from '../kernel/kernel'
import type { Permission } from '../kernel/permission'
import { failedChecks, type UsualCheck } from '../kernel/survival'
import type { Choice, Needs } from '../rules/booleans'

export type Check = readonly [permission: Permission, source: Context, target: Context]

/** The checks of one system call, and booleans under which they all pass. */
export interface Call {
  readonly checks: readonly Check[]
  readonly booleans: Choice
}

/** One way to take a step other than `execve` and `setcon`. */
export interface Action {
  readonly calls: readonly Call[]
  /** What the usual way of doing it needs as well. */
  readonly usual: readonly UsualCheck[]
  /** A `type_transition` rule that it relies on. */
  readonly rule?: number
}

export function tryCall(kernel: Kernel, ...checks: Check[]): Call | undefined {
  const needs: Needs = []
  for (const [permission, source, target] of checks) if (!permission.allows(source, target, needs)) return undefined
  const booleans = kernel.booleans.solve(needs)
  return booleans && { checks, booleans }
}

/** Nothing where a call is refused, or where only usual steps count and this is none. */
export function tryAction(
  kernel: Kernel,
  calls: readonly (Call | undefined)[],
  usual: readonly UsualCheck[] = [],
): Action | undefined {
  if (!calls.every((call) => call !== undefined)) return undefined
  return kernel.scenario.isUsualOnly && failedChecks(kernel, usual).length > 0 ? undefined : { calls, usual }
}

export function firstOf<T, R>(items: Iterable<T>, find: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const found = find(item)
    if (found !== undefined) return found
  }
  return undefined
}
