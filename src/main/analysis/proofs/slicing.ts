// proofs/ holds the methods that can say "safe", one to a file or folder. Slicing is the simplest.

import type { Proof } from '../../../shared/api/result'
import type { CDG } from '../graph/cdg'
import { isReachable, measure } from '../graph/measure'
import { explainUnreachableSink } from './explain'

/** Safe where no path of the graph joins the source to the sink. It holds for a partial graph too. */
export function proveBySlicing(graph: CDG): Proof | undefined {
  measure(graph, 'met')
  return isReachable(graph.sink) ? undefined : explainUnreachableSink(graph)
}
