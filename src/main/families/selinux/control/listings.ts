import { distinct, lazy, memoize } from '../../collections'
import type { Context } from '../kernel/context-space'
import type { Execution } from '../kernel/execve'
import type { Goal } from '../questions/goal'
import { firstOf } from './calls'
import { Moves } from './moves'
import { Predecessors } from './predecessors'
import { type ControlStep, contextName, readContext, stepOf } from './steps'
import { type ControlSystem, startsIn } from './system'

type Command = ControlStep['command']
/** The names of the parts of a step that are given. */
type Known = Readonly<Record<string, string | undefined>>

const PRICES = {
  setcon: ['cheap'],
  plant: ['cheap', 'dear'],
  await: ['middling', 'dear'],
  ptrace: ['middling'],
} as const

/** What the views of control.acm list: the steps from whichever of their ends is known. */
export class Listings {
  readonly name = (context: Context): string => contextName(this.system.kernel.contexts, context)
  private readonly predecessors = memoize((isUnlocked: boolean) => new Predecessors(this.system.attacks(isUnlocked)))
  private readonly running = lazy(() => this.predecessors(false).processes(() => true))

  constructor(
    private readonly system: ControlSystem,
    private readonly goal: Goal,
  ) {}

  /** Smaller than any set where an end is known, so that steps are listed from there rather than guessed and tested. */
  static estimate(command: Command, { from, to, file }: Known): number {
    if (to !== undefined || (command === 'plant' && file !== undefined)) return 0.5
    if ((command === 'await' ? file : from) !== undefined) return 0.75
    return command === 'execve' || command in PRICES ? Number.POSITIVE_INFINITY : 2
  }

  contexts(): Context[] {
    const { kernel } = this.system
    const carrying = this.running().filter(({ type }) => kernel.dyntransition.sources(type).length > 0)
    return [
      ...startsIn(this.system),
      ...this.running(),
      ...carrying.map((each) => ({ ...each, carries: true })),
      ...this.ends(),
    ]
  }

  labels(): Context[] {
    const { contexts, scenario } = this.system.kernel
    return [
      ...scenario.present.values().flatMap((type) => firstOf(contexts.asObject(type), (label) => label) ?? []),
      ...this.running(),
    ]
  }

  /** Among them are all that the goal is about. */
  ends(): Context[] {
    const { goal, system } = this
    const { kernel } = system
    if (goal.kind === 'becomes')
      return [...startsIn(system), ...goal.types.values().flatMap((type) => kernel.possibleProcesses(type))]
    return [...startsIn(system), ...this.running(), ...kernel.oneOfEachRole()]
  }

  steps(command: Command, known: Known, isUnlocked: boolean): ControlStep[] {
    const backwards = this.predecessors(isUnlocked)
    const [from, file, to] = [known.from, known.file, known.to].map((name) =>
      readContext(this.system.kernel.contexts, name),
    )
    if (command === 'load_module') return backwards.modules()
    if (command === 'setbool' || command === 'setenforce' || command === 'load_policy')
      return from
        ? this.system.attacks(isUnlocked).power(from, command)
          ? [{ command, from }]
          : []
        : backwards.powers(command)
    const only = from && ((type: number): Context[] => (type === from.type ? [from] : []))
    if (command === 'plant' && file) {
      const direct = backwards.plants(file.type, () => [file], 'direct', only)
      const leaked = backwards.plants(file.type, () => [file], 'flaw', only)
      return [...direct, ...leaked.filter((step) => !this.system.attacks(isUnlocked).plant(step.from as Context, file))]
    }
    if (!to) return this.forwards(command, command === 'await' ? file : from, isUnlocked)
    if (command === 'execve') return this.variants(backwards.executions(to, only), backwards)
    return command === 'setcon'
      ? backwards.setcons(to, only)
      : command === 'await'
        ? [...backwards.awaits(to, 'direct'), ...backwards.awaits(to, 'flaw')]
        : backwards.traces(to, only)
  }

  private forwards(
    command: keyof typeof PRICES | 'execve',
    start: Context | undefined,
    isUnlocked: boolean,
  ): ControlStep[] {
    const { system } = this
    const attacks = system.attacks(isUnlocked)
    if (!start || !attacks.has(command)) return []
    if (command === 'execve') {
      const media = distinct([...attacks.executions.byMedium, attacks.ofPlanted])
      return this.variants(
        media.flatMap((execve) => execve.from(start)),
        this.predecessors(isUnlocked),
      )
    }
    const asset = system.asset(command === 'await' ? 'file' : 'process', start, isUnlocked)
    return PRICES[command]
      .flatMap((price) => new Moves(system).from(asset, price, () => true))
      .flatMap((move) => (move.command === command && stepOf({ from: asset, move, using: [] })) || [])
  }

  /** A step that takes nothing makes the others needless. Otherwise, someone else may still plant the file. */
  private variants(executions: readonly Execution[], backwards: Predecessors): ControlStep[] {
    return executions.flatMap((execution): ControlStep[] => {
      const { from, file, to } = execution
      const unaided = backwards.unaided(execution)
      if (unaided?.code === 'interpreter' || unaided?.code === 'memfd') return [unaided]
      const exploiting = backwards.exploiting(execution)
      return [
        unaided ?? { command: 'execve', from, file, to, code: 'program', source: file },
        ...(exploiting ? [exploiting] : []),
      ]
    })
  }
}
