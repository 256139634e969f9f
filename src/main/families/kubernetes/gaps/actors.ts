// Adds to each list of who can get something the gaps that could make it longer.

import type { Actors, Aim, Way, Ways } from '../../actors'
import { memoizeWeakly } from '../../collections'
import { actorsIn } from '../questions/actors'
import type { Scenario } from '../questions/scenario'
import { gapsOfInput } from './input'
import { replaced, routesIn } from './replaced-ways'
import { findGaps, gapsOn, type Probed, worstCaseOf } from './worst-case'

/** Whether the source has the whole of the target, so that no gap can add to it. */
function hasAll({ found, parts, covered }: Ways, source: string): boolean {
  if (!parts) return found.has(source)
  return !!covered?.has(source) || parts.some((part) => !!part.target.coversParts && part.found.has(source))
}

/** For each source, a route of the worst case to something that it does not get in what was followed. */
function furtherRoutes(followed: Ways, worst: Ways): [string, Way][] {
  if (!worst.parts) return [...worst.found]
  const known = new Map(followed.parts?.map(({ target, found }) => [target.id, found]))
  return [
    ...worst.parts.flatMap(({ target, found }) => [...found].filter(([source]) => !known.get(target.id)?.has(source))),
    ...(worst.covered ?? []),
  ]
}

/**
 * The worst case is searched first. Whom it rules out is ruled out, and a route that uses no gap is a real one. So only
 * those whose routes use a gap are searched for twice.
 */
export function actorsWithGaps(scenario: Scenario): Actors & Required<Pick<Actors, 'waysTo'>> {
  const actors = actorsIn(scenario)
  let expected: readonly (readonly Aim[])[] = []
  const actorsAt = memoizeWeakly((worst: Scenario) => {
    const own = actorsIn(worst)
    own.expect(expected)
    return own
  })
  const usesGap = (way: Way): boolean => !!way.exploits && gapsOn(scenario, way.route).length > 0
  const changes: Partial<Actors> = {
    gaps: gapsOfInput(scenario.cluster),
    assumptions: [...actors.assumptions, 'The control plane makes no use of a gap, unless --from names it alone.'],
    expect(targets) {
      expected = targets
      actors.expect(targets)
    },
    waysTo(aims, engine, among, isAudit): Ways {
      if (engine.skipsGaps) return actors.waysTo(aims, engine, among, isAudit)
      const whole = worstCaseOf(scenario)
      const first = actorsAt(whole).waysTo(aims, engine, among, isAudit)
      const doubtful = new Set([
        ...routesIn(first).flatMap(([name, way]) => (usesGap(way) ? name : [])),
        ...first.undecided,
      ])
      if (doubtful.size === 0) return first
      // What the control plane could do at worst would leave every list undecided. It counts where it alone is asked about.
      const asked = actors.all.filter(({ name }) => among?.has(name) ?? true)
      const ordinary = asked.filter(({ isPrivileged }) => !isPrivileged).map(({ name }) => name)
      // With an ordinary source among them, an audit treats the control plane as it did in the first search.
      const again = new Set([...doubtful, ...ordinary.slice(0, 1)])
      const ways = replaced(first, doubtful, actors.waysTo(aims, engine, again, isAudit))
      const undecided = new Set(ways.undecided)
      const concerned = (ordinary.length > 0 ? ordinary : [...doubtful]).filter(
        (name) => doubtful.has(name) && !undecided.has(name) && !hasAll(ways, name),
      )
      if (concerned.length === 0) return ways
      const { gaps, unknown } = findGaps(scenario, (worst, sources = new Set(concerned)): Probed => {
        const atWorst = worst === whole ? first : actorsAt(worst).waysTo(aims, engine, sources, isAudit)
        for (const name of atWorst.undecided) if (sources.has(name)) undecided.add(name)
        const further = furtherRoutes(ways, atWorst).filter(([name]) => sources.has(name))
        const routes = new Map([...new Map(further)].map(([name, { route }]) => [name, route]))
        return { routes, unknown: atWorst.unknown }
      })
      return {
        ...ways,
        gaps: [...(ways.gaps ?? []), ...gaps],
        undecided: [...undecided],
        ...(unknown && undecided.size > 0 && { unknown: ways.unknown ?? unknown }),
      }
    },
  }
  return Object.assign(Object.create(actors), changes)
}
