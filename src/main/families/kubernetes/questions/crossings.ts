// Who can get into which namespace besides their own, for all sources at once.

import type { Unknown } from '../../../../shared/api/result'
import { byEffort, byExploitsAndVictims } from '../../../../shared/api/who'
import { namespacePhrase, namespaceText, OTHER_NAMESPACE } from '../../../../shared/families/kubernetes/names'
import type { Derivation, DerivationProblem, Derivations } from '../../../../shared/model/derivation'
import type { Engine } from '../../../../shared/model/engine'
import type { Part, Target, Way, Ways } from '../../actors'
import { byName, lazy } from '../../collections'
import { DerivedWay } from '../../derived-ways'
import type { Cluster } from '../cluster/cluster'
import type { Identity } from '../cluster/things'
import { homeFact, problemForNamespaces, startFacts } from '../model/problem'
import { crossingCausesIn } from './crossing-causes'
import { ownPodsOf } from './own-pods'
import type { Scenario } from './scenario'
import { CROSSINGS } from './targets'
import { homeOf, namespacesOf, scopesOf } from './tenants'
import { isIn } from './uses'

/** More pairs of a source and a namespace than this would not fit an audit's record. */
const MOST_PAIRS = 200_000
const TOO_MANY: Unknown = {
  reason: 'inconclusive',
  covered: [`The first ${MOST_PAIRS} crossings were listed.`],
  advice: 'Close the widest crossings first, or ask about fewer sources with --from.',
}

/** `namespace:NAME`, or `namespace:*` for every one. */
function crossingTarget(id: string): Target {
  return id === OTHER_NAMESPACE
    ? { id, phrase: 'get into every namespace', worth: 'high', aims: [], partOf: CROSSINGS, coversParts: true }
    : { id, phrase: namespacePhrase(id) as string, worth: 'high', aims: [{ reach: id }], partOf: CROSSINGS }
}

/** A problem, and the wording of its routes. */
interface Posed {
  readonly problem: DerivationProblem
  readonly causeOf: ReturnType<typeof crossingCausesIn>
}

export interface CrossingRequest {
  readonly sources: readonly Identity[]
  /** The routes of those who get into every namespace by a wider target. They get no run unless it may save a victim. */
  readonly covered: ReadonlyMap<string, Way>
  /** Whether a source that gets into every namespace has one entry for that. */
  readonly folds: boolean
  /** The only namespaces that a source could get into, where earlier runs have shown that. */
  possibleFor(source: string): readonly string[] | undefined
}

/** What the runs have found so far. */
class Tally {
  readonly parts = new Map<string, Map<string, Way>>()
  readonly homes = new Map<string, string>()
  readonly nearest: Map<string, Way>
  pairs = 0

  constructor(
    private readonly cluster: Cluster,
    private readonly request: CrossingRequest,
  ) {
    this.nearest = new Map(request.covered)
  }

  noteHome({ id, kind }: Identity, home: string | undefined): void {
    if (home !== undefined && kind !== 'account') this.homes.set(id, namespaceText(home))
  }

  /** `found` is by namespace, the cheapest first. */
  add(source: Identity, found: Derivations['found'], { causeOf }: Posed): void {
    const { cluster } = this
    // A user or a group that is bound in several scopes, and gets into only one of them, is at home there.
    const entered = scopesOf(cluster, source).filter((scope) => found.has(scope))
    const home = homeOf(cluster, source) ?? (entered.length === 1 ? entered[0] : undefined)
    this.noteHome(source, home)
    const ways = [...found]
      .filter(([name]) => name !== home && cluster.existing.has(name))
      .map(([name, derivation]) => [namespaceText(name), wayInto(name, source, derivation, causeOf)] as const)
    const [first, last] = [ways[0]?.[1], ways.at(-1)?.[1]]
    if (!first || !last) return
    const cover = this.nearest.get(source.id)
    if (!cover || byEffort(first, cover) < 0) this.nearest.set(source.id, first)
    const isInAll = ways.length >= namespacesOf(cluster).length - Number(home !== undefined)
    const folds = this.request.folds && isInAll && byExploitsAndVictims(first, last) === 0
    for (const [id, way] of folds ? [[OTHER_NAMESPACE, last] as const] : ways) {
      this.parts.set(id, (this.parts.get(id) ?? new Map()).set(source.id, way))
      this.pairs++
    }
  }
}

function wayInto(namespace: string, source: Identity, derivation: Derivation, causeOf: Posed['causeOf']): Way {
  const { steps, exploits, victims } = derivation
  return new DerivedWay({ steps, exploits: exploits || undefined, victims: victims || undefined }, undefined, () => ({
    aim: { reach: namespaceText(namespace) },
    ...causeOf(source, namespace, derivation.trace()),
  }))
}

function pose(scenario: Scenario): Posed {
  const problem = problemForNamespaces(scenario)
  return { problem, causeOf: crossingCausesIn(scenario.cluster, problem) }
}

/** One forward run gives all of a source's crossings. Those whose runs would be large are covered, and need none. */
export class Crossings {
  private readonly whole = lazy(() => pose(this.scenario))
  private readonly unaided = lazy(() => {
    const { templates, excludedCommands } = this.scenario
    const costly = templates.asked().commands.filter(({ takes, internal }) => takes?.length && !internal)
    return pose({ ...this.scenario, excludedCommands: [...excludedCommands, ...costly.map(({ name }) => name)] })
  })

  constructor(private readonly scenario: Scenario) {}

  search(request: CrossingRequest, engine: Engine): Ways {
    const { cluster } = this.scenario
    const { sources, covered } = request
    const tally = new Tally(cluster, request)
    const stayAtHome = new Set<string>()
    const undecided: string[] = []
    let unknown: Unknown | undefined
    const grantCount = (source: Identity): number => cluster.grantsOf(source).length
    for (const source of sources.toSorted((a, b) => grantCount(b) - grantCount(a))) {
      const cover = covered.get(source.id)
      if ((cover && !cover.victims && !cover.exploits) || stayAtHome.has(source.id)) continue
      if (unknown && (unknown === TOO_MANY || unknown.reason !== 'inconclusive')) {
        undecided.push(source.id)
        continue
      }
      const home = homeOf(cluster, source)
      const goals = request.possibleFor(source.id)?.filter((name) => name !== home)
      if (goals?.length === 0) {
        tally.noteHome(source, home)
        continue
      }
      const posed = cover ? this.unaided() : this.whole()
      const { model } = posed.problem
      // Were the home to come last, its join would go through every namespace.
      const run = engine.derive(posed.problem, {
        given: [homeFact(model, home), ...startFacts(cluster, model, source)],
        goals,
      })
      tally.add(source, run.found, posed)
      if (run.unknown) undecided.push(source.id)
      else if (!cover && run.found.size === 0) for (const id of this.accountsHeld(run, home)) stayAtHome.add(id)
      unknown = tally.pairs > MOST_PAIRS ? TOO_MANY : (run.unknown ?? unknown)
    }
    return {
      found: tally.nearest,
      undecided,
      ...(undecided.length > 0 && { unknown }),
      maybeNearer: [...covered].flatMap(([name, { steps }]) => (steps > 0 ? name : [])),
      parts: [...tally.parts]
        .sort(([a], [b]) => byName(a, b))
        .map(([id, found]): Part => ({ target: crossingTarget(id), found })),
      covered,
      homes: Object.fromEntries(tally.homes),
    }
  }

  /** The rules are monotone, so an account whose start a run has come to gets no further than that run did. */
  private accountsHeld(run: Derivations, home: string | undefined): string[] {
    const { cluster } = this.scenario
    return run
      .facts()
      .flatMap((fact) => (isIn(fact, 'Credentialed') ? fact.row : []))
      .filter(
        (id) => home !== undefined && cluster.accounts.find(id)?.scope === home && ownPodsOf(cluster, id).length === 0,
      )
  }
}
