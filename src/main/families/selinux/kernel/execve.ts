import { groupBy, memoize } from '../../collections'
import type { Choice, Needs } from '../rules/booleans'
import { type Context, isSame } from './context-space'
import type { Kernel, Scope } from './kernel'
import type { Medium } from './media'
import { failedChecks, survivalChecks } from './survival'

export interface Execution {
  readonly from: Context
  readonly file: Context
  readonly to: Context
  readonly isMemfd: boolean
  /** How the new context comes about: unasked, by `setexeccon`, or by one that was made before a `setcon`. */
  readonly request: 'none' | 'own' | 'carried'
  readonly booleans: Choice
  /** Where `setexeccon` needs other booleans than the `execve` after it. */
  readonly askingBooleans?: Choice
}

/** The executables that lead from one type to another, as far as types decide it. */
interface Route {
  /** Those that can give the new type without being asked. */
  readonly byDefault: readonly number[]
  /** All that the old type may execute and the new one may be entered by. */
  shared?: readonly number[]
}

/** Decides and lists the executions from one medium that change a process's context. */
export class Execve {
  private readonly route = memoize((source: number) => memoize((target: number) => this.findRoute(source, target)))
  private readonly ruledFiles = memoize((source: number) => this.groupRuledFiles(source))
  /** The types that executing can lead to, for a process that cannot ask for a context. */
  private readonly defaultTargets = memoize((source: number) => {
    const targets = this.kernel.transition.targets(source)
    if (this.kernel.defaults.process.defaultType === 'target') return targets.values()
    return [...new Set([source, ...this.ruledFiles(source).keys()])].filter((type) => targets.has(type))
  })

  constructor(
    private readonly kernel: Kernel,
    readonly medium: Medium,
  ) {}

  /** The checks of `execve` for a changed context, under one choice of booleans. The file is taken to exist. */
  try(from: Context, file: Context, to: Context, { isUnasked = false } = {}): Execution | undefined {
    const { kernel, medium } = this
    const { contexts, transition, setexec, defaults, booleans, scenario } = kernel
    if (isSame(from, to) || !scenario.present.has(to.type) || !contexts.isValid(to)) return undefined
    const needs: Needs = []
    if (!medium.execute.allows(from, file, needs) || !transition.allows(from, to, needs)) return undefined
    if (!medium.entrypoint.allows(to, file, needs) || !medium.admits(from, to, needs)) return undefined
    const { isMemfd } = medium
    if (scenario.isUsualOnly && failedChecks(kernel, survivalChecks({ from, file, to, isMemfd })).length > 0)
      return undefined

    let best: Execution | undefined
    const offer = (request: Execution['request'], choice: Choice | undefined, askingBooleans?: Choice): void => {
      if (choice) best = this.better(best, { from, file, to, isMemfd, request, booleans: choice, askingBooleans })
    }
    for (const result of defaults.contexts(from, file)) {
      if (isSame(result.context, to)) offer('none', booleans.solve([...needs, ...result.needs]))
    }
    if (isUnasked || this.isPlain(best)) return best
    const asking: Needs = []
    if (setexec.allows(from, from, asking)) {
      const atOnce = booleans.solve([...needs, ...asking])
      // They are two calls, and a boolean can change between them.
      const earlier = atOnce ? undefined : booleans.solve(asking)
      offer('own', atOnce ?? (earlier && booleans.solve(needs)), earlier)
    }
    if (from.carries && !best) offer('carried', booleans.solve(needs))
    return best
  }

  /** One execution for each context that can follow. */
  from(from: Context, scope: Scope = {}): Execution[] {
    const { kernel } = this
    if (!kernel.isFollowed(from) || kernel.takesShortcut(from.type)) return []
    const mayChoose = this.mayChoose(from)
    const types =
      scope.types ??
      (mayChoose
        ? kernel.transition.targets(from.type).shared(kernel.scenario.present)
        : this.defaultTargets(from.type))
    const executions: Execution[] = []
    for (const type of types) {
      const byDefault = this.defaultResults(from, type, scope)
      const chosen = mayChoose
        ? kernel.choices(from, (scope.candidates ?? kernel.running)(type), kernel.transition)
        : []
      for (const to of [...byDefault, ...chosen.filter((each) => !byDefault.some((other) => isSame(each, other)))]) {
        const execution = this.between(from, to, mayChoose)
        if (execution) executions.push(execution)
      }
    }
    return executions
  }

  /** One execution for each context that can come before. It carries a request only where it has to. */
  to(to: Context, candidates = this.kernel.running): Execution[] {
    const { kernel } = this
    const { transition, dyntransition } = kernel
    const after = (from: Context): Execution | undefined => {
      const mayChoose = this.mayChoose(from)
      const unaided = this.between(from, to, mayChoose)
      if (unaided || mayChoose || dyntransition.sources(from.type).length === 0) return unaided
      return this.between({ ...from, carries: true }, to, true)
    }
    const mayStart = (from: Context): boolean =>
      !kernel.takesShortcut(from.type) && !isSame(from, to) && transition.allows(from, to, [])
    return kernel
      .sampledAmong(to, transition.sources(to.type), candidates, mayStart)
      .flatMap((from) => after(from) ?? [])
  }

  /** The types of the files that the one type may execute and the other may be entered by. */
  sharedFiles(source: number, target: number): readonly number[] {
    const route = this.route(source)(target)
    route.shared ??= this.findShared(source, target)
    return route.shared
  }

  private mayChoose(from: Context): boolean {
    return from.carries === true || this.kernel.setexec.allows(from, from, [])
  }

  /** The same step through the first file that `accepts` takes. */
  through({ from, to }: Execution, accepts: (file: Context) => boolean): Execution | undefined {
    for (const fileType of this.sharedFiles(from.type, to.type)) {
      for (const file of this.medium.files(fileType)) {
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
    return this.better(byDefault, this.firstOf(from, this.sharedFiles(from.type, to.type), to))
  }

  private firstOf(from: Context, fileTypes: readonly number[], to: Context): Execution | undefined {
    const { defaults, scenario } = this.kernel
    const { execute, entrypoint } = this.medium
    let best: Execution | undefined
    for (const fileType of fileTypes) {
      for (const file of this.medium.files(fileType)) {
        best = this.better(best, this.try(from, file, to))
        if (this.isPlain(best)) return best
        // Only constraints and defaults look at more of a file than its type.
        if (defaults.usesFileLabel || scenario.isUsualOnly) continue
        const needs: Needs = []
        const passes = execute.allows(from, file, needs) && entrypoint.allows(to, file, needs)
        if (passes) break
      }
    }
    return best
  }

  private defaultResults(from: Context, type: number, { wants }: Scope): Context[] {
    const { defaults, contexts, transition } = this.kernel
    const results: Context[] = []
    for (const fileType of this.route(from.type)(type).byDefault) {
      if (type === from.type && !defaults.relabels(from, fileType)) continue
      for (const file of this.medium.files(fileType)) {
        for (const { context } of defaults.contexts(from, file)) {
          if (context.type === type && !results.some((other) => isSame(context, other))) results.push(context)
        }
        if (!defaults.usesFileLabel) break
      }
    }
    return results.filter(
      (to) => !isSame(from, to) && wants?.(to) !== false && contexts.isValid(to) && transition.allows(from, to, []),
    )
  }

  private findRoute(source: number, target: number): Route {
    const { defaults } = this.kernel
    const { execute, entrypoint } = this.medium
    const takesFileType = defaults.process.defaultType === 'target'
    const unruled = takesFileType ? [target] : source === target ? this.findShared(source, target) : []
    const files = new Set([...(this.ruledFiles(source).get(target) ?? []), ...unruled])
    const leadsThere = (file: number): boolean =>
      (source !== target || defaults.canRelabel(file)) &&
      execute.targets(source).has(file) &&
      entrypoint.targets(target).has(file) &&
      defaults.types(source, file).some(({ type }) => type === target)
    return { byDefault: [...files].filter(leadsThere) }
  }

  private findShared(source: number, target: number): number[] {
    return this.medium.execute.targets(source).shared(this.medium.entrypoint.targets(target))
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
    const count = (choice?: Choice): number => (choice?.size ? this.kernel.booleans.departures(choice).length : 0)
    return count(execution.booleans) + count(execution.askingBooleans)
  }

  private isPlain(execution: Execution | undefined): boolean {
    return this.departures(execution) === 0
  }

  private better(a: Execution | undefined, b: Execution | undefined): Execution | undefined {
    return this.departures(b) < this.departures(a) ? b : a
  }
}

/** The executions from any medium. Where several give the same step, the first medium has it. */
export class Executions {
  readonly byMedium: readonly Execve[]

  constructor(kernel: Kernel) {
    this.byMedium = kernel.media.map((medium) => new Execve(kernel, medium))
  }

  /** Unlike `Execve.try`, only with a file that exists. */
  find(from: Context, file: Context, to: Context): Execution | undefined {
    return this.first((execve) => (execve.medium.has(file) ? execve.try(from, file, to) : undefined))
  }

  from(from: Context, scope?: Scope): Execution[] {
    return this.byMedium.flatMap((execve) => execve.from(from, scope))
  }

  to(to: Context): Execution[] {
    return this.byMedium.flatMap((execve) => execve.to(to))
  }

  through(execution: Execution, accepts: (file: Context) => boolean): Execution | undefined {
    return this.first((execve) => execve.through(execution, accepts))
  }

  private first(find: (execve: Execve) => Execution | undefined): Execution | undefined {
    return this.byMedium.reduce<Execution | undefined>((found, execve) => found ?? find(execve), undefined)
  }
}
