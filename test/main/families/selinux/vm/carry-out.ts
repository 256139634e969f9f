import type { SelinuxStep } from '../../../../../src/main/families/selinux/semantics/machine'
import { type Action, type Outcome, program, type Vm } from './vm'

/** Carries witnesses out under enforcing mode. Each method gives the reason why the kernel did not go along, if any. */
export class Performer {
  private readonly booleans: Map<string, boolean>

  constructor(
    private readonly vm: Vm,
    private readonly stored: ReadonlyMap<string, boolean>,
  ) {
    this.booleans = new Map(stored)
  }

  /** One process takes all the steps. */
  async kernel(witness: readonly SelinuxStep[]) {
    const [first, last] = [witness[0].transition, witness.at(-1)?.transition]
    const files = witness.flatMap(({ transition }, at) =>
      transition?.via ? program(`file${at}`, transition.via, { obeys: true }) : [],
    )
    await this.reset(files)
    const actions = witness.flatMap((step, at) => changeOf(step, `file${at}`))
    return faultOf(await this.vm.run(first?.from as string, ...actions), last?.to)
  }

  /**
   * Each step is taken by a new process in a context that an earlier one gave. A flaw, like an interpreter, is a
   * program that obeys. A planted file obeys only because the attacker has written to it.
   */
  async control(witness: readonly SelinuxStep[]) {
    const { vm } = this
    const paths = new Map<string, string>()
    const files = witness.flatMap(({ command, args, relabels, lacks }, at) => {
      const isPlanted = command === 'await' || args.code === 'program'
      if (!args.file || isPlanted || args.code === 'memfd') return []
      if (command === 'plant') paths.set(args.file, `file${at}`)
      const isShell = !!relabels && !lacks && /shell_exec/.test(relabels)
      return program(`file${at}`, relabels ?? args.file, { obeys: command !== 'plant' || isShell })
    })
    await this.reset(files)
    // A process that carries a request has to be brought about anew for each of its steps.
    const histories = new Map<string, [string, ...Action[]]>()
    let setter: string | undefined
    for (const [at, step] of witness.entries()) {
      const { command, args, transition, booleans = {} } = step
      for (const [name, value] of Object.entries(booleans)) {
        if (this.booleans.get(name) === value) continue
        const fault = setter ? faultOf(await vm.run(setter, ['setbool', name, value ? '1' : '0'])) : 'nobody may set it'
        if (fault) return `step ${at + 1}, ${name}: ${fault}`
        this.booleans.set(name, value)
      }
      const actor = args.from ?? args.victim
      const [start, ...before] = histories.get(actor) ?? [actor]
      const isPlanted = command === 'await' || args.code === 'program'
      const actions = [
        ...before,
        ...this.actionsOf(step, isPlanted ? (paths.get(args.file) ?? '-') : `file${at}`, paths),
      ]
      if (command === 'ptrace') await vm.victim(args.to)
      const fault = faultOf(await vm.run(start, ...actions), command === 'ptrace' ? undefined : transition?.to)
      if (fault) return `step ${at + 1}: ${fault}`
      if (command === 'setcon' && args.to !== transition?.to) histories.set(args.to, [start, ...actions])
      if (command === 'setbool') setter = start
      // The kernel has let the attacker in, and no policy or module is needed to show what could follow.
      if (command === 'load_policy' || command === 'load_module') await vm.supervise(['enforce', '0'])
    }
    return undefined
  }

  private actionsOf(step: SelinuxStep, path: string, planted: ReadonlyMap<string, string>): Action[] {
    const { command, args, way, relabels = '' } = step
    const [name, value] = [...this.booleans][0] ?? []
    switch (command) {
      case 'plant':
        if (way !== 'relabel') return [[way === 'append' ? 'append' : 'write', path]]
        return [...(/shell_exec/.test(relabels) ? [] : [['write', path] as const]), ['relabel', path, args.file]]
      case 'ptrace':
        return [['ptrace']]
      case 'setbool':
        return [['setbool', name, value ? '1' : '0']]
      case 'setenforce':
        return [['enforce', '0']]
      case 'load_policy':
        return [['load']]
      case 'load_module':
        return [['module', args.code === 'memfd' ? '-' : path]]
      default: {
        const loading: Action[] = args.code === 'library' ? [['insecure'], ['map', planted.get(args.source)]] : []
        return [...changeOf(step, path), ...loading]
      }
    }
  }

  private async reset(files: readonly Action[]) {
    const changed = [...this.stored].filter(([name, value]) => this.booleans.get(name) !== value)
    await this.vm.arrange(...changed.map(([name, value]): Action => ['setbool', name, value ? '1' : '0']), ...files)
    for (const [name, value] of changed) this.booleans.set(name, value)
  }
}

function changeOf({ asks, transition, memfd }: SelinuxStep, path: string): Action[] {
  const change: Action = memfd ? ['memfd'] : transition?.via ? ['exec', path] : ['setcon', transition?.to]
  return asks ? [['setexec', asks], change] : [change]
}

function faultOf({ status, context }: Outcome, end?: string) {
  if (status !== 0) return `${status > 1000 ? `signal ${status - 1000}` : `error ${status}`} in ${context}`
  return end === undefined || context === end ? undefined : `ended in ${context}`
}
