// What a maintainer would have to change to close a route: the last move on it that is not expected.

import type { ExplainedWay, Target } from '../../actors'
import { lazy, memoize } from '../../collections'
import { nameOf } from '../binary/policy-db'
import type { ControlStep } from '../control/steps'
import type { Scenario } from '../questions/scenario'
import type { Expectations } from './expected'
import type { Move, MoveKind, Moves } from './moves'

export type Cause = Pick<ExplainedWay, 'through' | 'cause' | 'expected' | 'holder' | 'isIndirect'>

/** The id of the target that a process needs for each command that changes the rules themselves. */
const TARGET_NEEDED: Readonly<Record<string, string>> = {
  setenforce: 'setenforce',
  load_policy: 'load_policy',
  load_module: 'modules',
  setbool: 'setbool',
}

/** With fewer programs than this in a policy, to be able to replace most of them says little. */
const FEWEST_PROGRAMS = 20

/** The moves of the engine's steps, up to one that changes the rules, with the id of the target which that one needs. */
export function movesIn(source: number, steps: readonly ControlStep[]): { moves: Move[]; needed?: string } {
  const moves: Move[] = []
  for (const { command, from, to, code, file, source: library } of steps) {
    if (Object.hasOwn(TARGET_NEEDED, command)) return { moves, needed: TARGET_NEEDED[command] }
    if (!to) continue
    const planted = code === 'library' ? library : code === 'program' || command === 'await' ? file : undefined
    const plant = planted && steps.find(({ plants }) => plants?.type === planted.type)
    const kinds: Record<string, MoveKind> = {
      execve: code as MoveKind,
      await: plant?.code === 'flaw' ? 'descriptor' : 'await',
      setcon: 'setcon',
      ptrace: 'ptrace',
    }
    const mover = (from ?? plant?.from)?.type ?? moves.at(-1)?.to ?? source
    moves.push({ kind: kinds[command] ?? 'other', from: mover, to: to.type, file: planted?.type })
  }
  return { moves }
}

export class Causes {
  private readonly programs = lazy(() => {
    const { index } = this.scenario
    return new Set(
      index
        .allTypes()
        .values()
        .filter((type) => index.typeTransitionsOn(type).length > 0),
    )
  })
  private readonly replacesMostPrograms = memoize((type: number) => {
    const programs = this.programs()
    const own = this.moves.plantable(type).filter((file) => programs.has(file))
    return programs.size >= FEWEST_PROGRAMS && own.length * 2 > programs.size
  })

  constructor(
    private readonly scenario: Scenario,
    private readonly expectations: Expectations,
    private readonly moves: Moves,
  ) {}

  /** `needed` is the id of the target that the last domain has. */
  of(source: number, route: readonly Move[], { id, isMarked }: Target, needed = id): Cause {
    const { expectations } = this
    const gate = route.findIndex(({ to }) => expectations.isPowerful(to))
    const moves = gate < 0 ? route : route.slice(0, gate + 1)
    const last = moves.at(-1)
    const holding = isMarked ? undefined : expectations.ofHolding(last?.to ?? source, needed)
    if (!last) return { expected: holding }
    if (gate < 0 && !holding && !(isMarked && last.file !== undefined))
      return { through: this.name(last.to), holder: this.name(last.to), isIndirect: moves.length > 1 }
    const reasons = moves.map((move) =>
      isMarked ? undefined : expectations.ofMove(move, move === last ? needed : undefined),
    )
    const at = reasons.lastIndexOf(undefined)
    if (at < 0) return { ...this.ofMove(last), expected: reasons.at(-1) }
    return { ...this.ofMove(moves[at] as Move), isIndirect: at > 0 }
  }

  /** A domain that is entered in several ways has a cause for each, so that each can be closed by itself. */
  private ofMove({ kind, from, to, file }: Move): Pick<Cause, 'through' | 'cause'> {
    const domain = this.name(to)
    // A domain that may trace one powerful domain may mostly trace many.
    if (kind === 'ptrace')
      return { through: `${domain}, which ${this.name(from)} may trace`, cause: `tracing by ${this.name(from)}` }
    if (file === undefined) return { through: domain }
    if (kind === 'library') return { through: `${domain}, by preloading a planted library` }
    if (kind !== 'descriptor' && this.replacesMostPrograms(from)) return { through: 'replacing almost any program' }
    const deed = kind === 'descriptor' ? 'writing to a leaked descriptor of' : 'planting'
    return { through: `${domain}, by ${deed} a program labelled ${this.name(file)}` }
  }

  private name(type: number): string {
    return nameOf(this.scenario.index.db.types, type)
  }
}
