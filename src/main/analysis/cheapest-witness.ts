// The cheapest witness of a model whose commands say what they take: the fewest exploits, then the fewest victims.

import type { Analysis, DependencyGraph } from '../../shared/api/result'
import { byEffort } from '../../shared/api/who'
import { loadModel } from '../../shared/language/compile'
import { type Cost, counting, countOf, effortOf, withoutCost } from '../../shared/model/costs'
import type { DerivationProblem as Problem } from '../../shared/model/derivation'
import type { CheapestAnalysis, Engine } from '../../shared/model/engine'
import { findTable } from '../../shared/model/lookup'
import type { Input, Model } from '../../shared/model/model'
import { replay } from '../../shared/model/replay'

const DERIVATION_METHOD = 'saturation'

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

/** Commands keep their names and parameters, so a run of this model is one of the original too. */
function withCostLimit(model: Model, what: Cost, most: number): Model {
  if (most === 0) return withoutCost(model, what)
  const level = (count: number): string => `"${count} ${what}s left"`
  const [levels, fewer, left] = [`${what} counts`, `one ${what} fewer`, `${what}s left`]
  const counts = Array.from({ length: most }, (_, count) => count)
  const steps = counts.map((count) => `"${fewer}"(${level(count + 1)}) = ${level(count)}`)
  const text = `
    static set "${levels}" = { ${[...counts, most].map(level).join(', ')} }
    static map "${fewer}"("${levels}") -> "${levels}"
    dynamic map "${left}"() -> "${levels}"
    state { "${left}"() = ${level(most)}  ${steps.join('  ')} }`
  const counter = loadModel([{ name: 'counter.acm', text }])
  return {
    ...counting(model, what, findTable(counter, left), findTable(counter, fewer)),
    components: [...model.components, ...counter.components],
    start: new Map([...model.start, ...counter.start]),
  }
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
