// A domain's routes as an audit reports them: with their causes, and told apart as expected or not.

import { byEffort, byExploitsAndVictims, type Effort } from '../../../../shared/api/who'
import { effortOf } from '../../../../shared/audit/exposures'
import type { Actor, Actors, ExplainedWay, Explainer, Known, Target, Way, Ways } from '../../actors'
import { distinct, lazy, memoizeByNumber } from '../../collections'
import { DerivedWay } from '../../derived-ways'
import { nameOf } from '../binary/policy-db'
import { meetsGoal } from '../control/relations/goals'
import { type ControlSystem, controlStages } from '../control/system'
import type { AttackDescription } from '../control/ways'
import { resolveGoal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { Causes, movesIn } from './causes'
import { Expectations } from './expected'
import { isLowLevel } from './jobs'
import { meantEntries } from './meant-entries'
import { type Candidate, type Move, Moves } from './moves'
import { type FoundRoute, type RouteProblem, searchRoute } from './route-search'

const NO_EFFORT: Effort = { steps: 0 }

function avoids({ commands }: Candidate, excluded: readonly string[]): boolean {
  return !commands.some((command) => excluded.includes(command))
}

function plainly({ steps, exploits, victims, aim, route, through, without }: Way): Way {
  return { steps, exploits, victims, aim, route, through, without }
}

class ControlExplainer {
  private readonly system: ControlSystem
  private readonly moves: Moves
  private readonly causes: Causes

  constructor(
    private readonly scenario: Scenario,
    private readonly expectations: Expectations,
  ) {
    this.system = controlStages(scenario).sampled()
    this.moves = new Moves(this.system)
    this.causes = new Causes(scenario, expectations, this.moves)
  }

  problemOf({ aims }: Target, { found, atLeast, undecided }: Ways, isOfAll: boolean): RouteProblem {
    const { scenario, system, moves, expectations } = this
    const goals = aims.map((aim) => ({ aim, goal: resolveGoal(scenario, aim) }))
    return {
      system,
      // A powerful domain can plant thousands of files, and has no need to.
      movesFrom: (type) => (expectations.isPowerful(type) ? moves.directlyFrom(type) : moves.from(type)),
      leastFrom: memoizeByNumber((type: number) => {
        const [way, least] = [found.get(this.name(type)), atLeast?.get(this.name(type))]
        if (!way) return isOfAll && undecided.length === 0 ? null : NO_EFFORT
        return least && byEffort(least, way) < 0 ? least : way
      }),
      aimMetBy: (context) => goals.find(({ goal }) => meetsGoal(system, goal, context, 'none'))?.aim,
    }
  }

  explain(problem: RouteProblem, target: Target, source: number, way: DerivedWay, known: Known): ExplainedWay[] {
    const cheapest = lazy(() => this.cheapest(problem, target, source, way))
    if (!known.hasEverything && !cheapest().expected) return [cheapest()]
    const expected = known.hasEverything ? [] : [cheapest()]
    const other = this.unexpected(problem, target, source, way, known.limit)
    if (other === 'none') return expected
    // Where another route is not ruled out, the one in hand counts.
    if (other === 'unknown') return [known.hasEverything ? cheapest() : { ...cheapest(), expected: undefined }]
    return byEffort(other, way) <= 0 ? [other] : [...expected, other]
  }

  private cheapest(problem: RouteProblem, target: Target, source: number, way: DerivedWay): ExplainedWay {
    const { without = [] } = way
    const found = searchRoute(problem, source, { least: way, most: way, allows: (move) => avoids(move, without) })
    if (typeof found === 'object' && byEffort(found.effort, way) === 0)
      return this.wayOf(found, source, target, without)
    // The engine's route is of a kind that the search here does not take.
    const { moves, needed } = movesIn(source, (way.description() as AttackDescription).attack.steps)
    return { ...plainly(way), ...((moves.length > 0 || needed) && this.causes.of(source, moves, target, needed)) }
  }

  /** Its question excludes what the cheaper, expected routes need. */
  private unexpected(
    problem: RouteProblem,
    target: Target,
    source: number,
    way: Way,
    most?: Effort,
  ): ExplainedWay | 'none' | 'unknown' {
    const { expectations } = this
    if (expectations.isAdministratorsProgram(source)) return 'none'
    if (this.scenario.steps) return 'unknown'
    const without = [...(way.without ?? []), ...expectations.commandsOf(source)]
    const meant = meantEntries(expectations, this.moves, source, target.id)
    // To enter a domain that the source is meant to enter as easily gives it nothing more.
    const isNew = ({ to }: Move, effort: Effort): boolean => {
      const byDesign = meant.get(to)
      return !byDesign || byExploitsAndVictims(effort, byDesign) < 0
    }
    const least = problem.leastFrom(source) ?? way
    const found = searchRoute(problem, source, {
      ...{ least, most },
      allows: (move, effort) => avoids(move, without) && isNew(move, effort),
    })
    if (typeof found === 'string') return found
    const avoided = [...meant].flatMap(([type, effort]) =>
      byEffort(effort, found.effort) < 0 && !found.moves.some(({ to }) => to === type) ? this.name(type) : [],
    )
    const isCostlier = byEffort(least, found.effort) < 0
    return this.wayOf(found, source, target, isCostlier ? [...without, ...avoided.sort()] : (way.without ?? []))
  }

  private wayOf(
    { moves, effort, aim }: FoundRoute,
    source: number,
    target: Target,
    without: readonly string[],
  ): ExplainedWay {
    const route = moves.flatMap(({ kind, file, to }) => [
      ...(file === undefined ? [] : [`plant ${this.name(file)}`]),
      kind === 'ptrace' ? `ptrace ${this.name(to)}` : this.name(to),
    ])
    const way: ExplainedWay = { ...effort, aim, route, ...this.causes.of(source, moves, target) }
    return without.length > 0 ? { ...way, without: distinct(without) } : way
  }

  private name(type: number): string {
    return nameOf(this.scenario.index.db.types, type)
  }
}

/** Only `control` says whose code a transition runs, so under other semantics no transition is expected. */
export function explainerFor(scenario: Scenario, actors: readonly Actor[]): NonNullable<Actors['explainer']> {
  const expectations = new Expectations(scenario, actors)
  const control = lazy(() => new ControlExplainer(scenario, expectations))
  return (target, ways, among): Explainer => {
    const problem = lazy(() => control().problemOf(target, ways, among.size === actors.length))
    // An audit is ranked anew each time that its progress is shown.
    const explained = new Map<string, readonly ExplainedWay[]>()
    return ({ name }, way, known) => {
      const source = scenario.index.db.types.byName.get(name)?.value as number
      if (way.steps === 0) {
        const expected = target.isMarked ? undefined : expectations.ofHolding(source, target.id)
        return [{ ...plainly(way), expected, isUsual: isLowLevel(name) }]
      }
      if (!(way instanceof DerivedWay)) return [way]
      const key = JSON.stringify([name, way.without, known.hasEverything, known.limit && effortOf(known.limit)])
      if (!explained.has(key)) explained.set(key, control().explain(problem(), target, source, way, known))
      return explained.get(key) as readonly ExplainedWay[]
    }
  }
}
