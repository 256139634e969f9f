// The cheapest witness of a model whose commands say what they take: the fewest exploits, then the fewest victims.

import type { Analysis, DependencyGraph, WitnessStep } from '../../../shared/api/result'
import { byEffort, type Effort } from '../../../shared/api/who'
import type { Engine } from '../../../shared/model/engine'
import type { Input, Model } from '../../../shared/model/model'
import { replay } from '../../../shared/model/replay'
import type { Problem } from '../policy'
import { type Cost, withCostLimit } from './cost-limits'

const DERIVATION_METHOD = 'saturation'

/** Its `shortest` is among the witnesses that cost the same. */
export interface CheapestAnalysis extends Analysis {
  /** Whether it is proved that no witness is cheaper. */
  isCheapest?: boolean
}

export function effortOf(steps: readonly Pick<WitnessStep, 'takes'>[]): Required<Effort> {
  return { steps: steps.length, exploits: countOf(steps, 'exploit'), victims: countOf(steps, 'victim') }
}

function countOf(steps: readonly Pick<WitnessStep, 'takes'>[], what: Cost): number {
  return steps.filter(({ takes }) => takes === what).length
}

export function analyseCheapest(problem: Problem, engine: Engine): CheapestAnalysis {
  const { model, leak } = problem
  // fDepSearch proves nothing, so it cannot tell when to stop looking.
  if (engine.options.strategy === 'depsearch') return engine.analyse(model, leak)
  const first = engine.analyse(model, leak, { shortest: false })
  if (!first.witness) return first
  const known = effortOf(first.witness)
  if (known.exploits + known.victims === 0) return tighten(problem, first, engine)

  const { shortest } = engine.options
  const { found, milliseconds } = engine.derive(problem, { shortest })
  const derived = found.get('')
  if (!derived || byEffort(derived, known) > 0) return tighten(problem, first, engine)
  const { steps: inputs, leaked } = derived.trace()
  const stats = { ...first.stats, milliseconds, method: DERIVATION_METHOD }
  const best = withWitness(problem, first, { inputs, leaked, stats, ...(derived.isShortest && { shortest: true }) })
  const isDone = derived.isCheapest && (derived.isShortest || !shortest)
  return isDone ? { ...best, isCheapest: true } : tighten(problem, best, engine)
}

/** Asks again under a limit below the best cost so far, until that is safe: for exploits, and then for victims. */
function tighten(problem: Problem, found: Analysis, engine: Engine): CheapestAnalysis {
  let best = found
  const improveIn = (limited: Model, shortest: boolean): Analysis['verdict'] => {
    const next = engine.analyse(limited, problem.leak, { shortest, graph: false })
    if (next.witness) best = withWitness(problem, best, { ...next, inputs: next.witness })
    return next.verdict
  }
  let limited = problem.model
  for (const what of ['exploit', 'victim'] as const) {
    const count = (): number => countOf(best.witness ?? [], what)
    while (count() > 0) {
      const verdict = improveIn(withCostLimit(limited, what, count() - 1), false)
      if (verdict === 'unknown') return best
      if (verdict === 'safe') break
    }
    limited = withCostLimit(limited, what, count())
  }
  if (engine.options.shortest && !best.shortest) improveIn(limited, true)
  return { ...best, isCheapest: true }
}

interface Better extends Pick<Analysis, 'leaked' | 'shortest' | 'stats'> {
  readonly inputs: readonly Input[]
}

/** The analysis with another witness, which is replayed on the model as it was asked about. */
function withWitness({ model, leak }: Problem, analysis: Analysis, better: Better): Analysis {
  const outcome = replay(model, leak, better.inputs, better.leaked)
  if (!outcome.valid) throw new Error(`A cheaper witness does not replay: ${outcome.reason}`)
  const { shortest: _, graph, ...rest } = analysis
  return {
    ...rest,
    witness: outcome.steps,
    leaked: outcome.leaked,
    stats: better.stats,
    ...(better.shortest && { shortest: true }),
    ...(graph && { graph: marking(graph, outcome.steps) }),
  }
}

/** The same graph with another witness marked in it. */
function marking(graph: DependencyGraph, witness: readonly Input[]): DependencyGraph {
  const nodes = graph.nodes.map((node) => {
    const runs = ({ command, args }: Input): boolean =>
      command === node.title && Object.entries(node.labels).every(([name, value]) => (args[name] ?? value) === value)
    return node.kind === 'command' ? { ...node, steps: witness.flatMap((step, at) => (runs(step) ? at : [])) } : node
  })
  const times = new Map(
    nodes.map(({ id, kind, steps }) => [id, { source: [-1], sink: [witness.length], command: steps }[kind]]),
  )
  const edges = graph.edges.map((edge) => ({
    ...edge,
    onWitness: !!times.get(edge.from)?.some((before) => times.get(edge.to)?.some((after) => before < after)),
  }))
  return { ...graph, nodes, edges }
}
