import { distinct, groupBy, memoize } from '../../collections'
import type { Context } from '../kernel/context-space'
import { isSame } from '../kernel/context-space'
import type { Execution } from '../kernel/execve'
import { setconSources } from '../kernel/setcon'
import type { Attacks, Code } from './attacks'
import { firstOf } from './calls'
import { moduleTypes, type SecurityPower } from './powers'
import type { ControlStep } from './steps'

/** The contexts of a type that are worth listing steps from. */
export type Candidates = (type: number) => readonly Context[]

/** Lists the steps of control.acm backwards, from what they give. Where a step needs a planted file, it picks one. */
export class Predecessors {
  private readonly planters = memoize((type: number) => this.attacks.planting.plantersOf(type).values())
  /** The `type_transition` rules into a type, by what it takes for their victim to start a planted file. */
  private readonly awaited = memoize((type: number) => {
    const { db, scenario } = this.attacks.kernel
    return groupBy(scenario.index.typeTransitionsInto(type), (rule) =>
      this.attacks.awaitCode(db.rules.target[rule] as number, db.rules.source[rule] as number, type),
    )
  })

  constructor(private readonly attacks: Attacks) {}

  /** Into a context that carries a request, the process must have one already, or be able to make one. */
  setcons(to: Context, candidates?: Candidates): ControlStep[] {
    const { attacks } = this
    return (attacks.has('setcon') ? setconSources(attacks.kernel, to, candidates) : []).flatMap(
      (plain): ControlStep[] => {
        const from = to.carries && !attacks.kernel.asking(plain) ? { ...plain, carries: true } : plain
        return attacks.setcon(from, to) ? [{ command: 'setcon', from, to }] : []
      },
    )
  }

  executions(to: Context, candidates?: Candidates): Execution[] {
    const { attacks } = this
    if (to.carries || !attacks.has('execve')) return []
    return distinct([...attacks.executions.byMedium, attacks.ofPlanted]).flatMap((execve) => execve.to(to, candidates))
  }

  /** An execution as a step that takes an exploit, unless its file is none that exists. */
  exploiting({ from, file, to, isMemfd }: Execution): ControlStep | undefined {
    const exists = !isMemfd && this.attacks.onDisk.medium.has(file)
    return exists ? { command: 'execve', from, file, to, code: 'flaw', source: file } : undefined
  }

  /** A step between the same contexts that takes none, if need be by a file that the process itself can plant. */
  unaided(execution: Execution): ControlStep | undefined {
    const { attacks } = this
    const { from, to } = execution
    const step = (code: Code, file: Context, source = file): ControlStep => ({
      command: 'execve',
      from,
      file,
      to,
      code,
      source,
    })
    if (execution.isMemfd) return step('memfd', execution.file)
    const interpreted = attacks.interpreted(from, to)
    if (interpreted) return step('interpreter', interpreted.file)
    const program = this.plantable(from, attacks.ofPlanted.sharedFiles(from.type, to.type), (file) =>
      attacks.ofPlanted.try(from, file, to),
    )
    if (program) return step('program', program)
    if (!attacks.mayPreload(from, to) || !this.exploiting(execution)) return undefined
    const libraries = attacks.kernel.disk.execute.targets(to.type).values()
    const library = this.plantable(from, libraries, (file) => attacks.preload(from, to, file))
    return library && step('library', execution.file, library)
  }

  traces(to: Context, candidates: Candidates = this.attacks.kernel.running): ControlStep[] {
    const { attacks } = this
    const { kernel } = attacks
    const tracers = kernel.permission('process', 'ptrace').sources(to.type)
    return kernel
      .sampledAmong(to, tracers, candidates, (from) => attacks.ptrace(from, to))
      .map((from) => ({ command: 'ptrace', from, to }))
  }

  /** One victim for each type of file, with the first label that does it. */
  awaits(to: Context, code: 'direct' | 'flaw'): ControlStep[] {
    const { attacks } = this
    const { db, contexts, defaults } = attacks.kernel
    const byFile = new Map<number, ControlStep>()
    for (const rule of this.awaited(to.type).get(code) ?? []) {
      const type = db.rules.target[rule] as number
      if (byFile.has(type)) continue
      const victims = attacks.victims(db.rules.source[rule] as number)
      const step = firstOf(
        victims.filter(({ user }) => user === to.user || defaults.usesFileLabel),
        (victim) => {
          for (const file of contexts.all(type)) {
            if (attacks.await(file, victim, to)) return { command: 'await', file, victim, to, code } as const
            if (!defaults.usesFileLabel && !defaults.contexts(victim, file).some(({ context }) => isSame(context, to)))
              break
          }
          return undefined
        },
      )
      if (step) byFile.set(type, step)
    }
    return [...byFile.values()]
  }

  /** `labels` are those that will do, all of one type. */
  plants(
    type: number,
    labels: () => Iterable<Context>,
    code: 'direct' | 'flaw',
    candidates: Candidates = this.attacks.kernel.running,
  ): ControlStep[] {
    const { attacks } = this
    const { planting } = attacks
    if (code === 'flaw' && !planting.mayLeak(type)) return []
    return this.planters(type)
      .flatMap((source) => {
        const contexts = candidates(source)
        return contexts.length > 0 && (code === 'flaw' || planting.mayPlant(source, type)) ? contexts : []
      })
      .flatMap((from): ControlStep[] => {
        const file = firstOf(labels(), (label) => attacks.plant(from, label, code) && label)
        return file ? [{ command: 'plant', from, file, code }] : []
      })
  }

  powers(command: SecurityPower): ControlStep[] {
    const { attacks } = this
    const permission = attacks.kernel.permission('security', command)
    return this.processes((type) => permission.targets(type).size > 0)
      .filter((from) => attacks.power(from, command))
      .map((from) => ({ command, from }))
  }

  modules(): ControlStep[] {
    const { attacks } = this
    const { kernel } = attacks
    const capability = kernel.permission('capability', 'sys_module')
    return this.processes((type) => capability.targets(type).has(type)).flatMap((from) => {
      const types = moduleTypes(kernel, from)
      const loads = (code: Code) => (file: Context) => attacks.loadModule(from, file, code) && file
      const files: [Code, Context | undefined][] = [
        ['memfd', loads('memfd')(from)],
        ['program', this.plantable(from, types, loads('program'))],
        ['flaw', firstOf(types, (type) => firstOf(kernel.disk.files(type), loads('flaw')))],
      ]
      return files.flatMap(([code, file]): ControlStep[] =>
        file ? [{ command: 'load_module', from, file, code }] : [],
      )
    })
  }

  processes(fits: (type: number) => boolean): Context[] {
    const { scenario, running } = this.attacks.kernel
    return scenario.present.values().flatMap((type) => (running(type).length > 0 && fits(type) ? running(type) : []))
  }

  private plantable(from: Context, types: readonly number[], works: (file: Context) => unknown): Context | undefined {
    const { attacks } = this
    return firstOf(types, (type) =>
      attacks.planting.mayPlant(from.type, type)
        ? firstOf(attacks.kernel.contexts.all(type), (file) =>
            attacks.plant(from, file) && works(file) ? file : undefined,
          )
        : undefined,
    )
  }
}
