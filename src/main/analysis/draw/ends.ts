import type { GraphNode } from '../../../shared/api/result'
import { printFormula } from '../../../shared/language/print-formula'
import type { NamedFormula } from '../../../shared/model/model'
import { peel } from '../../../shared/model/walk'

/** How much of a graph to show beyond the witness. */
export const MOST_FURTHER_VERTICES = 250
export const MOST_FURTHER_EDGES = 1500

export const SOURCE = 'source'
export const SINK = 'sink'

/** The source and the sink. */
export function endNodes({ name, formula }: NamedFormula): [GraphNode, GraphNode] {
  return [
    { id: SOURCE, kind: 'source', title: 'start', detail: '', labels: {}, steps: [] },
    { id: SINK, kind: 'sink', title: name, detail: printFormula(peel('exists', formula).body), labels: {}, steps: [] },
  ]
}
