import type { Pattern, Row } from '../../../../shared/model/facts'
import type { Context, ContextSpace } from '../kernel/context-space'

export const CONTEXT_COLUMNS = 4

/** The members of the models' set `Carried`. */
export const CARRIED = ['nothing', 'request'] as const

export function carriedName(carries: boolean | undefined): string {
  return CARRIED[carries ? 1 : 0]
}

/** The five columns of a process: its context, and what it carries. */
export function processRow(contexts: ContextSpace, process: Context): Row {
  return [...contexts.row(process), carriedName(process.carries)]
}

export function readProcess(contexts: ContextSpace, row: Pattern, at = 0): Context | undefined {
  const context = contexts.read(row, at)
  return context && row[at + CONTEXT_COLUMNS] === carriedName(true) ? { ...context, carries: true } : context
}
