import type { DependencyGraph, GraphEdge, GraphNode } from '../../../../shared/api/result'
import type { DerivedStep } from '../../../../shared/model/derivation'
import type { Fact } from '../../../../shared/model/model'
import { typeName } from '../kernel/step-words'
import type { Goal } from '../questions/goal'
import { readDerived } from './steps'
import type { ControlSystem } from './system'

const [SOURCE, SINK] = ['source', 'sink']

function factWords({ table: { component }, row }: Fact): string {
  if (component.name === 'unchecked' || row[0] === 'enforcement') return 'enforcement off'
  return component.name === 'switched' ? 'booleans set' : `${row.join(', ')} ${component.name}`
}

/** The dependency graph of some steps: each hangs on those that gave what it needs. A witness has the needs of its `leak`. */
export function drawSteps(
  system: ControlSystem,
  steps: readonly DerivedStep[],
  goal: Goal,
  leak?: readonly Fact[],
): DependencyGraph {
  const givers = new Map<string, string>()
  const edges: GraphEdge[] = []
  const link = (needs: readonly Fact[], to: string): void => {
    for (const label of needs.length > 0 ? new Set(needs.map(factWords)) : [''])
      edges.push({ from: givers.get(label) ?? SOURCE, to, label, onWitness: !!leak })
  }
  const nodes = readDerived(system, steps).map(({ command, args, from, victim, to, plants }, at): GraphNode => {
    const id = `v${at}`
    const { needs, gives } = steps[at] as DerivedStep
    link(needs, id)
    for (const fact of gives) givers.set(factWords(fact), id)
    const detail = [from ?? victim, to ?? plants]
      .flatMap((end) => (end ? typeName(system.kernel, end) : []))
      .join(' → ')
    return { id, kind: 'command', title: command, detail, labels: { ...args }, steps: leak ? [at] : [] }
  })
  if (leak) link(leak, SINK)
  const end = (id: 'source' | 'sink', title: string, detail: string): GraphNode => ({
    id,
    kind: id,
    title,
    detail,
    labels: {},
    steps: [],
  })
  return { nodes: [end('source', 'start', ''), ...nodes, end('sink', 'reached', goal.name)], edges, truncated: true }
}
