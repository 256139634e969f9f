import type { DependencyGraph, GraphEdge, GraphNode } from '../../shared/api/result'

/** A graph of up to this many vertices and edges opens whole. */
const SMALL = { nodes: 14, edges: 30 }
const OPENING_NEIGHBOURS = 6
const NEIGHBOURS_PER_VERTEX = 2
/** How many more neighbours one expansion shows. */
export const EXPANSION = 8
/** A witness with more vertices than this is drawn a stretch at a time. */
export const STRETCH = 40
const STRETCH_OVERLAP = 2

export interface Neighbourhood {
  nodes: GraphNode[]
  edges: GraphEdge[]
  /** How many of a shown vertex's neighbours are not shown. */
  hidden: Map<string, number>
}

/** Chooses the part of a dependency graph to draw. */
export class GraphIndex {
  readonly nodes: ReadonlyMap<string, GraphNode>
  private readonly neighbours = new Map<string, Set<string>>()
  private readonly byStep: GraphNode[] = []
  private readonly isLong: boolean

  constructor(readonly graph: DependencyGraph) {
    this.nodes = new Map(graph.nodes.map((node) => [node.id, node]))
    for (const node of graph.nodes) {
      this.neighbours.set(node.id, new Set())
      for (const step of node.steps) this.byStep[step] = node
    }
    for (const { from, to } of graph.edges) {
      if (from === to || !this.nodes.has(from) || !this.nodes.has(to)) continue
      this.neighbours.get(from)?.add(to)
      this.neighbours.get(to)?.add(from)
    }
    this.isLong = graph.nodes.filter(({ steps }) => steps.length > 0).length > STRETCH
  }

  atStep(step: number): GraphNode | undefined {
    return this.byStep[step]
  }

  stretchOf(step: number): number {
    return this.isLong ? Math.floor(step / STRETCH) : 0
  }

  /** A stretch of the witness with a few neighbours, then more of them for each entry of `expanded`. */
  neighbourhood(stretch: number, expanded: readonly string[]): Neighbourhood {
    const { nodes, edges } = this.graph
    const isSmall = nodes.length <= SMALL.nodes && edges.length <= SMALL.edges
    const core = isSmall ? nodes.map(({ id }) => id) : this.spine(stretch)
    const shown = new Set(core)
    const reveal = (id: string, count: number) => {
      for (const neighbour of this.hiddenAround(id, shown).slice(0, count)) shown.add(neighbour)
    }
    const share = this.byStep.length > 0 ? NEIGHBOURS_PER_VERTEX : OPENING_NEIGHBOURS / 2
    // The source comes last: nearly everything depends on it, so its neighbours say least.
    const bySignificance = core.toSorted((a, b) => Number(this.isSource(a)) - Number(this.isSource(b)))
    for (const id of bySignificance) reveal(id, Math.min(share, core.length + OPENING_NEIGHBOURS - shown.size))
    for (const id of expanded) if (shown.has(id)) reveal(id, EXPANSION)

    // Edges among mere neighbours would bury the witness.
    const centres = new Set([...core, ...expanded])
    const isDrawn = ({ from, to }: GraphEdge) =>
      shown.has(from) && shown.has(to) && (centres.has(from) || centres.has(to))
    return {
      nodes: [...shown].map((id) => this.nodes.get(id) as GraphNode),
      edges: edges.filter(isDrawn),
      hidden: new Map([...shown].map((id) => [id, this.hiddenAround(id, shown).length])),
    }
  }

  private spine(stretch: number): string[] {
    const start = this.isLong ? Math.max(0, stretch * STRETCH - STRETCH_OVERLAP) : 0
    const end = this.isLong ? (stretch + 1) * STRETCH + STRETCH_OVERLAP : this.byStep.length
    const ofKind = (kind: GraphNode['kind']) => this.graph.nodes.filter((node) => node.kind === kind)
    const spine = [
      ...(start === 0 ? ofKind('source') : []),
      ...this.byStep.slice(start, end).filter(Boolean),
      ...(end >= this.byStep.length ? ofKind('sink') : []),
    ]
    return [...new Set(spine.map(({ id }) => id))]
  }

  private isSource(id: string): boolean {
    return this.nodes.get(id)?.kind === 'source'
  }

  private hiddenAround(id: string, shown: ReadonlySet<string>): string[] {
    return [...(this.neighbours.get(id) ?? [])].filter((neighbour) => !shown.has(neighbour))
  }
}
