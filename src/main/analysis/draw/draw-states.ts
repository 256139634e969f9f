import type { DependencyGraph, GraphEdge, GraphNode } from '../../../shared/api/result'
import type { NamedFormula } from '../../../shared/model/model'
import type { Atoms } from '../core/atoms'
import type { StoredFact } from '../core/relations'
import type { WholeSearch } from '../proofs/whole-search'
import { NamedStates } from '../search/named-states'
import type { Edge, Node } from '../search/state-space'
import { endNodes, MOST_FURTHER_EDGES, MOST_FURTHER_VERTICES, SINK, SOURCE } from './ends'

/**
 * The dependency graph of a model with one entity, from the states that were searched: a vertex is a
 * step from one label to another, and it depends on each step that leads to the first of them.
 */
export function drawStates({ space, edges: all, outcome }: WholeSearch, leak: NamedFormula): DependencyGraph {
  const isWhole = outcome === 'exhausted'
  const end = isWhole ? undefined : outcome
  const { task } = space
  const { atoms } = task.store
  const named = new NamedStates(task)
  const factsOf = (node: Node): StoredFact[] => named.differing(node.changes)
  const witness: Edge[] = []
  for (let to = end; to?.parent && to.step; to = to.parent) witness.unshift({ from: to.parent, to, step: to.step })
  const shown = [...witness, ...nearest(all, witness, space.nodes[0] as Node)]

  const idOf = (edge: Edge): string => `v${edge.from.index}-${edge.to.index}`
  const [source, sink] = endNodes(leak)
  const vertices = shown.map((edge, at): GraphNode => {
    const { command, args } = edge.step
    const labels = Object.fromEntries(
      command.parameters.map(({ name }, place) => [name, atoms.name(args[place] as number)]),
    )
    const [before, after] = [factsOf(edge.from), factsOf(edge.to)]
    const detail = `${describeFields(before, after, atoms)} → ${describeFields(after, before, atoms)}`.trim()
    return {
      id: idOf(edge),
      kind: 'command',
      title: command.name,
      detail,
      labels,
      steps: at < witness.length ? [at] : [],
    }
  })
  const links: GraphEdge[] = []
  const link = (from: Edge | undefined, to: Edge | undefined, onWitness: boolean): void => {
    const state = (from?.to ?? to?.from ?? space.nodes[0]) as Node
    const label = describeFields(factsOf(state), from ? factsOf(from.from) : [], atoms)
    links.push({ from: from ? idOf(from) : SOURCE, to: to ? idOf(to) : SINK, label, onWitness })
  }
  if (end) for (let at = 0; at <= witness.length; at++) link(witness[at - 1], witness[at], true)
  const most = links.length + MOST_FURTHER_EDGES
  shown.forEach((to, at) => {
    const isFurther = at >= witness.length
    if (isFurther && to.from.depth === 0) link(undefined, to, false)
    if (isFurther && to.to === end) link(to, undefined, false)
    for (const from of shown) {
      if (from.to === to.from && links.length < most && (isFurther || from !== witness[at - 1])) link(from, to, false)
    }
  })
  return { nodes: [source, ...vertices, sink], edges: links, truncated: !isWhole || shown.length < all.length }
}

/** Other ways onto the witness, then the steps that leave it or the start, and so on outwards. */
function nearest(all: readonly Edge[], witness: readonly Edge[], start: Node): Edge[] {
  const near = new Set([start, ...witness.map(({ to }) => to)])
  const taken = new Set(witness.map(({ from, to }) => `${from.index} ${to.index}`))
  const found: Edge[] = []
  const take = (edge: Edge): void => {
    const key = `${edge.from.index} ${edge.to.index}`
    if (found.length >= MOST_FURTHER_VERTICES || taken.has(key)) return
    taken.add(key)
    found.push(edge)
  }
  for (const edge of all.filter(({ from, to }) => near.has(to) && from.depth < to.depth)) {
    take(edge)
    for (let to = edge.from; to.parent && to.step; to = to.parent) take({ from: to.parent, to, step: to.step })
  }
  for (const edge of all) if (near.has(edge.from)) take(edge)
  for (const edge of all) if (edge.to.parent === edge.from) take(edge)
  for (const edge of all) take(edge)
  return found
}

/** The values of the fields that are not the same in the other state. */
function describeFields(facts: readonly StoredFact[], other: readonly StoredFact[], atoms: Atoms): string {
  const position = ({ relation: { table } }: StoredFact): number => table.component.tables.indexOf(table)
  return facts
    .filter((fact) => !other.includes(fact))
    .sort((a, b) => position(a) - position(b))
    .map(({ row }) => atoms.name(row.at(-1) as number))
    .join(':')
}
