import type { DependencyGraph, GraphEdge, GraphNode } from '../../../../shared/api/result'
import type { Context } from '../kernel/context-space'
import type { Kernel } from '../kernel/kernel'
import { typeName } from '../kernel/step-words'
import type { Goal } from '../questions/goal'
import { type ControlStep, contextName, inputOf } from './steps'

const [SOURCE, SINK] = ['source', 'sink']

/** The dependency graph of some steps: each hangs on those that gave it its process, its planted file and its switch. */
export function drawSteps(
  kernel: Kernel,
  steps: readonly ControlStep[],
  goal: Goal,
  isWitness: boolean,
): DependencyGraph {
  const givers = new Map<string, string>()
  const edges: GraphEdge[] = []
  const name = (context: Context): string => contextName(kernel.contexts, context)
  const link = (fact: string, to: string): void =>
    void edges.push({ from: givers.get(fact) ?? SOURCE, to, label: fact, onWitness: isWitness })

  const nodes = steps.map((step, at): GraphNode => {
    const { command, from, file, victim, to, code, source } = step
    const id = `v${at}`
    const planted = command === 'await' || code === 'program' ? file : code === 'library' ? source : undefined
    if (command === 'setcon' && givers.has('enforcement off')) link('enforcement off', id)
    else if (from) link(`${name(from)} controlled`, id)
    if (planted) link(`${name(planted)} planted`, id)
    const switched = command === 'setbool' ? 'booleans set' : 'enforcement off'
    givers.set(to ? `${name(to)} controlled` : command === 'plant' && file ? `${name(file)} planted` : switched, id)
    const ends = [from ?? victim, to ?? (command === 'plant' ? file : undefined)]
    const detail = ends.flatMap((end) => (end ? typeName(kernel, end) : [])).join(' → ')
    const labels = inputOf(kernel.contexts, step).args
    return { id, kind: 'command', title: command, detail, labels: { ...labels }, steps: isWitness ? [at] : [] }
  })
  if (isWitness) {
    // What no step has used yet is what the goal itself needs, or the booleans that some step does.
    for (const [fact, id] of givers) if (!edges.some(({ from }) => from === id)) link(fact, SINK)
    if (steps.length === 0) link('', SINK)
  }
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
