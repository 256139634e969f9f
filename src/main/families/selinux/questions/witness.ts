import type { Analysis, DependencyGraph, WitnessStep } from '../../../../shared/api/result'
import { rowKey } from '../../../../shared/model/facts'
import type { Input } from '../../../../shared/model/model'
import type { Label, Machine } from '../semantics/machine'
import { BEGIN, labelTables, type Process, startProcesses } from '../semantics/models'

/** A witness in the policy's terms. */
export interface Path {
  readonly process: Process
  /** The process's label at the start and after each step. */
  readonly labels: readonly Label[]
  readonly steps: WitnessStep[]
  readonly graph?: DependencyGraph
}

export function labelAfter(machine: Machine, { args }: Input): Label {
  return labelTables(machine.template).map(({ field = '' }) => args[field] as string)
}

/** The process's label at the start and after each step of a witness for `loneProblem`. */
export function labelsAlong(machine: Machine, { witness = [] }: Analysis): Label[] {
  const labels = witness.map((step) => labelAfter(machine, step))
  return witness[0]?.command === BEGIN ? labels : [(startProcesses(machine)[0] as Process).label, ...labels]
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
    ...machine.account(labels[at] as Label, move),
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
