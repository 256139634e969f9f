import type { Binding } from '../compile/conditions'
import { hashRow } from '../core/row-map'
import type { CDG } from '../graph/cdg'
import { measure, nearestSupporters } from '../graph/measure'
import type { Need, Vertex } from '../graph/vertices'
import type { Instance } from '../relaxation/demands'

/** How much a vertex's cost rises each time a path through it fails, and that of one instance of it. */
const VERTEX_PENALTY = 0.4
const INSTANCE_PENALTY = 1.5
/** Just enough to decide between equals. */
const DOUBT = 0.02

/** Remembers what has been tried without success, so that every path gets its turn. */
export class Travels {
  private readonly vertices = new Map<Vertex, number>()
  private readonly instances = new Map<number, number>()

  record({ vertex, binding }: Instance): void {
    const key = hashRow([vertex.id, ...binding])
    this.vertices.set(vertex, (this.vertices.get(vertex) ?? 0) + 1)
    this.instances.set(key, (this.instances.get(key) ?? 0) + 1)
  }

  penalty(vertex: Vertex, binding?: Binding): number {
    const travels = this.vertices.get(vertex)
    if (!travels) return vertex.vetted ? 0 : DOUBT
    return (
      travels * VERTEX_PENALTY +
      (binding ? (this.instances.get(hashRow([vertex.id, ...binding])) ?? 0) * INSTANCE_PENALTY : 0)
    )
  }
}

/** A way from the source to the sink. It branches, as a command can need several predecessors, and it may loop. */
export interface Path {
  /** The need's supporters, the preferred one first. The later ones are detours to fall back on. */
  supporters(need: Need): readonly Vertex[]
}

/** Prefers for each need the supporter that is nearest to the source by the least-travelled edges. */
export function CDGPathGeneration(graph: CDG, travels: Travels, noise: () => number): Path {
  measure(graph, 'unmet', (vertex) => 1 + travels.penalty(vertex) + noise())
  const ranked = new Map<Need, readonly Vertex[]>()
  return {
    supporters(need: Need): readonly Vertex[] {
      const vertices = ranked.get(need) ?? nearestSupporters(need)
      ranked.set(need, vertices)
      return vertices
    },
  }
}
