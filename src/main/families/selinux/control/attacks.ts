import { distinct, groupBy, lazy, memoize, memoizeWeakly } from '../../collections'
import { type Context, isSame } from '../kernel/context-space'
import { type Execution, Executions, Execve } from '../kernel/execve'
import { type Kernel, nearestFirst } from '../kernel/kernel'
import { diskMedium } from '../kernel/media'
import type { Permission } from '../kernel/permission'
import { carriesAfter, trySetcon } from '../kernel/setcon'
import { initialContext } from '../rules/contexts'
import { type Action, firstOf, tryAction, tryCall } from './calls'
import { type Planted, Planting } from './planting'
import { type SecurityPower, tryLoadModule, trySecurityPower } from './powers'
import { handsBack } from './programs'

/** Why the attacker's code runs: the members of the model's set `Code`. */
export type Code = 'interpreter' | 'memfd' | 'program' | 'library' | 'flaw' | 'direct'

/** What the kernel decides about each step of the `control` semantics, under one choice of booleans. */
export class Attacks {
  readonly planting: Planting
  /** Of what exists: files on a disk, and memfds. */
  readonly executions: Executions
  readonly onDisk: Execve
  /** Of a file with any label, since a planted one need not be in a snapshot. */
  readonly ofPlanted: Execve
  /** The contexts of a type that others can be running in, those of the system first. */
  readonly victims = memoize((type: number): readonly Context[] => {
    const { contexts, scenario } = this.kernel
    if (!scenario.present.has(type)) return []
    if (scenario.processes)
      return (this.listed().get(type) ?? []).flatMap(({ context }) => contexts.from(context) ?? [])
    const system = this.systemContext()
    return system ? nearestFirst(system, contexts.withRoles(type)) : contexts.withRoles(type)
  })
  readonly systemContext = lazy(() => {
    const written = initialContext(this.kernel.db, 'kernel')
    return written && { ...written, range: 0 }
  })
  readonly tracing: Permission
  readonly noatsecure: Permission
  /** The processes of a type, and again those that a `setcon` can leave with a request. */
  readonly withRequests = memoize((type: number): readonly Context[] => {
    const { kernel } = this
    const passesOn = (source: number): boolean =>
      !kernel.takesShortcut(source) && kernel.setcurrent.targets(source).has(source)
    const plain = kernel.running(type)
    if (plain.length === 0 || !kernel.dyntransition.sources(type).some(passesOn)) return plain
    return [...plain, ...plain.filter((each) => !kernel.asking(each)).map((each) => ({ ...each, carries: true }))]
  })
  /** The interpreters that are entrypoints of a type. */
  readonly interpretersInto = memoize((type: number) =>
    this.kernel.scenario.interpreters.filter((file) => this.kernel.disk.entrypoint.targets(type).has(file)),
  )
  /** The `type_transition` rules into a type, by the type of their file. */
  readonly rulesInto = memoize((type: number) => {
    const { db, scenario } = this.kernel
    return groupBy(scenario.index.typeTransitionsInto(type), (rule) => db.rules.target[rule] as number)
  })
  /** The victims of some `type_transition` rules, by what it takes for them to start a planted file. */
  readonly victimsIn = memoizeWeakly((rules: readonly number[]): Partial<Record<Code, readonly Context[]>> => {
    const { source, target, data } = this.kernel.db.rules
    const byCode = groupBy(rules, (rule) =>
      this.awaitCode(target[rule] as number, source[rule] as number, data[rule] as number),
    )
    const victimsOf = (some: readonly number[] = []): Context[] =>
      distinct(some.map((rule) => source[rule] as number)).flatMap(this.victims)
    return { direct: victimsOf(byCode.get('direct')), flaw: victimsOf(byCode.get('flaw')) }
  })
  /** The domains that may have a power, as far as types decide it. */
  readonly holdersOf = memoize((power: SecurityPower | 'sys_module') => {
    const { kernel } = this
    const permission = kernel.permission(power === 'sys_module' ? 'capability' : 'security', power)
    return kernel.domains().filter((type) => permission.targets(type).size > 0)
  })
  /** How many processes some types have between them. */
  readonly contextCount = memoizeWeakly((types: readonly number[]) =>
    types.reduce((sum, type) => sum + this.kernel.running(type).length, 0),
  )
  private readonly listed = lazy(() => groupBy(this.kernel.scenario.processes ?? [], ({ context }) => context.type))

  constructor(readonly kernel: Kernel) {
    this.planting = new Planting(kernel)
    this.tracing = kernel.permission('process', 'ptrace')
    this.noatsecure = kernel.permission('process', 'noatsecure')
    this.executions = new Executions(kernel)
    this.onDisk = this.executions.byMedium[0] as Execve
    this.ofPlanted = kernel.scenario.files ? new Execve(kernel, diskMedium(kernel, { isAnyFile: true })) : this.onDisk
  }

  setcon(from: Context, to: Context): boolean {
    const { kernel } = this
    return !!trySetcon(kernel, from, to) && (!to.carries || carriesAfter(kernel, from, to))
  }

  /** For `program` and `library`, whether the file is planted is for the caller to see. */
  execve(from: Context, file: Context, to: Context, code: Code): Execution | undefined {
    if (to.carries || code === 'direct' || (code === 'library' && !this.keepsEnvironment(from, to))) return undefined
    if (code === 'interpreter' && !this.kernel.scenario.interpreters.includes(file.type)) return undefined
    const execve = code === 'memfd' ? this.executions.byMedium[1] : code === 'program' ? this.ofPlanted : this.onDisk
    return execve?.medium.has(file) ? execve.try(from, file, to) : undefined
  }

  /** The same step through an interpreter, if one leads there. */
  interpreted(from: Context, to: Context): Execution | undefined {
    const { execute, files } = this.onDisk.medium
    return firstOf(this.interpretersInto(to.type), (type) =>
      execute.targets(from.type).has(type)
        ? firstOf(files(type), (file) => this.onDisk.try(from, file, to))
        : undefined,
    )
  }

  /** Without `noatsecure`, the loader passes over `LD_PRELOAD`. */
  keepsEnvironment(from: Context, to: Context): Action | undefined {
    return tryAction(this.kernel, [tryCall(this.kernel, [this.noatsecure, from, to])])
  }

  mapLibrary(process: Context, library: Context): Action | undefined {
    const { kernel } = this
    const mapped = tryCall(kernel, [kernel.disk.execute, process, library])
    const permissions = ['open', 'read', 'getattr', 'map']
    return mapped && tryAction(kernel, [mapped], [{ source: process, target: library, className: 'file', permissions }])
  }

  plant(from: Context, file: Context, code: Code = 'direct'): Planted | undefined {
    return code === 'direct'
      ? this.planting.try(from, file)
      : code === 'flaw'
        ? this.planting.tryLeaked(from, file)
        : undefined
  }

  /** What it takes for a victim to start a planted file. */
  awaitCode(file: number, victim: number, to: number): 'direct' | 'flaw' {
    return handsBack(this.kernel.scenario.index, victim, file, to) ? 'flaw' : 'direct'
  }

  await(file: Context, victim: Context, to: Context): Execution | undefined {
    const { db, defaults } = this.kernel
    const isItsProgram = defaults.typeRules(victim.type, file.type).some((rule) => db.rules.data[rule] === to.type)
    if (!isItsProgram || to.carries || !this.isVictim(victim)) return undefined
    return this.ofPlanted.try(victim, file, to, { isUnasked: true })
  }

  /** What a snapshot does not list can still be traced by a process that starts it first. */
  ptrace(from: Context, to: Context): Action | undefined {
    const { kernel } = this
    if (to.carries || isSame(from, to)) return undefined
    const call = tryCall(kernel, [this.tracing, from, to])
    const starts = (): boolean => this.executions.from(from, { types: [to.type] }).some((each) => isSame(each.to, to))
    const { processes, excludedCommands } = kernel.scenario
    const runs = call && (this.isVictim(to) || (processes && !excludedCommands.includes('execve') && starts()))
    return runs ? tryAction(kernel, [call]) : undefined
  }

  power(from: Context, power: SecurityPower): Action | undefined {
    return trySecurityPower(this.kernel, from, power)
  }

  /** For `program`, whether the file is planted is for the caller to see. */
  loadModule(from: Context, file: Context, code: Code): Action | undefined {
    const isThere =
      code === 'memfd' ? isSame(from, file) : code === 'program' || (code === 'flaw' && this.kernel.disk.has(file))
    return isThere ? tryLoadModule(this.kernel, from, file) : undefined
  }

  private isVictim(context: Context): boolean {
    return !context.carries && this.victims(context.type).some((each) => isSame(each, context))
  }
}
