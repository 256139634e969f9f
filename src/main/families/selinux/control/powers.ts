// The permissions that change the rules themselves.

import type { Context } from '../kernel/context-space'
import { findHolding } from '../kernel/holding'
import type { Kernel } from '../kernel/kernel'
import { initialContext } from '../rules/contexts'
import { type Action, type Check, tryAction, tryCall } from './calls'

export type SecurityPower = 'setenforce' | 'load_policy' | 'setbool'

/** The kernel checks these against its own initial context. A policy that gives it none is asked about every type. */
export function trySecurityPower(kernel: Kernel, from: Context, power: SecurityPower): Action | undefined {
  const permission = kernel.permission('security', power)
  if (permission.targets(from.type).size === 0) return undefined
  const written = initialContext(kernel.db, 'security')
  const targets = kernel.scenario.index.allTypes()
  const target = written
    ? kernel.contexts.from(written)
    : findHolding(kernel, from, { targets, className: 'security', permission: power })?.target
  if (!target) return undefined
  const usual = written ? [{ source: from, target, className: 'file', permissions: ['open', 'write'] }] : []
  return tryAction(kernel, [tryCall(kernel, [permission, from, target])], usual)
}

/**
 * `file` is the process's own context for a module that it has in memory. A policy that does not declare
 * `module_load` was written for kernels that do not check it.
 */
export function tryLoadModule(kernel: Kernel, from: Context, file: Context): Action | undefined {
  const load = kernel.permission('system', 'module_load')
  const checks: Check[] = [[kernel.permission('capability', 'sys_module'), from, from]]
  if (load.grants.isDeclared) checks.push([load, from, file])
  return tryAction(kernel, [tryCall(kernel, ...checks)])
}

/** The types of the files from which the process may load a module, where it may not load one from its memory. */
export function moduleTypes(kernel: Kernel, from: Context): readonly number[] {
  if (!kernel.permission('capability', 'sys_module').targets(from.type).has(from.type)) return []
  if (tryLoadModule(kernel, from, from)) return []
  return kernel.permission('system', 'module_load').targets(from.type).shared(kernel.scenario.present)
}
