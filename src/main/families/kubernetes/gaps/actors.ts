// Adds to each list of who can get something the gaps that could make it longer.

import type { Actors, Aim, Way, Ways } from '../../actors'
import { memoizeWeakly } from '../../collections'
import { actorsIn } from '../questions/actors'
import type { Scenario } from '../questions/scenario'
import { gapsOfInput } from './input'
import { findGaps, notingGaps, type Probed, USES_GAP } from './worst-case'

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

export function actorsWithGaps(scenario: Scenario): Actors & Required<Pick<Actors, 'waysTo'>> {
  const actors = actorsIn(notingGaps(scenario), [USES_GAP])
  let expected: readonly (readonly Aim[])[] = []
  const actorsOf = memoizeWeakly((other: Scenario) => {
    const own = actorsIn(other)
    own.expect(expected)
    return own
  })
  const changes: Partial<Actors> = {
    gaps: gapsOfInput(scenario.cluster),
    assumptions: [...actors.assumptions, 'The control plane makes no use of a gap, unless --from names it alone.'],
    expect(targets) {
      expected = targets
      actors.expect(targets)
    },
    waysTo(aims, engine, among, isAudit): Ways {
      if (engine.skipsGaps) return actorsOf(scenario).waysTo(aims, engine, among, isAudit)
      const ways = actors.waysTo(aims, engine, among, isAudit)
      const undecided = new Set(ways.undecided)
      const asked = actors.all.filter(({ name }) => among?.has(name) ?? true)
      // What the control plane could do at worst would leave every list undecided. It counts where it alone is asked about.
      const ordinary = asked.filter(({ isPrivileged }) => !isPrivileged)
      const ruledOut = (ordinary.length > 0 ? ordinary : asked)
        .map(({ name }) => name)
        .filter((name) => !undecided.has(name) && !hasAll(ways, name) && actors.mayMeet(USES_GAP, aims, name))
      if (ruledOut.length === 0) return ways
      const { gaps, unknown } = findGaps(scenario, (worst, doubtful = new Set(ruledOut)): Probed => {
        const atWorst = actorsOf(worst).waysTo(aims, engine, doubtful, isAudit)
        for (const name of atWorst.undecided) undecided.add(name)
        const further = furtherRoutes(ways, atWorst).filter(([name]) => doubtful.has(name))
        return {
          routes: new Map([...new Map(further)].map(([name, { route }]) => [name, route])),
          unknown: atWorst.unknown,
        }
      })
      return {
        ...ways,
        gaps: [...(ways.gaps ?? []), ...gaps],
        undecided: [...undecided],
        ...(unknown && { unknown: ways.unknown ?? unknown }),
      }
    },
  }
  return Object.assign(Object.create(actors), changes)
}
