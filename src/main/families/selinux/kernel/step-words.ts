import { nameOf } from '../binary/policy-db'
import type { WrittenContext } from '../rules/contexts'
import { listed } from '../rules/wording'
import { type Context, isSame } from './context-space'
import type { Execution } from './execve'
import type { Kernel } from './kernel'

export function typeName({ db }: Kernel, { type }: Context): string {
  return nameOf(db.types, type)
}

/** The file's type, after its name where a snapshot gives one. */
export function fileName(kernel: Kernel, file: Context, files = kernel.scenario.files): string {
  const isIt = ({ context }: { context: WrittenContext }): boolean => {
    const label = kernel.contexts.from(context)
    return !!label && isSame(label, file)
  }
  const name = files?.get(file.type)?.find(isIt)?.name
  return name ? `${name} (${typeName(kernel, file)})` : typeName(kernel, file)
}

/** The new type, with whatever else changes. */
export function newLabel(kernel: Kernel, from: Context, to: Context): string {
  const [user, role, type, range] = kernel.contexts.row(to)
  const changes = [
    ...(to.user === from.user ? [] : [`user ${user}`]),
    ...(to.role === from.role ? [] : [`role ${role}`]),
    ...(to.range === from.range ? [] : [`range ${range}`]),
  ]
  return changes.length > 0 ? `${type} (${listed(changes)})` : `${type}`
}

/** `asked` is the context that a later `execve` needs this process to have asked for. */
export function setconSummary(kernel: Kernel, from: Context, to: Context, asked?: Context): string {
  const first = asked ? `asks for ${typeName(kernel, asked)} with setexeccon, then ` : ''
  return `${typeName(kernel, from)} ${first}switches to ${newLabel(kernel, from, to)} with setcon`
}

export function execveSummary(kernel: Kernel, { from, to, request }: Execution, program: string): string {
  const label = newLabel(kernel, from, to)
  const outcome = {
    none: `becomes ${label}`,
    own: `asks to become ${label}`,
    carried: `becomes ${label}, as asked before`,
  }
  return `${typeName(kernel, from)} executes ${program} and ${outcome[request]}`
}
