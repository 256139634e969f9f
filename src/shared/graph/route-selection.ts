// Which of the steps of many routes are drawn, and which are drawn as one.

import type { RouteStep, Routes } from '../api/route-graph'

/** Beside those of the witness. More make a thicket. */
const MOST_OTHER_STEPS = 30

/** Steps that need and give the same, the witness's first. */
export type Bundle = [RouteStep, ...RouteStep[]]

export function isOnWitness({ witnessSteps }: RouteStep): boolean {
  return witnessSteps.length > 0
}

function bundled(steps: readonly RouteStep[]): Bundle[] {
  const bundles = new Map<string, Bundle>()
  for (const step of steps.toSorted((a, b) => Number(isOnWitness(b)) - Number(isOnWitness(a)) || a.extra - b.extra)) {
    const key = JSON.stringify([step.needs.toSorted(), step.gives.toSorted()])
    bundles.set(key, [...(bundles.get(key) ?? []), step] as Bundle)
  }
  return [...bundles.values()]
}

/** Drops steps that lead from nowhere or to nowhere, now that others have been left out. */
function joinedUp(bundles: readonly Bundle[], routes: Routes): readonly Bundle[] {
  const { holdings, endings } = routes
  const steps = bundles.map(([step]) => step)
  const had = new Set([
    ...holdings.filter(({ isStart }) => isStart).map(({ name }) => name),
    ...steps.flatMap(({ gives }) => gives),
  ])
  const needed = new Set([...steps, ...endings].flatMap(({ needs }) => needs))
  const kept = bundles.filter(
    ([step]) =>
      isOnWitness(step) || (step.needs.every((name) => had.has(name)) && step.gives.some((name) => needed.has(name))),
  )
  return kept.length < bundles.length ? joinedUp(kept, routes) : kept
}

/** The witness, then the steps of the shortest routes. */
export function selectSteps(routes: Routes): { bundles: readonly Bundle[]; leftOut: number } {
  const all = bundled(routes.steps)
  const room = all.filter(([step]) => isOnWitness(step)).length + MOST_OTHER_STEPS
  const bundles = all.length > room ? joinedUp(all.slice(0, room), routes) : all
  return { bundles, leftOut: routes.steps.length - bundles.flat().length }
}

/** Of many needs, one that the witness had to have for another of them gets no line of its own. */
export function needsWorthALine(steps: readonly RouteStep[]): (step: RouteStep) => string[] {
  const before = new Map<string, Set<string>>()
  const inOrder = steps
    .filter(isOnWitness)
    .sort((a, b) => (a.witnessSteps[0] as number) - (b.witnessSteps[0] as number))
  for (const { needs, gives } of inOrder) {
    const earlier = new Set(needs.flatMap((name) => [name, ...(before.get(name) ?? [])]))
    for (const name of gives) if (!before.has(name) && !earlier.has(name)) before.set(name, earlier)
  }
  return (step) =>
    isOnWitness(step) && (step.needs.length > 2 || inOrder.length > 8)
      ? step.needs.filter(
          (name) => !step.needs.some((other) => before.get(other)?.has(name) && !before.get(name)?.has(other)),
        )
      : step.needs
}
