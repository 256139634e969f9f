import { nameOf } from '../binary/policy-db'
import type { Needs } from '../rules/booleans'
import { hasCapability } from '../rules/capabilities'
import type { Context } from './context-space'
import type { Execution } from './execve'
import type { Kernel } from './kernel'
import { MEMFD_CLASS } from './media'

/** A check that the usual way of taking a step makes, though some other way may do without it. */
export interface UsualCheck {
  readonly source: Context
  readonly target: Context
  readonly className: string
  readonly permissions: readonly string[]
}

/** What it takes to open a program, and for the new context to map it and live on. */
export function survivalChecks({
  from,
  file,
  to,
  isMemfd,
}: Pick<Execution, 'from' | 'file' | 'to' | 'isMemfd'>): UsualCheck[] {
  const className = isMemfd ? MEMFD_CLASS : 'file'
  return [
    { source: from, target: file, className, permissions: ['open', 'read'] },
    { source: to, target: file, className, permissions: ['read', 'execute', 'map'] },
    { source: to, target: from, className: 'fd', permissions: ['use'] },
  ]
}

/** The checks that fail, in words. A permission that the policy does not declare is taken to be newer than its kernel. */
export function failedChecks(kernel: Kernel, checks: readonly UsualCheck[]): string[] {
  const { db, booleans } = kernel
  return checks.flatMap(({ source, target, className, permissions }) => {
    const lacking = permissions.filter((name) => {
      const permission = kernel.permission(className, name)
      if (!permission.grants.isDeclared || (name === 'open' && !hasCapability(db, 'open_perms'))) return false
      const needs: Needs = []
      return !permission.allows(source, target, needs) || !booleans.solve(needs)
    })
    if (lacking.length === 0) return []
    const what = lacking.length > 1 ? `{ ${lacking.join(' ')} }` : lacking[0]
    return `${nameOf(db.types, source.type)} is denied ${className}:${what} on ${nameOf(db.types, target.type)}`
  })
}
