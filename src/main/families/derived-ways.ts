// Who can get what, for any family whose steps are a model that mostly grows: the engine's routes from all sources.

import { InputError } from '../../shared/api/input-error'
import type { Unknown } from '../../shared/api/result'
import { aimKey, byEffort, type Effort } from '../../shared/api/who'
import type {
  Derivation,
  DerivationProblem,
  Source,
  SourceDerivations,
  SourceOptions,
} from '../../shared/model/derivation'
import type { Engine } from '../../shared/model/engine'
import type { Aim, Way, Ways } from './actors'
import { lazy } from './collections'

/** Any one of these aims. */
export type Aims = readonly Aim[]

/** One model of the real system, in which the goal `goalName(n)` is to have target number `n`. */
export interface Stage {
  /** Routes are taken only from a stage that allows no more than the system, and "safe" only from one that allows no less. */
  readonly allows: 'exactly' | 'at most' | 'at least'
  /** Which half of the engine's search to run, where another stage has the other. */
  readonly direction?: SourceOptions['direction']
  readonly problem: DerivationProblem
  /** Named as the actors are. */
  readonly sources: readonly Source[]
  describe(derivation: Derivation, target: number): Description
}

export type Description = Pick<Way, 'aim' | 'route' | 'through'>

/** Most routes are only counted, so each is put into words when it is first read. */
export class DerivedWay implements Way {
  readonly steps: number
  readonly exploits?: number
  readonly victims?: number
  private described?: Description

  constructor(
    effort: Effort,
    readonly without: Way['without'],
    private readonly describe: () => Description,
  ) {
    this.steps = effort.steps
    this.exploits = effort.exploits
    this.victims = effort.victims
  }

  /** What its stage's `describe` gives. */
  description(): Description {
    this.described ??= this.describe()
    return this.described
  }

  get aim(): Aim {
    return this.description().aim
  }

  get route(): readonly string[] {
    return this.description().route
  }

  get through(): string | undefined {
    return this.description().through
  }
}

export interface Posing {
  /** Throws an `InputError` for an aim that the policy does not know. */
  vet(aims: Aims): void
  /** To be tried in turn, and made only when they are needed. */
  stages(targets: readonly Aims[]): readonly (() => Stage)[]
  /** Why an actor is undecided where the stages leave a gap between them. */
  readonly gap?: Unknown
  /** Whether to go on to later stages for a route that may be cheaper there. */
  readonly isThorough?: boolean
  /** Whether those that the first stage does not find are of no interest. They are then not reported as undecided. */
  readonly findsOnly?: boolean
  /** Commands that no route may use. */
  readonly without?: SourceOptions['without']
  /** For a family in which few steps take anything. */
  readonly omitsZeroCosts?: boolean
}

/** A target that an audit reports in place of others. Unless `countsSteps`, fewer steps alone do not beat it. */
export interface Baseline {
  readonly aims: Aims
  readonly countsSteps: boolean
}

interface Posed {
  readonly stages: readonly (() => Stage)[]
  readonly target: number
  /** For a baseline: its answer, and for whom that was asked. */
  ways?: Ways
  among?: ReadonlySet<string>
  possibleGoals?(actor: string): Iterable<string> | undefined
}

/** Where more actors than this get the baseline target, their exact cost to each other target would take most of an audit's time. */
const MOST_SEARCHED_AGAIN = 400

export function goalName(target: number): string {
  return `target ${target + 1}`
}

export function keyOf(aims: Aims): string {
  return aims.map(aimKey).join('\n')
}

function possibleGoalsIn({ possibleGoals }: SourceDerivations, sources: readonly Source[]): Posed['possibleGoals'] {
  const byName = lazy(() => new Map(sources.map((source) => [source.name, source])))
  return (actor) => {
    const source = byName().get(actor)
    return source && possibleGoals?.(source)
  }
}

export class DerivedWays {
  private readonly posed = new Map<string, Posed>()

  constructor(private readonly posing: Posing) {}

  /** Targets that are posed together share a model, so that one run rules an actor out for all of them. */
  expect(targets: readonly Aims[]): void {
    const known = targets.filter((aims) => {
      try {
        this.posing.vet(aims)
        return true
      } catch (error) {
        // It is thrown again when that target is asked about.
        if (error instanceof InputError) return false
        throw error
      }
    })
    this.pose(known)
  }

  /** With a `baseline`, an actor's route need be the cheapest only where it is cheaper than its route to that target. */
  waysTo(aims: Aims, engine: Engine, among?: ReadonlySet<string>, baseline?: Baseline): Ways {
    if (!this.posed.has(keyOf(aims))) {
      this.posing.vet(aims)
      this.pose([aims])
    }
    const own = this.posed.get(keyOf(aims)) as Posed
    const first = baseline && this.posed.get(keyOf(baseline.aims))
    if (!baseline || first?.stages !== own.stages) return this.search(own, engine, among)
    const option = { goal: goalName(first.target), countsSteps: baseline.countsSteps }
    const isKnown = first.ways?.undecided.length === 0 && first.among === among
    if (!isKnown) Object.assign(first, { among, ways: this.search(first, engine, among, option) })
    const { found } = first.ways as Ways
    if (own === first) return first.ways as Ways
    if (baseline.countsSteps && found.size <= MOST_SEARCHED_AGAIN) return this.search(own, engine, among)
    return { ...this.search(own, engine, among, option, found), ...(baseline.countsSteps && { atLeast: found }) }
  }

  /** After a search for these aims: the only goals of their model that an actor could meet, where that has been shown. */
  possibleGoals(aims: Aims, actor: string): Iterable<string> | undefined {
    return this.posed.get(keyOf(aims))?.possibleGoals?.(actor)
  }

  private search(
    posed: Posed,
    engine: Engine,
    among?: ReadonlySet<string>,
    baseline?: SourceOptions['baseline'],
    toBeat?: Ways['found'],
  ): Ways {
    const { stages, target } = posed
    const ceilings = new Map<string, Effort>()
    const found = new Map<string, Way>()
    /** For each actor that is neither ruled out nor known to have its cheapest route, the least that it could take. */
    let open: Map<string, Derivation | undefined> | undefined
    const unproved = new Set<string>()
    let unknown: Unknown | undefined
    for (const makeStage of stages) {
      const { allows, direction, problem, sources, describe } = makeStage()
      open ??= new Map(sources.flatMap(({ name }) => ((among?.has(name) ?? true) ? [[name, undefined] as const] : [])))
      // Where most are asked about, the routes of the others are worth having, since theirs lead through them.
      const asked =
        !direction && 2 * open.size > sources.length ? sources : sources.filter(({ name }) => open?.has(name))
      const result = engine.deriveFromEach(problem, asked, goalName(target), {
        direction,
        baseline,
        cheaperThan: ceilings,
        without: this.posing.without,
      })
      const undecided = new Set(result.undecided)
      if (allows !== 'at most') posed.possibleGoals = possibleGoalsIn(result, asked)
      for (const [name, floor] of open) {
        const derivation = result.found.get(name)
        if (derivation && allows !== 'at least') {
          const { steps, exploits, victims } = derivation
          const effort = this.posing.omitsZeroCosts
            ? { steps, exploits: exploits || undefined, victims: victims || undefined }
            : derivation
          found.set(name, new DerivedWay(effort, this.posing.without, () => describe(derivation, target)))
          unproved.add(name)
          const other = toBeat?.get(name)
          const limit =
            other && !baseline?.countsSteps ? { exploits: other.exploits, victims: other.victims, steps: 0 } : other
          ceilings.set(name, limit && byEffort(limit, derivation) < 0 ? limit : derivation)
        }
        const way = found.get(name)
        const least = allows === 'at most' ? floor : derivation
        const hasNoBetter = !derivation && !undecided.has(name) && allows !== 'at most'
        if (hasNoBetter || (way && least?.isShortest && byEffort(way, least) <= 0)) {
          open.delete(name)
          unproved.delete(name)
        } else if (way ? !this.posing.isThorough || undecided.has(name) : this.posing.findsOnly) open.delete(name)
        else open.set(name, least ?? floor)
        if (!way && undecided.has(name) && (direction !== 'backward' || result.unknown?.reason !== 'inconclusive'))
          unknown ??= result.unknown
      }
      if (open.size === 0 || (unknown && unknown.reason !== 'inconclusive')) break
    }
    const undecided = [...(open?.keys() ?? [])].filter((name) => !found.has(name))
    return {
      found,
      undecided,
      maybeNearer: [...unproved],
      ...(undecided.length > 0 && { unknown: unknown ?? this.posing.gap }),
    }
  }

  private pose(targets: readonly Aims[]): void {
    const stages = this.posing.stages(targets).map(lazy)
    for (const [target, aims] of targets.entries()) this.posed.set(keyOf(aims), { stages, target })
  }
}
