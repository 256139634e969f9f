// The actors of several alternatives as one cast. Each route lies wholly within one of them.

import { distinctGaps, type Gap, narrowedGaps } from '../../../../../shared/api/gaps'
import { type Aim, aimKey, byEffort } from '../../../../../shared/api/who'
import type { Engine } from '../../../../../shared/model/engine'
import type { Actor, Actors, Explainer, Target, Targets, Tenancy, Way, Ways } from '../../../actors'
import { distinct, groupBy, memoize, memoizeWeakly } from '../../../collections'
import { asideGaps, namesWithin } from './choices'
import { type Alternative, Misfits } from './fitting'

export interface Cast extends Omit<Alternative, 'picks' | 'policy'> {
  /** Alternatives that are alike have the same. */
  readonly actors: Actors
}

/** A way as its own alternative made it. */
interface Origin {
  readonly cast: Cast
  readonly way: Way
  readonly ways: Ways
  readonly among: ReadonlySet<string>
}

const TOO_SLOW_WITH_EXTRAS = 'Allow more time, or leave out the tests and examples with --alternative no-extras.'
const TOO_SLOW = 'Allow more time, or look at one overlay or version with --alternative.'

type Answer = Omit<Origin, 'way'>

function mergedTarget(all: readonly Target[]): Target {
  const [first] = all as [Target]
  const held = all.flatMap(({ heldByDesign }) => (Array.isArray(heldByDesign) ? heldByDesign : []))
  return { ...first, ...(held.length > 0 && { heldByDesign: distinct(held) }) }
}

function mergedTenancy(all: readonly Tenancy[]): Tenancy {
  const tenants = (): ReturnType<Tenancy['tenants']> =>
    [
      ...groupBy(
        all.flatMap((each) => each.tenants()),
        ({ id }) => id,
      ).values(),
    ].map((same) => ({
      ...(same[0] as (typeof same)[number]),
      members: distinct(same.flatMap(({ members }) => members)),
      isOrdinary: same.some(({ isOrdinary }) => isOrdinary),
    }))
  const aimsOf: Tenancy['aimsOf'] = (part, actors) => {
    const having = all.filter((each) => each.tenants().some(({ id }) => id === part))
    const aims = having.flatMap((each) => each.aimsOf(part, actors))
    return [...new Map(aims.map((aim) => [aimKey(aim), aim])).values()]
  }
  return { ...(all[0] as Tenancy), tenants, aimsOf }
}

/** Those who get, or may get, more in `joined` than in any of `apart`. */
function gainersIn(joined: Ways, apart: readonly Ways[]): string[] {
  const has = (name: string, part?: string): boolean =>
    apart.some(({ found, covered, parts }) =>
      part === undefined
        ? found.has(name)
        : covered?.has(name) ||
          parts?.some((each) => (each.target.id === part || each.target.coversParts) && each.found.has(name)),
    )
  return [
    ...[...joined.found.keys(), ...joined.undecided].filter((name) => !has(name)),
    ...(joined.parts ?? []).flatMap(({ target, found }) => [...found.keys()].filter((name) => !has(name, target.id))),
    ...[...(joined.covered?.keys() ?? [])].filter((name) => !has(name, '')),
  ]
}

export class MergedActors implements Actors {
  readonly all: readonly Actor[]
  readonly assumptions: readonly string[]
  readonly warnings: readonly string[]
  readonly gaps: readonly Gap[]
  readonly tenancy?: Tenancy
  /** For each merged way, those that it stands for, the install's first and then the cheapest. */
  private readonly origins = new WeakMap<Way, Origin[]>()
  /** The same set each time, since a cast shares work between targets by it. */
  private readonly within = memoizeWeakly((among: ReadonlySet<string>) =>
    memoize((actors: Actors) => new Set(actors.all.map(({ name }) => name).filter((name) => among.has(name)))),
  )
  private readonly names: ReadonlySet<string>

  constructor(
    private readonly casts: readonly Cast[],
    private readonly joined: readonly (Cast & { readonly gap: Gap })[],
    { assumptions, warnings = [], gaps = [] }: Pick<Actors, 'assumptions' | 'warnings' | 'gaps'>,
  ) {
    const each = distinct(casts.map(({ actors }) => actors))
    this.all = [
      ...groupBy(
        each.flatMap(({ all }) => all),
        ({ name }) => name,
      ).values(),
    ].map((same) => ({
      ...(same.find(({ exposure }) => exposure) ?? (same[0] as Actor)),
      isPrivileged: same.every(({ isPrivileged }) => isPrivileged),
      hasOnlyDefaults: same.every(({ hasOnlyDefaults }) => hasOnlyDefaults),
    }))
    this.names = new Set(this.all.map(({ name }) => name))
    this.assumptions = assumptions
    this.warnings = warnings
    this.gaps = gaps
    const tenancies = each.flatMap(({ tenancy }) => tenancy ?? [])
    if (tenancies.length > 0) this.tenancy = mergedTenancy(tenancies)
  }

  named(name: string): string[] {
    const [misfits, found] = [new Misfits(), [] as string[]]
    for (const { actors } of this.casts) misfits.fits(name, () => found.push(...actors.named(name)))
    misfits.refuseTheRest()
    return distinct(found)
  }

  excused(): { who: string; names: string[] } {
    const all = this.casts.flatMap(({ actors }) => actors.excused?.() ?? [])
    return { who: all[0]?.who ?? '', names: distinct(all.flatMap(({ names }) => names)) }
  }

  targets(): Targets {
    const found = this.casts.flatMap(({ actors }) => actors.targets().found)
    return { found: [...groupBy(found, ({ id }) => id).values()].map(mergedTarget), missing: [] }
  }

  expect(targets: readonly (readonly Aim[])[]): void {
    for (const actors of new Set([...this.casts, ...this.joined].map((cast) => cast.actors))) actors.expect?.(targets)
  }

  explainer(target: Target): Explainer {
    const explainers = memoize((_: Ways) => new Map<Cast, Explainer | undefined>())
    return (actor, merged, known) => {
      const explained = (this.origins.get(merged) ?? []).map(({ cast, way, ways, among }) => {
        const own = explainers(ways)
        if (!own.has(cast)) own.set(cast, cast.actors.explainer?.(target, ways, among))
        const all = own.get(cast)?.(actor, way, known) ?? [way]
        return all.map((each) => ({
          ...each,
          within: cast.isAside && !merged.isAside ? [cast.name] : merged.within,
          isAside: cast.isAside,
        }))
      })
      const [first = [merged], ...others] = explained
      // What is by design in one alternative may not be in another.
      const isOpen = (way: object): boolean => !('expected' in way && way.expected)
      return first.some(isOpen) ? first : [...first, ...others.flat().filter(isOpen).slice(0, 1)]
    }
  }

  waysTo(aims: readonly Aim[], engine: Engine, asked: ReadonlySet<string> = this.names, isAudit?: boolean): Ways {
    const misfits = new Misfits()
    const search = memoize((actors: Actors): Omit<Answer, 'cast'>[] => {
      const among = this.within(asked)(actors)
      const found: Omit<Answer, 'cast'>[] = []
      const ask = (some: readonly Aim[]): unknown =>
        found.push({ among, ways: actors.waysTo?.(some, engine, among, isAudit) as Ways })
      const isWhole = new Misfits().fits('', () => ask(aims))
      for (const aim of aims) misfits.fits(aimKey(aim), () => isWhole || ask([aim]))
      return found
    })
    const answers = this.casts.flatMap((cast) => search(cast.actors).map((each): Answer => ({ ...each, cast })))
    misfits.refuseTheRest()
    const all = answers.map(({ ways }) => ways)
    const found = this.cheapest(answers, (ways) => ways.found)
    const parts = groupBy(
      all.flatMap((ways) => ways.parts ?? []),
      ({ target }) => target.id,
    )
    const undecided = distinct(all.flatMap((ways) => ways.undecided)).filter((name) => !found.has(name))
    const unknown = all.find((ways) => ways.unknown)?.unknown
    const advice = this.casts.some(({ isAside }) => isAside) ? TOO_SLOW_WITH_EXTRAS : TOO_SLOW
    const guesses = (engine.skipsGaps ? [] : this.joined).flatMap(({ actors, gap }) => {
      const sources = distinct(search(actors).flatMap(({ ways }) => gainersIn(ways, all)))
      return sources.length > 0 ? { ...gap, sources } : []
    })
    const gaps = distinctGaps([
      ...answers.flatMap(({ cast, ways }) => asideGaps(ways.gaps, !!cast.isAside)),
      ...guesses,
    ])
    return {
      ...{
        found,
        undecided,
        ...(unknown && { unknown: unknown.reason === 'time' ? { ...unknown, advice } : unknown }),
      },
      gaps: parts.size > 0 ? gaps : narrowedGaps(gaps, (name) => !found.has(name)),
      unaided: this.cheapest(answers, (ways) => ways.unaided),
      maybeNearer: distinct(all.flatMap((ways) => ways.maybeNearer ?? [])),
      ...(all.some((ways) => ways.parts) && {
        parts: [...parts].map(([id, same]) => ({
          target: mergedTarget(same.map(({ target }) => target)),
          found: this.cheapest(answers, (ways) => ways.parts?.find(({ target }) => target.id === id)?.found),
        })),
        covered: this.cheapest(answers, (ways) => ways.covered),
        homes: Object.assign({}, ...all.map(({ homes }) => homes)),
      }),
    }
  }

  private cheapest(
    answers: readonly Answer[],
    of: (ways: Ways) => ReadonlyMap<string, Way> | undefined,
  ): Map<string, Way> {
    const all = answers.flatMap((answer) =>
      Array.from(of(answer.ways) ?? [], ([name, way]) => ({ ...answer, name, way })),
    )
    return new Map(
      Array.from(
        groupBy(all, ({ name }) => name),
        ([name, own]) => {
          const within = namesWithin(
            own.map(({ cast }) => cast),
            this.casts,
          )
          const origins = own.toSorted(
            (a, b) => Number(!!a.cast.isAside) - Number(!!b.cast.isAside) || byEffort(a.way, b.way),
          )
          // A way works out its route only when that is asked for, so it is not copied.
          const way: Way = Object.create((origins[0] as Origin).way, {
            within: { value: within, enumerable: true },
            isAside: { value: origins[0]?.cast.isAside, enumerable: true },
          })
          this.origins.set(way, origins)
          return [name, way]
        },
      ),
    )
  }
}
