import type { Access } from '../questions/goal'
import type { Choice } from '../rules/booleans'
import type { HoldingAccount, StepAccount } from '../semantics/machine'
import type { Context } from './context-space'
import type { Execution } from './execve'
import { findHolding, type Holding } from './holding'
import type { Kernel } from './kernel'
import { Reasons } from './reasons'
import { trySetcon } from './setcon'
import { execveSummary, setconSummary } from './step-words'
import { failedChecks, survivalChecks } from './survival'

/** A step as a witness shows it, and the reasons that it was made from. */
export interface Accounted {
  readonly account: StepAccount
  readonly reasons: Reasons
}

/** `asked` is the context that a later `execve` needs this process to have asked for. */
export function accountSetcon(kernel: Kernel, from: Context, to: Context, asked?: Context): Accounted {
  const { contexts } = kernel
  const reasons = new Reasons(kernel, trySetcon(kernel, from, to) as Choice).setcon(from, to)
  if (asked) reasons.setexeccon(from, kernel.asking(from))
  const account = {
    summary: setconSummary(kernel, from, to, asked),
    transition: { from: contexts.print(from), to: contexts.print(to), via: null },
    ...(asked && { asks: contexts.print(asked) }),
    ...reasons.grounds(),
  }
  return { account, reasons }
}

/** `program` is what the summary calls the file. */
export function accountExecve(kernel: Kernel, execution: Execution, program: string): Accounted {
  const { contexts } = kernel
  const { from, file, to, request, isMemfd } = execution
  const reasons = new Reasons(kernel, execution.booleans).execve(execution)
  const lacks = failedChecks(kernel, survivalChecks(execution))
  const account = {
    summary: execveSummary(kernel, execution, program),
    transition: { from: contexts.print(from), to: contexts.print(to), via: contexts.print(file) },
    ...(request === 'own' && { asks: contexts.print(to) }),
    ...(isMemfd && { memfd: true as const }),
    ...(lacks.length > 0 && { lacks }),
    ...reasons.grounds(),
  }
  return { account, reasons }
}

/** For a process that holds the permission. */
export function accountHolding(kernel: Kernel, source: Context, access: Access): HoldingAccount {
  const { permission, target, booleans } = findHolding(kernel, source, access) as Holding
  return {
    permission: `${permission.grants.className}:${permission.grants.permission}`,
    object: kernel.contexts.print(target),
    ...new Reasons(kernel, booleans).check(permission, source, target).grounds(),
  }
}
