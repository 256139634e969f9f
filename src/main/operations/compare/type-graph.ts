import type { TypeEdge } from '../../../shared/api/comparison'
import type { DependencyGraph, GraphEdge, GraphNode, WitnessStep } from '../../../shared/api/result'
import { actorIn } from '../../../shared/families/together'
import { changedFirst } from './merge-graphs'

const MOST_EDGES = 3000
const SOURCE = 'source'

function edgeKey({ from, to }: TypeEdge): string {
  return `${from} ${to}`
}

export function onlyIn<Edge extends TypeEdge>(edges: readonly Edge[], others: readonly TypeEdge[]): Edge[] {
  const theirs = new Set(others.map(edgeKey))
  return edges.filter((edge) => !theirs.has(edgeKey(edge)))
}

type Changed<T> = Readonly<Record<'gained' | 'lost', readonly T[]>>

export interface TypeGraphParts {
  readonly transitions: Changed<TypeEdge>
  readonly types?: Changed<string>
  readonly unchanged?: readonly TypeEdge[]
  /** Where everything starts from, and the types that this stands for. */
  readonly start?: { readonly label: string; readonly types: ReadonlySet<string> }
  readonly witness?: readonly WitnessStep[]
}

/** Types and the transitions between them, in the form in which dependency graphs are drawn. */
export function typeGraph({
  transitions,
  types,
  unchanged = [],
  start,
  witness = [],
}: TypeGraphParts): DependencyGraph {
  const idOf = (type: string): string => (start?.types.has(type) ? SOURCE : `type ${type}`)
  const taken = witness.flatMap(({ transition }) =>
    transition ? { from: actorIn(transition.from), to: actorIn(transition.to) } : [],
  )
  const onWitness = new Set(taken.map(edgeKey))
  const all = new Map<string, GraphEdge>()
  for (const [change, some] of [
    ['gained', transitions.gained],
    ['lost', transitions.lost],
    [undefined, [...taken, ...unchanged]],
  ] as const) {
    for (const edge of some) {
      const key = edgeKey(edge)
      if (!all.has(key)) all.set(key, { ...edge, label: '', onWitness: onWitness.has(key), change })
    }
  }
  const edges = changedFirst([...all.values()]).slice(0, MOST_EDGES)
  const [gained, lost] = [new Set(types?.gained), new Set(types?.lost)]
  const nodes = [...new Set(edges.flatMap(({ from, to }) => [from, to]))]
    .filter((type) => idOf(type) !== SOURCE)
    .map(
      (type): GraphNode => ({
        id: idOf(type),
        kind: 'command',
        title: type,
        detail: '',
        labels: {},
        steps: taken.flatMap(({ to }, step) => (to === type ? step : [])),
        change: gained.has(type) ? 'gained' : lost.has(type) ? 'lost' : undefined,
      }),
    )
  const source: GraphNode[] = start
    ? [{ id: SOURCE, kind: 'source', title: '', detail: start.label, labels: {}, steps: [] }]
    : []
  return {
    nodes: [...source, ...nodes],
    edges: edges.map((edge) => ({ ...edge, from: idOf(edge.from), to: idOf(edge.to) })),
    truncated: edges.length < all.size,
  }
}
