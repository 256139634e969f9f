import type { Ending, Holding, RouteStep, Routes } from '../../../shared/api/route-graph'

export type Picture = Pick<Routes, 'holdings' | 'steps' | 'endings' | 'edges'>

/** Routes laid over each other: what they have in common is there once. */
export class RouteSet {
  private readonly holdings = new Map<string, Holding>()
  private readonly steps = new Map<string, RouteStep>()
  private readonly endings = new Map<string, Ending>()

  holding(name: string): Holding {
    const holding = this.holdings.get(name) ?? { name }
    this.holdings.set(name, holding)
    return holding
  }

  /** `identity` tells apart steps that need and give the same. */
  step(found: Pick<RouteStep, 'needs' | 'gives'> & Partial<RouteStep>, identity = ''): RouteStep {
    const { needs, gives, extra = 0, witnessSteps = [] } = found
    for (const name of [...needs, ...gives]) this.holding(name)
    const key = JSON.stringify([identity, needs.toSorted(), gives.toSorted()])
    const step = this.steps.get(key) ?? { label: '', cuts: [], ...found, extra, witnessSteps: [] }
    step.extra = Math.min(step.extra, extra)
    step.witnessSteps.push(...witnessSteps)
    this.steps.set(key, step)
    return step
  }

  ending({ needs, extra, isOnWitness }: Ending): void {
    for (const name of needs) this.holding(name)
    const key = JSON.stringify(needs.toSorted())
    const known = this.endings.get(key)
    this.endings.set(key, {
      needs,
      extra: Math.min(extra, known?.extra ?? extra),
      isOnWitness: isOnWitness || known?.isOnWitness === true,
    })
  }

  picture(): Picture {
    const steps = [...this.steps.values()]
    const pairs = steps.flatMap(({ needs, gives, refusal }) =>
      refusal ? [] : needs.flatMap((from) => gives.map((to) => ({ from, to }))),
    )
    const edges = new Map(pairs.filter(({ from, to }) => from !== to).map((edge) => [JSON.stringify(edge), edge]))
    return {
      holdings: [...this.holdings.values()],
      steps,
      endings: [...this.endings.values()],
      edges: [...edges.values()],
    }
  }
}

/** What one method of looking for routes has found. */
export interface Found extends Picture, Pick<Routes, 'complete' | 'summary' | 'shortest' | 'reached'> {}
