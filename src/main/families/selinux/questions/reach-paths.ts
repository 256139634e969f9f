import type { Survey } from './survey'

/**
 * For each type, the types along a shortest path of whole contexts. Chaining the edges between types would not do:
 * a step may need another context of its type than the one that the step before it leads to.
 */
export function shortestPaths(
  { machine, states }: Survey,
  least: ReadonlyMap<string, number>,
  backward: boolean,
): Record<string, string[]> {
  const types = states.map(({ label }) => machine.typeOf(label))
  const parents = new Map<number, number>()
  const paths = new Map<string, string[]>()
  for (const [at, { steps, next }] of states.entries()) {
    for (const state of next) if (!parents.has(state) && states[state]?.steps === steps + 1) parents.set(state, at)
    const type = types[at] as string
    if (paths.has(type) || least.get(type) !== steps) continue
    const path: string[] = []
    for (let state: number | undefined = at; state !== undefined; state = parents.get(state)) {
      path.push(types[state] as string)
    }
    paths.set(type, backward ? path : path.reverse())
  }
  return Object.fromEntries(paths)
}
