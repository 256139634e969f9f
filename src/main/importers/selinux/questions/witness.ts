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

/** Turns a witness for `searchProblem` into one for `posedProblem`, and gives each step its rules. */
export function readPath(machine: Machine, { witness = [], graph }: Analysis): Path {
  const [first] = witness
  const begin = first?.command === BEGIN ? first : undefined
  const processes = startProcesses(machine)
  const startKey = begin && rowKey(labelAfter(machine, begin))
  const process = processes.find(({ label }) => !begin || rowKey(label) === startKey) as Process
  const moves = witness.slice(begin ? 1 : 0)
  const labels = [process.label, ...moves.map((move) => labelAfter(machine, move))]
  const steps = moves.map((move, at) => ({
    ...move,
    args: { ...move.args, p: process.name },
    changes: move.changes.map((change) => ({ ...change, args: [process.name] })),
    ...machine.account(labels[at] as Label, move),
  }))
  return { process, labels, steps, graph: graph && begin ? withoutFirstStep(graph) : graph }
}

function withoutFirstStep(graph: DependencyGraph): DependencyGraph {
  const nodes = graph.nodes.map((node) => ({
    ...node,
    steps: node.steps.map((step) => step - 1).filter((step) => step >= 0),
  }))
  return { ...graph, nodes }
}
