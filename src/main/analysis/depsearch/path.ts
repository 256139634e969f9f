import type { Binding } from '../compile/conditions'
import { hashRow } from '../core/row-map'
import type { CDG } from '../graph/cdg'
import { measure, nearestSupporters } from '../graph/measure'
import type { Need, Vertex } from '../graph/vertices'
import type { Instance } from './demands'

/** How much dearer a vertex gets each time that it is travelled in vain, and one instance of it. */
const VERTEX_TOLL = 0.4
const INSTANCE_TOLL = 1.5

/** Remembers what has been tried without success, so that every path gets its turn. */
export class Travels {
  private readonly vertices = new Map<Vertex, number>()
  private readonly instances = new Map<number, number>()

  record({ vertex, binding }: Instance): void {
    const key = hashRow([vertex.id, ...binding])
    this.vertices.set(vertex, (this.vertices.get(vertex) ?? 0) + 1)
    this.instances.set(key, (this.instances.get(key) ?? 0) + 1)
  }

  toll(vertex: Vertex, binding?: Binding): number {
    const travels = this.vertices.get(vertex)
    if (!travels) return 0
    return (
      travels * VERTEX_TOLL +
      (binding ? (this.instances.get(hashRow([vertex.id, ...binding])) ?? 0) * INSTANCE_TOLL : 0)
    )
  }
}

/** A way from the source to the sink. It branches, as a command can need several predecessors, and it may loop. */
export interface Path {
  supporters(need: Need): readonly Vertex[]
  /** Whether it has left out any supporter so far. */
  isNarrowed: boolean
}

/** Picks for each need the `width` supporters that are nearest to the source by the least-travelled edges. */
export function CDGPathGeneration(graph: CDG, travels: Travels, width: number, noise: () => number): Path {
  measure(graph, 'unmet', (vertex) => 1 + travels.toll(vertex) + noise())
  const chosen = new Map<Need, readonly Vertex[]>()
  const path: Path = {
    isNarrowed: false,
    supporters(need: Need): readonly Vertex[] {
      let vertices = chosen.get(need)
      if (!vertices) {
        const nearest = nearestSupporters(need)
        path.isNarrowed ||= nearest.length > width
        vertices = nearest.slice(0, width)
        chosen.set(need, vertices)
      }
      return vertices
    },
  }
  return path
}
