import type { Analysis, DependencyGraph } from '../../../../shared/api/result'
import { rowKey } from '../../../../shared/model/facts'
import type { Label, Machine, SelinuxStep } from '../semantics/machine'
import { BEGIN, type Process, startProcesses } from '../semantics/models'

/** A witness in the policy's terms. */
export interface Path {
  readonly process: Process
  /** The process's label at the start and after each step. */
  readonly labels: readonly Label[]
  readonly steps: SelinuxStep[]
  readonly graph?: DependencyGraph
}

/** The process's label at the start and after each step of a witness for `loneProblem`. */
export function labelsAlong(machine: Machine, { witness = [] }: Analysis): Label[] {
  const labels = [(startProcesses(machine)[0] as Process).label]
  for (const step of witness) labels.push(machine.after(labels.at(-1) as Label, step))
  return witness[0]?.command === BEGIN ? labels.slice(1) : labels
}

/** Turns a witness for `loneProblem` into one for `posedProblem`, and gives each step its rules. */
export function readPath(machine: Machine, analysis: Analysis): Path {
  const { witness = [], graph } = analysis
  const begin = witness[0]?.command === BEGIN
  const labels = labelsAlong(machine, analysis)
  const startKey = rowKey(labels[0] as Label)
  const process = startProcesses(machine).find(({ label }) => rowKey(label) === startKey) as Process
  const moves = witness.slice(begin ? 1 : 0)
  const steps = moves.map((move, at) => ({
    ...move,
    args: { ...move.args, p: process.name },
    changes: move.changes.map((change) => ({ ...change, args: [process.name] })),
    ...machine.account(labels[at] as Label, move, moves.slice(at + 1)),
  }))
  return { process, labels, steps, graph: graph && begin ? withoutFirstStep(graph) : graph }
}

/** Picking a start context is no step of the policy, so what follows it hangs on the source. */
export function withoutBeginnings(graph: DependencyGraph): DependencyGraph {
  const beginnings = new Set(
    graph.nodes.filter(({ kind, title }) => kind === 'command' && title === BEGIN).map(({ id }) => id),
  )
  const source = graph.nodes.find(({ kind }) => kind === 'source')?.id as string
  const edges = graph.edges
    .filter(({ to }) => !beginnings.has(to))
    .map((edge) => (beginnings.has(edge.from) ? { ...edge, from: source } : edge))
  return { ...graph, nodes: graph.nodes.filter(({ id }) => !beginnings.has(id)), edges }
}

function withoutFirstStep(graph: DependencyGraph): DependencyGraph {
  const nodes = graph.nodes.map((node) => ({
    ...node,
    steps: node.steps.map((step) => step - 1).filter((step) => step >= 0),
  }))
  return { ...graph, nodes }
}
