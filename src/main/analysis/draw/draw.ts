// draw/ turns a graph or a searched state space into the plain data that screens and reports show. No verdict depends on it.

import type { DependencyGraph, GraphEdge, GraphNode } from '../../../shared/api/result'
import type { NamedFormula } from '../../../shared/model/model'
import { isVariable } from '../compile/conditions'
import { ANY, type Atoms } from '../core/atoms'
import type { CDG } from '../graph/cdg'
import type { Need, Vertex } from '../graph/vertices'
import type { Step } from '../solve/world'
import { describePattern } from '../task/describe'
import { captionOf } from './caption'
import { endNodes, MOST_FURTHER_EDGES, MOST_FURTHER_VERTICES, SINK, SOURCE } from './ends'
import { type Link, traceWitness } from './trace'

const TRACING_WORK = 5_000_000
const GROWING_WORK = 60_000

const idOf = (vertex: Vertex | undefined): string =>
  !vertex ? SOURCE : vertex.operator.command ? `v${vertex.id}` : SINK

/** The graph as plain data, or the part of it that is nearest to the witness, or else to the sink. */
export function drawGraph(graph: CDG, leak: NamedFormula, steps: readonly Step[], mayGrow: boolean): DependencyGraph {
  const { budget, store } = graph.task
  const trace = budget.within(TRACING_WORK, () => traceWitness(graph, steps)) ?? { vertices: [], links: [] }
  if (mayGrow) budget.within(GROWING_WORK, () => graph.CDGAssembly(() => graph.vertices.length > MOST_FURTHER_VERTICES))
  const traced = trace.vertices.filter((vertex) => vertex !== undefined)
  const shown = neighbourhood(
    new Set([...traced, ...(graph.sink.supporters as Vertex[]).slice(0, MOST_FURTHER_VERTICES)]),
  )

  const stepsOf = new Map<Vertex | undefined, number[]>()
  for (const [at, vertex] of trace.vertices.entries()) if (!stepsOf.get(vertex)?.push(at)) stepsOf.set(vertex, [at])
  const commands = [...shown].filter(({ operator }) => operator.command)
  const [source, sink] = endNodes(leak)
  const nodes = [source, ...commands.map((vertex) => nodeOf(vertex, stepsOf.get(vertex) ?? [], store.atoms)), sink]
  const edges = new Map<string, GraphEdge>()
  const add = ({ from, to, need }: Link, onWitness: boolean): void => {
    const key = `${idOf(from)} ${idOf(to)}`
    if (!edges.has(key))
      edges.set(key, {
        from: idOf(from),
        to: idOf(to),
        label: need ? describePattern(need, graph.task) : '',
        onWitness,
      })
  }
  for (const link of trace.links) add(link, true)
  const most = edges.size + MOST_FURTHER_EDGES
  for (const link of linksAmong(shown)) {
    if (edges.size >= most) break
    add(link, false)
  }
  return {
    nodes,
    edges: [...edges.values()],
    truncated: !graph.isComplete || shown.size < graph.vertices.length || edges.size >= most,
  }
}

const readBy = ({ needs, influences }: Vertex): Need[] => [...needs, ...influences]

/** Adds predecessors ring by ring, taking turns, so that one vertex with many does not crowd out the rest. */
function neighbourhood(shown: Set<Vertex>): Set<Vertex> {
  const most = shown.size + MOST_FURTHER_VERTICES
  for (let ring = [...shown]; ring.length > 0 && shown.size < most; ) {
    const lists = [...new Set(ring.flatMap(readBy))].map(({ supporters = [] }) => supporters)
    ring = []
    for (let rank = 0; shown.size < most && lists.some(({ length }) => length > rank); rank++) {
      for (const vertex of lists.flatMap((list) => list[rank] ?? [])) {
        if (shown.size < most && !shown.has(vertex)) ring.push(vertex)
        if (shown.size < most) shown.add(vertex)
      }
    }
  }
  return shown
}

function* linksAmong(shown: ReadonlySet<Vertex>): Generator<Link> {
  for (const to of shown) {
    const telling = to.needs.filter(({ relation, positive }) => positive && relation.table.component.shape !== 'set')
    // That some entity exists, or that a fact is absent somewhere, would tie every vertex to the source.
    const fromSource = telling.filter(({ atSource, row }) => atSource && row.some((atom) => atom !== ANY))
    if (fromSource.length > 0 || to.needs.every(({ atSource }) => atSource))
      yield { to, need: fromSource[0] ?? telling[0] }
    for (const need of readBy(to)) {
      for (const from of need.supporters ?? []) if (from !== to && shown.has(from)) yield { from, to, need }
    }
  }
}

function nodeOf(vertex: Vertex, steps: number[], atoms: Atoms): GraphNode {
  const { command, args } = vertex.operator
  const bound = args.flatMap((arg, at) => (isVariable(arg) ? [] : [[command?.parameters[at]?.name, atoms.name(arg)]]))
  const detail = captionOf(vertex.operator, atoms)
  return {
    id: idOf(vertex),
    kind: 'command',
    title: command?.name ?? '',
    detail,
    labels: Object.fromEntries(bound),
    steps,
  }
}
