import type { Choice, Needs } from '../rules/booleans'
import { groupBy, memoize } from '../rules/collections'
import { type Context, isSame } from './context-space'
import type { Kernel } from './kernel'

export interface Execution {
  readonly from: Context
  readonly file: Context
  readonly to: Context
  /** Whether the process asks for the new context with `setexeccon`. */
  readonly isChosen: boolean
  readonly booleans: Choice
}

/** The executables that lead from one type to another, as far as types decide it. */
interface Route {
  /** Those that can give the new type without being asked. */
  readonly byDefault: readonly number[]
  /** All that the old type may execute and the new one may be entered by. */
  shared?: readonly number[]
}

/** Decides and lists the executions that change a process's context. */
export class Execve {
  private readonly route = memoize((source: number) => memoize((target: number) => this.findRoute(source, target)))
  private readonly ruledFiles = memoize((source: number) => this.groupRuledFiles(source))
  /** The types that executing can lead to, for a process that cannot ask for a context. */
  private readonly defaultTargets = memoize((source: number) => {
    const targets = this.kernel.transition.targets(source)
    if (this.kernel.defaults.process.defaultType === 'target') return targets.values()
    return [...new Set([source, ...this.ruledFiles(source).keys()])].filter((type) => targets.has(type))
  })

  constructor(private readonly kernel: Kernel) {}

  /** The checks of `execve` for a changed context, under one choice of booleans. The file is taken to exist. */
  try(from: Context, file: Context, to: Context): Execution | undefined {
    const { contexts, execute, transition, entrypoint, setexec, defaults, booleans, scenario } = this.kernel
    if (isSame(from, to) || !scenario.present.has(to.type) || !contexts.isValid(to)) return undefined
    const needs: Needs = []
    if (!execute.allows(from, file, needs) || !transition.allows(from, to, needs)) return undefined
    if (!entrypoint.allows(to, file, needs)) return undefined

    let best: Execution | undefined
    for (const result of defaults.contexts(from, file)) {
      const choice = isSame(result.context, to) && booleans.solve([...needs, ...result.needs])
      if (choice) best = this.better(best, { from, file, to, isChosen: false, booleans: choice })
    }
    if (this.isPlain(best) || !setexec.allows(from, from, needs)) return best
    const choice = booleans.solve(needs)
    return choice ? this.better(best, { from, file, to, isChosen: true, booleans: choice }) : best
  }

  /** One execution for each context that can follow. */
  from(from: Context, onlyType?: number): Execution[] {
    const { kernel } = this
    if (!kernel.isFollowed(from) || kernel.takesShortcut(from.type)) return []
    const mayChoose = kernel.setexec.allows(from, from, [])
    const all = mayChoose
      ? kernel.transition.targets(from.type).shared(kernel.scenario.present)
      : this.defaultTargets(from.type)
    const executions: Execution[] = []
    for (const type of onlyType === undefined ? all : [onlyType]) {
      const byDefault = this.defaultResults(from, type)
      const chosen = mayChoose ? kernel.choices(from, type, kernel.transition) : []
      for (const to of [...byDefault, ...chosen.filter((each) => !byDefault.some((other) => isSame(each, other)))]) {
        const execution = this.between(from, to, mayChoose)
        if (execution) executions.push(execution)
      }
    }
    return executions
  }

  /** One execution for each context that can come before. */
  to(to: Context): Execution[] {
    const { transition, setexec, running } = this.kernel
    return transition
      .sources(to.type)
      .filter((type) => !this.kernel.takesShortcut(type))
      .flatMap((type) =>
        this.kernel.spared(
          to,
          running(type).filter((from) => !isSame(from, to) && transition.allows(from, to, [])),
        ),
      )
      .flatMap((from) => this.between(from, to, setexec.allows(from, from, [])) ?? [])
  }

  /** The same step through the first file that `accepts` takes. */
  through({ from, to }: Execution, accepts: (file: Context) => boolean): Execution | undefined {
    for (const fileType of this.sharedFiles(from.type, to.type)) {
      for (const file of this.kernel.files(fileType)) {
        const execution = accepts(file) && this.try(from, file, to)
        if (execution) return execution
      }
    }
    return undefined
  }

  /** The first file that does it, or a later one that does it with the booleans as they are. */
  private between(from: Context, to: Context, mayChoose: boolean): Execution | undefined {
    const route = this.route(from.type)(to.type)
    const byDefault = this.firstOf(from, route.byDefault, to)
    if (!mayChoose || this.isPlain(byDefault)) return byDefault
    route.shared ??= this.sharedFiles(from.type, to.type)
    return this.better(byDefault, this.firstOf(from, route.shared, to))
  }

  private firstOf(from: Context, fileTypes: readonly number[], to: Context): Execution | undefined {
    const { execute, entrypoint, defaults } = this.kernel
    let best: Execution | undefined
    for (const fileType of fileTypes) {
      for (const file of this.kernel.files(fileType)) {
        best = this.better(best, this.try(from, file, to))
        if (this.isPlain(best)) return best
        // Only constraints and defaults look at more of a file than its type.
        if (defaults.usesFileLabel) continue
        const needs: Needs = []
        const passes = execute.allows(from, file, needs) && entrypoint.allows(to, file, needs)
        if (passes) break
      }
    }
    return best
  }

  private defaultResults(from: Context, type: number): Context[] {
    const { defaults, contexts, transition } = this.kernel
    const results: Context[] = []
    for (const fileType of this.route(from.type)(type).byDefault) {
      if (type === from.type && !defaults.relabels(from, fileType)) continue
      for (const file of this.kernel.files(fileType)) {
        for (const { context } of defaults.contexts(from, file)) {
          if (context.type === type && !results.some((other) => isSame(context, other))) results.push(context)
        }
        if (!defaults.usesFileLabel) break
      }
    }
    return results.filter((to) => !isSame(from, to) && contexts.isValid(to) && transition.allows(from, to, []))
  }

  private findRoute(source: number, target: number): Route {
    const { defaults, execute, entrypoint } = this.kernel
    const takesFileType = defaults.process.defaultType === 'target'
    const unruled = takesFileType ? [target] : source === target ? this.sharedFiles(source, target) : []
    const files = new Set([...(this.ruledFiles(source).get(target) ?? []), ...unruled])
    const leadsThere = (file: number): boolean =>
      (source !== target || defaults.canRelabel(file)) &&
      execute.targets(source).has(file) &&
      entrypoint.targets(target).has(file) &&
      defaults.types(source, file).some(({ type }) => type === target)
    return { byDefault: [...files].filter(leadsThere) }
  }

  private sharedFiles(source: number, target: number): number[] {
    return this.kernel.execute.targets(source).shared(this.kernel.entrypoint.targets(target))
  }

  /** The executables in the source's `type_transition` rules, by the type that the rule gives. */
  private groupRuledFiles(source: number): Map<number, number[]> {
    const { data, target } = this.kernel.db.rules
    const rules = [...this.kernel.scenario.index.typeTransitions(source).values()].flat()
    const byResult = [...groupBy(rules, (rule) => data[rule] as number)]
    return new Map(byResult.map(([type, group]) => [type, group.map((rule) => target[rule] as number)]))
  }

  private departures(execution: Execution | undefined): number {
    if (!execution) return Infinity
    return execution.booleans.size === 0 ? 0 : this.kernel.booleans.departures(execution.booleans).length
  }

  private isPlain(execution: Execution | undefined): boolean {
    return this.departures(execution) === 0
  }

  private better(a: Execution | undefined, b: Execution | undefined): Execution | undefined {
    return this.departures(b) < this.departures(a) ? b : a
  }
}
