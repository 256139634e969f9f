// Who can get into which namespace besides their own, for all sources at once.

import type { Unknown } from '../../../../shared/api/result'
import { byEffort } from '../../../../shared/api/who'
import { namespacePhrase, namespaceText, OTHER_NAMESPACE } from '../../../../shared/families/kubernetes/names'
import type { Derivation, DerivationProblem, Derivations } from '../../../../shared/model/derivation'
import type { Engine } from '../../../../shared/model/engine'
import type { Part, Target, Way, Ways } from '../../actors'
import { byName, groupBy, lazy } from '../../collections'
import { DerivedWay } from '../../derived-ways'
import type { Identity } from '../cluster/things'
import { problemForNamespaces, startFacts } from '../model/problem'
import { crossingCausesIn } from './crossing-causes'
import type { Scenario } from './scenario'
import { CROSSINGS } from './targets'
import { homeOf, namespacesOf, scopesOf } from './tenants'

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
}

export class Crossings {
  private readonly whole = lazy(() => this.pose(this.scenario))
  private readonly withoutVictims = lazy(() => {
    const { templates, excludedCommands } = this.scenario
    const costly = templates
      .asked()
      .commands.flatMap(({ name, takes, internal }) => (takes?.length && !internal ? name : []))
    return this.pose({ ...this.scenario, excludedCommands: [...excludedCommands, ...costly] })
  })

  constructor(private readonly scenario: Scenario) {}

  search({ sources, covered, folds }: CrossingRequest, engine: Engine): Ways {
    const { cluster } = this.scenario
    const all = namespacesOf(cluster)
    const parts = new Map<string, Map<string, Way>>()
    const found = new Map(covered)
    const homes: [string, string][] = []
    const undecided: string[] = []
    let unknown: Unknown | undefined
    let pairs = 0

    const record = (source: Identity, posed: Posed, run: Derivations): void => {
      const home = this.homeGiven(source, run)
      if (home !== undefined && source.kind !== 'account') homes.push([source.id, namespaceText(home)])
      const entries = [...run.found].filter(([name]) => name !== home && cluster.existing.has(name))
      const [first, last] = [entries[0], entries.at(-1)]
      if (!first || !last) return
      const wayOf = ([name, derivation]: [string, Derivation]): Way => crossingWay(posed, source, name, derivation)
      const [nearest, cover] = [wayOf(first), found.get(source.id)]
      if (!cover || byEffort(nearest, cover) < 0) found.set(source.id, nearest)
      const isEverywhere =
        folds && entries.length >= all.length - Number(home !== undefined) && first[1].victims === last[1].victims
      const own = isEverywhere
        ? [[OTHER_NAMESPACE, last] as const]
        : entries.map((entry) => [namespaceText(entry[0]), entry] as const)
      for (const [id, entry] of own) parts.set(id, (parts.get(id) ?? new Map()).set(source.id, wayOf(entry)))
      pairs += own.length
    }

    const isFree = ({ id }: Identity): boolean => !covered.has(id)
    const needsHelp = ({ id }: Identity): boolean => !!(covered.get(id)?.victims || covered.get(id)?.exploits)
    for (const [posing, some] of [
      [this.whole, sources.filter(isFree)],
      [this.withoutVictims, sources.filter(needsHelp)],
    ] as const) {
      for (const [home, together] of groupBy(some, (source) => homeOf(cluster, source))) {
        const isOver = (): boolean =>
          unknown !== undefined && (unknown === TOO_MANY || unknown.reason !== 'inconclusive')
        if (!isOver() && home !== undefined && together.length > 1 && this.staysIn(home, together, posing(), engine)) {
          for (const { id, kind } of together) if (kind !== 'account') homes.push([id, namespaceText(home)])
          continue
        }
        for (const source of together) {
          const run = isOver() ? undefined : this.runFrom([source], posing(), engine)
          if (run) record(source, posing(), run)
          if (!run || run.unknown) undecided.push(source.id)
          unknown = pairs > MOST_PAIRS ? TOO_MANY : (run?.unknown ?? unknown)
        }
      }
    }
    return {
      found,
      undecided,
      ...(undecided.length > 0 && { unknown }),
      maybeNearer: [...covered].flatMap(([name, { steps }]) => (steps > 0 ? name : [])),
      parts: [...parts]
        .sort(([a], [b]) => byName(a, b))
        .map(([id, ways]): Part => ({ target: crossingTarget(id), found: ways })),
      covered,
      homes: Object.fromEntries(homes),
    }
  }

  private pose(scenario: Scenario): Posed {
    const problem = problemForNamespaces(scenario)
    return { problem, causeOf: crossingCausesIn(scenario.cluster, problem) }
  }

  private runFrom(starts: readonly Identity[], { problem }: Posed, engine: Engine, anyRoute?: boolean): Derivations {
    const given = starts.flatMap((start) => startFacts(this.scenario.cluster, problem.model, start))
    return engine.derive(problem, { given, anyRoute })
  }

  /** The rules are monotone, so what a namespace's residents cannot do together, none of them can do alone. */
  private staysIn(home: string, residents: readonly Identity[], posed: Posed, engine: Engine): boolean {
    const { found, unknown } = this.runFrom(residents, posed, engine, true)
    return !unknown && [...found.keys()].every((name) => name === home)
  }

  /** A user or a group that is bound in several scopes, and gets into only one of them, is at home there. */
  private homeGiven(source: Identity, { found }: Derivations): string | undefined {
    const { cluster } = this.scenario
    const entered = scopesOf(cluster, source).filter((scope) => found.has(scope))
    return homeOf(cluster, source) ?? (entered.length === 1 ? entered[0] : undefined)
  }
}

function crossingWay({ causeOf }: Posed, source: Identity, namespace: string, derivation: Derivation): Way {
  const { steps, exploits, victims } = derivation
  return new DerivedWay({ steps, exploits: exploits || undefined, victims: victims || undefined }, undefined, () => ({
    aim: { reach: namespaceText(namespace) },
    ...causeOf(source, namespace, derivation.trace()),
  }))
}
