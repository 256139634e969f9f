import type { Part, Way, Ways } from '../../actors'
import { byName, distinct } from '../../collections'

export function routesIn({ found, unaided, covered, parts = [] }: Ways): [source: string, way: Way][] {
  return [found, unaided, covered, ...parts.map((part) => part.found)].flatMap((ways) => [...(ways ?? [])])
}

/** `ways`, but for these sources, of whom `others` has the last word. */
export function replaced(ways: Ways, sources: ReadonlySet<string>, others: Ways): Ways {
  const entries = <T>(old: Iterable<[string, T]> = [], fresh: Iterable<[string, T]> = []): [string, T][] => [
    ...[...old].filter(([name]) => !sources.has(name)),
    ...[...fresh].filter(([name]) => sources.has(name)),
  ]
  const routes = (of: (each: Ways) => ReadonlyMap<string, Way> | undefined): Map<string, Way> =>
    new Map(entries(of(ways), of(others)))
  const names = (of: (each: Ways) => readonly string[] | undefined): string[] => [
    ...(of(ways) ?? []).filter((name) => !sources.has(name)),
    ...(of(others) ?? []).filter((name) => sources.has(name)),
  ]
  const [oldParts, freshParts] = [ways, others].map(
    ({ parts = [] }) => new Map(parts.map((part) => [part.target.id, part])),
  )
  const parts = distinct([...(oldParts?.keys() ?? []), ...(freshParts?.keys() ?? [])])
    .sort(byName)
    .map((id): Part => {
      const [old, fresh] = [oldParts?.get(id), freshParts?.get(id)]
      return { target: ((old ?? fresh) as Part).target, found: new Map(entries(old?.found, fresh?.found)) }
    })
  const undecided = names((each) => each.undecided)
  return {
    found: routes((each) => each.found),
    undecided,
    ...(undecided.length > 0 && { unknown: others.unknown ?? ways.unknown }),
    maybeNearer: names((each) => each.maybeNearer),
    gaps: [...(ways.gaps ?? []), ...(others.gaps ?? [])],
    ...((ways.unaided ?? others.unaided) && { unaided: routes((each) => each.unaided) }),
    ...(ways.parts && {
      parts: parts.filter(({ found }) => found.size > 0),
      covered: routes((each) => each.covered),
      homes: Object.fromEntries(entries(Object.entries(ways.homes ?? {}), Object.entries(others.homes ?? {}))),
    }),
  }
}
