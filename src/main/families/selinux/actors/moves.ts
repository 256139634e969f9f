// How an attacker gets from one domain into the next under `control`: a step of control.acm, or a plant and its use.

import type { Effort } from '../../../../shared/api/who'
import { byName, distinct, lazy, memoize } from '../../collections'
import { nameOf } from '../binary/policy-db'
import { firstOf } from '../control/calls'
import type { ControlSystem } from '../control/system'
import type { Context } from '../kernel/context-space'

/**
 * Those of `execve` are named for its `Code`. `await` plants a program that a victim starts, and `descriptor` does so
 * through a leaked descriptor. `other` is a step that a user has added.
 */
export type MoveKind =
  'interpreter' | 'memfd' | 'setcon' | 'flaw' | 'ptrace' | 'program' | 'library' | 'await' | 'descriptor' | 'other'

/** By types alone. */
export interface Move {
  readonly kind: MoveKind
  readonly from: number
  readonly to: number
  /** The type of the planted file. */
  readonly file?: number
}

/** A move that the types allow. */
export interface Candidate extends Move {
  readonly effort: Required<Effort>
  /** The commands of control.acm that it uses. */
  readonly commands: readonly string[]
  /** The contexts to which the kernel lets it lead. */
  arrivals(from: Context): readonly Context[]
}

const FREE = { steps: 1, exploits: 0, victims: 0 }

export class Moves {
  /** In an order that no recompiling changes. */
  readonly from = memoize((type: number): readonly Candidate[] =>
    this.allowed([...this.direct(type), ...this.planted(type)]),
  )
  /** The same without those that plant a file. */
  readonly directlyFrom = memoize((type: number): readonly Candidate[] => this.allowed(this.direct(type)))
  /** The types of the files that a type can plant, those open to the most domains first: one fix there closes the most. */
  readonly plantable = memoize((type: number) => this.sortedFiles(type, 'direct'))
  /** The domains that a file of this type starts, and whether the victim has to be tricked. */
  private readonly startedBy = memoize((file: number) => {
    const { locked, scenario } = this.system
    const domains = distinct(
      scenario.index.typeTransitionsOn(file).map((rule) => scenario.index.db.rules.data[rule] as number),
    )
    return this.sorted(domains).flatMap((to) =>
      (['direct', 'flaw'] as const).flatMap((code) => {
        const victims = locked.victimsIn(locked.rulesInto(to).get(file) ?? [])[code] ?? []
        const started = memoize((label: Context) => this.started(label, victims, to))
        return victims.length > 0 ? { to, isTricked: code === 'flaw', started } : []
      }),
    )
  })
  /** By the name of the context that executes, and the type that it enters. */
  private readonly executions = memoize((name: string) => {
    const { locked, names } = this.system
    return memoize((to: number) => locked.onDisk.from(names.read(name) as Context, { types: [to] }).map(endOf))
  })
  private readonly placeByName = lazy(() => {
    const types = this.system.scenario.index.db.types.all.toSorted((a, b) => byName(a.name, b.name))
    return new Map(types.map(({ value }, at) => [value, at]))
  })

  constructor(private readonly system: ControlSystem) {}

  private sorted(types: readonly number[]): number[] {
    const places = this.placeByName()
    return types.toSorted((a, b) => (places.get(a) as number) - (places.get(b) as number))
  }

  private sortedFiles(type: number, code: 'direct' | 'flaw'): number[] {
    const { planting } = this.system.locked
    const planters = (file: number): number => planting.plantersOf(file).length
    return this.sorted(planting.typesFor(type, code)).sort((a, b) => planters(b) - planters(a))
  }

  private allowed(moves: readonly Candidate[]): Candidate[] {
    const { excludedCommands, trusted, present, index } = this.system.scenario
    return moves.filter(
      ({ from, to, commands }) =>
        present.has(to) &&
        !trusted?.includes(nameOf(index.db.types, from)) &&
        !commands.some((command) => excludedCommands.includes(command)),
    )
  }

  private direct(from: number): Candidate[] {
    const { kernel, locked } = this.system
    const move = (kind: MoveKind, to: number, arrivals: Candidate['arrivals']): Candidate => ({
      ...{ kind, from, to, arrivals },
      effort: { steps: 1, exploits: Number(kind === 'flaw'), victims: Number(kind === 'ptrace') },
      commands: [kind === 'setcon' || kind === 'ptrace' ? kind : 'execve'],
    })
    const executing = kernel.transition.targets(from)
    const switching = kernel.dyntransition.targets(from)
    const tracing = locked.tracing.targets(from)
    const memfd = locked.executions.byMedium[1]
    const all = distinct([...executing.values(), ...switching.values(), ...tracing.values()])
    return this.sorted(all.filter((to) => to !== from)).flatMap((to) => {
      const onDisk = (start: Context): Context[] => this.executed(start, to)
      return [
        executing.has(to) &&
          locked.interpretersInto(to).some((file) => kernel.disk.execute.targets(from).has(file)) &&
          move('interpreter', to, (start) => onDisk(start).filter((end) => locked.interpreted(start, end))),
        executing.has(to) && memfd && move('memfd', to, (start) => memfd.from(start, { types: [to] }).map(endOf)),
        switching.has(to) &&
          move('setcon', to, (start) => kernel.running(to).filter((end) => locked.setcon(start, end))),
        executing.has(to) && move('flaw', to, onDisk),
        tracing.has(to) && move('ptrace', to, (start) => locked.victims(to).filter((end) => locked.ptrace(start, end))),
      ].filter((each): each is Candidate => !!each)
    })
  }

  private planted(from: number): Candidate[] {
    const direct = new Set(this.plantable(from))
    const leaked = this.sortedFiles(from, 'flaw').filter((file) => !direct.has(file))
    return [
      ...this.sorted(this.system.kernel.transition.targets(from).values()).flatMap((to) => this.ownStarts(from, to)),
      ...this.plantable(from).flatMap((file) => this.awaited(from, file, 'direct')),
      ...leaked.flatMap((file) => this.awaited(from, file, 'flaw')),
    ].filter(({ to }) => to !== from)
  }

  /** The attacker plants a program or a library, and starts the domain itself. */
  private ownStarts(from: number, to: number): Candidate[] {
    const { kernel, locked } = this.system
    const { entrypoint, execute } = kernel.disk
    const move = (kind: MoveKind, file: number, ends: (start: Context, label: Context) => Context[]): Candidate => ({
      ...{ kind, from, to, file, effort: { ...FREE, steps: 2 }, commands: ['plant', 'execve'] },
      arrivals: (start) => this.labels(start, file, 'direct').flatMap((label) => ends(start, label)),
    })
    const files = this.plantable(from)
    const programs = files.filter((file) => entrypoint.targets(to).has(file) && execute.targets(from).has(file))
    const libraries = locked.noatsecure.targets(from).has(to)
      ? files.filter((file) => execute.targets(to).has(file))
      : []
    return [
      ...programs.map((file) =>
        move('program', file, (start, label) =>
          kernel.running(to).filter((end) => locked.execve(start, label, end, 'program')),
        ),
      ),
      ...libraries.map((file) =>
        move('library', file, (start, label) =>
          this.executed(start, to).filter(
            (end) => locked.keepsEnvironment(start, end) && locked.mapLibrary(end, label),
          ),
        ),
      ),
    ]
  }

  private awaited(from: number, file: number, code: 'direct' | 'flaw'): Candidate[] {
    return this.startedBy(file).map(({ to, isTricked, started }) => ({
      ...{ from, to, file, commands: ['plant', 'await'] },
      kind: code === 'flaw' ? 'descriptor' : 'await',
      effort: { steps: 2, exploits: Number(code === 'flaw') + Number(isTricked), victims: 1 },
      arrivals: (start) => this.labels(start, file, code).flatMap(started),
    }))
  }

  private labels(start: Context, file: number, code: 'direct' | 'flaw'): Context[] {
    const { system } = this
    return system.labels(file, (label) => system.locked.plant(start, label, code))
  }

  private executed(start: Context, to: number): Context[] {
    return this.executions(this.system.names.of(start))(to)
  }

  private started(label: Context, victims: readonly Context[], to: number): Context[] {
    const { kernel, locked } = this.system
    return victims.flatMap(
      (victim) =>
        firstOf(kernel.defaults.contexts(victim, label), ({ context }) =>
          context.type === to && locked.await(label, victim, context) ? context : undefined,
        ) ?? [],
    )
  }
}

function endOf({ to }: { readonly to: Context }): Context {
  return to
}
