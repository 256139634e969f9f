import { type Facts, fits, type Pattern, type Row } from '../../../../shared/model/facts'
import { computed, listable, testOnly } from '../../views'
import { type Context, isSame } from '../kernel/context-space'
import type { Execution, Executions } from '../kernel/execve'
import type { Kernel, Scope } from '../kernel/kernel'
import { carriesAfter, setconSources, setconTargets, trySetcon } from '../kernel/setcon'
import type { Needs } from '../rules/booleans'
import { CONTEXT_COLUMNS, carriedName, processRow, readProcess } from './carrying'

const TYPE_COLUMN = 2

/** The relations of kernel.acm, as views of the kernel's decisions. */
export function kernelRelations(kernel: Kernel, executions: Executions): Record<string, Facts> {
  const { contexts, booleans } = kernel
  const ofExec =
    (test: (from: Context, file: Context, to: Context) => boolean) =>
    (row: Row): boolean => {
      const from = row.length > 3 * CONTEXT_COLUMNS ? readProcess(contexts, row) : contexts.read(row)
      const file = contexts.read(row, row.length - 2 * CONTEXT_COLUMNS)
      const to = contexts.read(row, row.length - CONTEXT_COLUMNS)
      return !!from && !!file && !!to && test(from, file, to)
    }
  const ofPair =
    (test: (source: Context, target: Context, row: Row) => boolean) =>
    (row: Row): boolean => {
      const source = contexts.read(row)
      const target = contexts.read(row, 4)
      return !!source && !!target && test(source, target, row)
    }
  // Which file a step goes through changes nothing after it, so one is listed for each pair of contexts.
  const execRows = (found: readonly Execution[], pattern: Pattern): Row[] => {
    const wanted = pattern.slice(CONTEXT_COLUMNS + 1, -CONTEXT_COLUMNS)
    const isWanted = (file: Context): boolean => fits(contexts.row(file), wanted)
    const fitting = wanted.every((name) => name === undefined)
      ? found
      : found.flatMap((each) => (isWanted(each.file) ? each : (executions.through(each, isWanted) ?? [])))
    return fitting.map(({ from, file, to }) => [...processRow(contexts, from), ...contexts.row(file, to)])
  }

  return {
    validContext: testOnly((row) => {
      const context = contexts.read(row)
      return !!context && contexts.isValid(context)
    }),
    allowed: testOnly(
      ofPair((source, target, row) => {
        const needs: Needs = []
        const permission = kernel.permission(row[8] as string, row[9] as string)
        return permission.allows(source, target, needs) && booleans.solve(needs) !== undefined
      }),
    ),
    defaultContext: testOnly(
      ofExec((from, file, to) =>
        kernel.defaults.contexts(from, file).some(({ context, needs }) => isSame(context, to) && booleans.solve(needs)),
      ),
    ),
    execStep: steps(kernel, {
      has: ofExec((from, file, to) => executions.find(from, file, to) !== undefined),
      from(context, scope, pattern) {
        const given = pattern[CONTEXT_COLUMNS]
        const processes = [context, { ...context, carries: true }].filter(
          ({ carries }) => (given ?? carriedName(carries)) === carriedName(carries),
        )
        return execRows(
          processes.flatMap((process) => executions.from(process, scope)),
          pattern,
        )
      },
      to: (context, pattern) => execRows(executions.to(context), pattern),
    }),
    setconStep: steps(kernel, {
      has: ofPair((from, to) => trySetcon(kernel, from, to) !== undefined),
      from: (from, scope) => setconTargets(kernel, from, scope).map((to) => contexts.row(from, to)),
      to: (to) => setconSources(kernel, to).map((from) => contexts.row(from, to)),
    }),
    stillNeeded: computed((row) => {
      const from = readProcess(contexts, row)
      return from && carriedName(from.carries && !kernel.asking(from))
    }),
    carriedAfter: computed((row) => {
      const [from, to] = [readProcess(contexts, row), contexts.read(row, CONTEXT_COLUMNS + 1)]
      return from && to && carriedName(carriesAfter(kernel, from, to))
    }),
  }
}

interface StepIndex {
  has(row: Row): boolean
  from(context: Context, scope: Scope, pattern: Pattern): Row[]
  to(context: Context, pattern: Pattern): Row[]
}

/** A relation whose first context is the old one and whose last is the new one, listed from whichever is known. */
function steps(kernel: Kernel, index: StepIndex): Facts {
  const { db, contexts, scenario } = kernel
  const ends = (pattern: Pattern): [Pattern, Pattern] => [
    pattern.slice(0, CONTEXT_COLUMNS),
    pattern.slice(-CONTEXT_COLUMNS),
  ]
  const typeOf = (end: Pattern): number | undefined => db.types.byName.get(end[TYPE_COLUMN] as string)?.value
  const fitting = (end: Pattern, ofType: (type: number) => readonly Context[]): readonly Context[] => {
    if (end[TYPE_COLUMN] === undefined) return scenario.present.values().flatMap(ofType)
    const [context, type] = [contexts.read(end), typeOf(end)]
    if (!end.includes(undefined)) return context ? [context] : []
    return type === undefined ? [] : ofType(type)
  }

  return listable(
    index.has,
    (pattern) => {
      const [before, after] = ends(pattern)
      if (before[TYPE_COLUMN] === undefined && after[TYPE_COLUMN] !== undefined) {
        return fitting(after, (type) => kernel.possibleProcesses(type)).flatMap((to) => index.to(to, pattern))
      }
      const type = typeOf(after)
      const scope = type === undefined ? {} : { types: [type] }
      return fitting(before, kernel.running).flatMap((from) => index.from(from, scope, pattern))
    },
    (pattern) => {
      // Smaller than any set, so that the steps are listed from here rather than guessed and then tested.
      if (ends(pattern).some((end) => !end.includes(undefined))) return 0.5
      return ends(pattern).some((end) => end[TYPE_COLUMN] !== undefined) ? 2 : db.typeCount ** 2
    },
  )
}
