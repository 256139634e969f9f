import type { CDG } from '../graph/cdg'

export const GROWTH = 4

/** Each method's allowance in the first round. It grows by `GROWTH` with every round, so no method starves another. */
export const WORK = {
  smallGraph: 3000,
  graph: 40_000,
  connecting: 100_000,
  projection: 200_000,
  paths: 300_000,
  forwards: 600_000,
  liftedPaths: 500_000,
  briefSaturation: 30_000,
  refinement: 1_200_000,
  saturation: 1_000_000,
  induction: 300_000,
  guessing: 450_000,
  sharperSaturation: 500_000,
  search: 600_000,
  solving: 500_000,
}
/** Connecting and projection go through generated policies rule by rule, so they get this much more for each command. */
const WORK_PER_COMMAND = 100

export const scaled = (work: number, graph: CDG): number => work + WORK_PER_COMMAND * graph.commandCount
