import { groupBy, lazy, memoize } from '../../collections'
import { type Context, isSame } from '../kernel/context-space'
import { type Execution, Executions, Execve } from '../kernel/execve'
import { type Kernel, nearestFirst } from '../kernel/kernel'
import { diskMedium } from '../kernel/media'
import { carriesAfter, trySetcon } from '../kernel/setcon'
import type { ControlCommand } from '../questions/scenario'
import { initialContext } from '../rules/contexts'
import { type Action, firstOf, tryAction, tryCall } from './calls'
import { type Planted, Planting } from './planting'
import { type SecurityPower, tryLoadModule, trySecurityPower } from './powers'
import { handsBack } from './programs'

/** Why the attacker's code runs: the members of the model's set `Code`. */
export type Code = 'interpreter' | 'memfd' | 'program' | 'library' | 'flaw' | 'direct'

/** Decides each step of the `control` semantics, under one kernel's booleans. */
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
  private readonly listed = lazy(() => groupBy(this.kernel.scenario.processes ?? [], ({ context }) => context.type))

  constructor(readonly kernel: Kernel) {
    this.planting = new Planting(kernel)
    this.executions = new Executions(kernel)
    this.onDisk = this.executions.byMedium[0] as Execve
    this.ofPlanted = kernel.scenario.files ? new Execve(kernel, diskMedium(kernel, { isAnyFile: true })) : this.onDisk
  }

  has(command: ControlCommand): boolean {
    return !this.kernel.scenario.excludedCommands.includes(command)
  }

  setcon(from: Context, to: Context): boolean {
    const { kernel } = this
    return this.has('setcon') && !!trySetcon(kernel, from, to) && (!to.carries || carriesAfter(kernel, from, to))
  }

  /** For `program` and `library`, whether the file is planted is for the caller to see. */
  execve(from: Context, file: Context, to: Context, code: Code): Execution | undefined {
    if (!this.has('execve') || to.carries || code === 'direct') return undefined
    if (code === 'interpreter' && !this.kernel.scenario.interpreters.includes(file.type)) return undefined
    const execve = code === 'memfd' ? this.executions.byMedium[1] : code === 'program' ? this.ofPlanted : this.onDisk
    return execve?.medium.has(file) ? execve.try(from, file, to) : undefined
  }

  /** The same step through an interpreter, if one leads there. */
  interpreted(from: Context, to: Context): Execution | undefined {
    const { execute, entrypoint, files } = this.onDisk.medium
    return firstOf(this.kernel.scenario.interpreters, (type) =>
      entrypoint.targets(to.type).has(type) && execute.targets(from.type).has(type)
        ? firstOf(files(type), (file) => this.onDisk.try(from, file, to))
        : undefined,
    )
  }

  mayPreload(from: Context, to: Context): boolean {
    return this.kernel.permission('process', 'noatsecure').allows(from, to, [])
  }

  /** Without `noatsecure`, the loader passes over `LD_PRELOAD`. */
  preload(from: Context, to: Context, library: Context): Action | undefined {
    const { kernel } = this
    const mapped = tryCall(kernel, [kernel.disk.execute, to, library])
    const usual = [{ source: to, target: library, className: 'file', permissions: ['open', 'read', 'getattr', 'map'] }]
    return (
      mapped &&
      tryAction(kernel, [tryCall(kernel, [kernel.permission('process', 'noatsecure'), from, to]), mapped], usual)
    )
  }

  plant(from: Context, file: Context, code: Code = 'direct'): Planted | undefined {
    if (!this.has('plant')) return undefined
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
    if (!this.has('await') || !isItsProgram || to.carries || !this.isVictim(victim)) return undefined
    return this.ofPlanted.try(victim, file, to, { isUnasked: true })
  }

  /** What a snapshot does not list can still be traced by a process that starts it first. */
  ptrace(from: Context, to: Context): Action | undefined {
    const { kernel } = this
    if (!this.has('ptrace') || to.carries || isSame(from, to)) return undefined
    const call = tryCall(kernel, [kernel.permission('process', 'ptrace'), from, to])
    const starts = (): boolean => this.executions.from(from, { types: [to.type] }).some((each) => isSame(each.to, to))
    const runs = call && (this.isVictim(to) || (kernel.scenario.processes && this.has('execve') && starts()))
    return runs ? tryAction(kernel, [call]) : undefined
  }

  power(from: Context, power: SecurityPower): Action | undefined {
    return this.has(power) ? trySecurityPower(this.kernel, from, power) : undefined
  }

  /** For `program`, whether the file is planted is for the caller to see. */
  loadModule(from: Context, file: Context, code: Code): Action | undefined {
    const isThere =
      code === 'memfd' ? isSame(from, file) : code === 'program' || (code === 'flaw' && this.kernel.disk.has(file))
    return isThere && this.has('load_module') ? tryLoadModule(this.kernel, from, file) : undefined
  }

  private isVictim(context: Context): boolean {
    return !context.carries && this.victims(context.type).some((each) => isSame(each, context))
  }
}
