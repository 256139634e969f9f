import type { Access } from '../questions/goal'
import { alternativesOf } from '../questions/goal'
import type { Choice, Needs } from '../rules/booleans'
import type { Context } from './context-space'
import type { Kernel } from './kernel'
import type { Permission } from './permission'

export interface Holding {
  readonly permission: Permission
  readonly target: Context
  readonly booleans: Choice
}

/** An object on which the process holds the permission. Objects may have any valid context of their type. */
export function findHolding(kernel: Kernel, source: Context, access: Access): Holding | undefined {
  let found: Holding | undefined
  for (const each of alternativesOf(access)) {
    const holding = holdingOf(kernel, source, each)
    if (holding && kernel.booleans.departures(holding.booleans).length === 0) return holding
    found ??= holding
  }
  return found
}

/** False where no process of the type holds the permission. */
export function mayHold(kernel: Kernel, type: number, access: Access): boolean {
  return alternativesOf(access).some(
    ({ className, permission, isSelf, targets }) =>
      isSelf || kernel.permission(className, permission).targets(type).shared(targets).length > 0,
  )
}

function holdingOf(kernel: Kernel, source: Context, access: Access): Holding | undefined {
  const { contexts, booleans } = kernel
  const permission = kernel.permission(access.className, access.permission)
  const isProcess = access.className === 'process' || access.className === 'process2'
  let found: Holding | undefined
  const objects = (type: number): Iterable<Context> =>
    access.isSelf ? [source] : isProcess ? kernel.possibleProcesses(type) : contexts.all(type)
  for (const type of access.isSelf ? [source.type] : permission.targets(source.type).shared(access.targets)) {
    for (const target of objects(type)) {
      const needs: Needs = []
      if (!permission.allows(source, target, needs)) {
        if (permission.isConstrained) continue
        break
      }
      const choice = booleans.solve(needs)
      if (choice && booleans.departures(choice).length === 0) return { permission, target, booleans: choice }
      if (choice) found ??= { permission, target, booleans: choice }
      break
    }
  }
  return found
}
