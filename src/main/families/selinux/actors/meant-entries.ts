// Where a domain's expected routes end, so that a search for any other route can keep out of those domains.

import { byEffort, type Effort } from '../../../../shared/api/who'
import type { Expectations } from './expected'
import type { Moves } from './moves'

/** The tools for these have everything, whatever the target is. */
const POWERS = ['modules', 'load_policy']

/** By type, with the least that each takes as far as types decide it. `target` is a target's id. */
export function meantEntries(
  expectations: Expectations,
  moves: Moves,
  source: number,
  target: string,
): Map<number, Effort> {
  const ends = new Map<number, Effort>()
  const passed = new Map<number, Required<Effort>>([[source, { steps: 0, exploits: 0, victims: 0 }]])
  const waiting = [source]
  for (const from of waiting) {
    const before = passed.get(from) as Required<Effort>
    for (const move of moves.directlyFrom(from)) {
      const { to, effort } = move
      const held = [target, ...POWERS].find((id) => expectations.ofHolding(to, id))
      if (to === source || !expectations.ofMove(move, held)) continue
      // What a login user can do is reported of that user, and not again of each program that starts its session.
      const isEnd = held !== undefined || expectations.isPowerful(to) || expectations.isLoginUser(to)
      const after = { ...before, steps: before.steps + effort.steps, exploits: before.exploits + effort.exploits }
      const costs: Map<number, Effort> = isEnd ? ends : passed
      if (costs.has(to) && byEffort(costs.get(to) as Effort, after) <= 0) continue
      costs.set(to, after)
      if (!isEnd) waiting.push(to)
    }
  }
  return ends
}
