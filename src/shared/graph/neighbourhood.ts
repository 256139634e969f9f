import type { DependencyGraph, GraphEdge, GraphNode } from '../api/result'

/** Without a witness, a graph of up to this many vertices opens whole, and a larger one on as many near the sink. */
const OVERVIEW = 9
const OVERVIEW_BRANCHING = 3
/** A spine of up to this many vertices leaves room for two neighbours each. */
const SHORT_SPINE = 5
/** How many more neighbours one expansion shows. */
export const EXPANSION = 8
/** A witness with more vertices than this is drawn a stretch at a time. */
const STRETCH = 40
const STRETCH_OVERLAP = 2
/** A comparison opens on this many vertices at the ends of changed edges, or this many beside each step. */
const CHANGED_OVERVIEW = 12
const CHANGED_BESIDE_STEP = 4

export interface Neighbourhood {
  nodes: GraphNode[]
  edges: GraphEdge[]
  /** The witness's vertices in the order of their steps, between source and sink. Empty without a witness. */
  spine: string[]
  /** For each other vertex, the one whose neighbour it is shown as. */
  parents: Map<string, string>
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
    const { edges } = this.graph
    const hasWitness = this.byStep.length > 0
    const changed = edges.filter(({ change }) => change)
    const core = hasWitness ? this.spine(stretch) : this.overview(changed)
    const shown = new Set(core)
    const parents = new Map<string, string>()
    const reveal = (id: string, count: number) => {
      for (const neighbour of this.hiddenAround(id, shown).slice(0, Math.max(0, count))) {
        shown.add(neighbour)
        parents.set(neighbour, id)
      }
    }
    // Nearly everything depends on the source, so its neighbours say little.
    for (const id of hasWitness ? core : shown) {
      const changes = changed.filter(
        ({ from, to }) => (from === id && !shown.has(to)) || (to === id && !shown.has(from)),
      )
      if (hasWitness && changes.length > 0) {
        reveal(id, Math.min(changes.length, CHANGED_BESIDE_STEP))
        continue
      }
      if (this.isSource(id) && (hasWitness || core.length > 1)) continue
      if (hasWitness) reveal(id, core.length <= SHORT_SPINE ? 2 : 1)
      else reveal(id, Math.min(OVERVIEW_BRANCHING, OVERVIEW - shown.size))
    }
    // Where nothing leads to the sink, two lone boxes would say nothing.
    if (!hasWitness && parents.size === 0 && changed.length === 0) for (const id of core) reveal(id, OVERVIEW_BRANCHING)
    for (const id of expanded) if (shown.has(id)) reveal(id, EXPANSION)
    // Layering slows down with every edge, so there it leaves out those among the outermost vertices.
    const inner = hasWitness || shown.size <= OVERVIEW ? shown : new Set([...core, ...parents.values()])
    const isDrawn = ({ from, to }: GraphEdge) => shown.has(from) && shown.has(to) && (inner.has(from) || inner.has(to))
    return {
      nodes: [...shown].map((id) => this.nodes.get(id) as GraphNode),
      edges: edges.filter(isDrawn),
      spine: hasWitness ? core : [],
      parents,
      hidden: new Map([...shown].map((id) => [id, this.hiddenAround(id, shown).length])),
    }
  }

  private overview(changed: readonly GraphEdge[]): string[] {
    const { nodes } = this.graph
    if (nodes.length <= OVERVIEW) return nodes.map(({ id }) => id)
    const shown = new Set(this.spine(0))
    for (const { from, to } of changed) if (shown.size < CHANGED_OVERVIEW) shown.add(from).add(to)
    return [...shown]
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
