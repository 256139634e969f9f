import type { Analysis, Unknown } from '../../../../shared/api/result'
import type { AnalysisSettings, Engine, ListedState } from '../../../../shared/model/engine'
import { replay } from '../../../../shared/model/replay'
import type { Label, Machine } from '../semantics/machine'
import { BEGIN, labelReader, lean, loneProblem, NOT_STARTED } from '../semantics/models'
import { machinesFor, plainKernelMachine } from '../semantics/stages'
import type { Goal } from './goal'
import type { Scenario } from './scenario'
import { labelsAlong, type Path, readPath } from './witness'

export interface Decision {
  /** The machine that the verdict comes from. */
  readonly machine: Machine
  readonly analysis: Analysis
  /** Present when unsafe. */
  readonly path?: Path
  /** When safe: the labels that can be reached, nearest first, if the proof listed them. */
  readonly reached?: readonly Label[]
}

export const TOO_MANY_RANGES: Unknown = {
  reason: 'inconclusive',
  covered: [
    'No path exists with the MLS ranges that were tried.',
    'A path may exist with other ranges: the policy has too many to tell them all apart.',
  ],
  advice: 'Start from one whole context rather than a type, or exclude the domains that may choose their own range.',
}

/**
 * "Safe" is only taken from a machine that allows at least what the kernel does, and a witness only from one
 * that allows at most that. A witness is called shortest once one of the first kind has none shorter.
 */
export function decide(scenario: Scenario, goal: Goal, engine: Engine, settings?: AnalysisSettings): Decision {
  let last: Decision | undefined
  let best: (Decision & { path: Path }) | undefined
  let leastSteps = 0
  let milliseconds = 0
  const finish = (decision: Decision, changes: Partial<Analysis> = {}): Decision => {
    const stats = { ...decision.analysis.stats, milliseconds }
    return { ...decision, analysis: { ...decision.analysis, stats, ...changes } }
  }

  for (const machine of machinesFor(scenario)) {
    last = analyse(machine, goal, engine, settings)
    const { analysis } = last
    milliseconds = analysis.stats.milliseconds
    if (analysis.unknown?.reason === 'inconclusive' && machine.precision === 'under') continue
    if (analysis.verdict === 'unknown') break
    if (analysis.verdict === 'safe') {
      if (machine.precision === 'under') continue
      if (best) throw new Error('A SELinux witness contradicts a proof of safety')
      return finish(last)
    }
    if (machine.precision !== 'under' && analysis.shortest) leastSteps = Math.max(leastSteps, stepCount(analysis))
    const real = machine.precision === 'over' ? withRealRanges(last, goal, engine, settings) : last
    milliseconds = real?.analysis.stats.milliseconds ?? milliseconds
    if (real && (!best || stepCount(real.analysis) < best.path.steps.length)) {
      best = { ...real, path: readPath(real.machine, real.analysis) }
    }
    if (best && best.path.steps.length <= leastSteps) return finish(best, { shortest: true })
    if (best && !analysis.shortest) break
  }

  if (best) return finish(best, { shortest: undefined })
  const { machine, analysis } = last as Decision
  const { stats, unknown = TOO_MANY_RANGES } = analysis
  return finish({
    machine,
    analysis: analysis.verdict === 'unknown' ? analysis : { verdict: 'unknown', unknown, stats },
  })
}

function analyse(machine: Machine, goal: Goal, engine: Engine, settings?: AnalysisSettings): Decision {
  const { model, leak } = loneProblem(machine, goal)
  let reached: Label[] | undefined
  const onAllStates = (states: readonly ListedState[]): void => {
    reached = states.map(labelReader(model)).filter((label) => machine.typeOf(label) !== NOT_STARTED)
  }
  const analysis = engine.analyse(lean(machine, model), leak, { ...settings, onAllStates })
  const replayed = analysis.witness && replay(model, leak, analysis.witness)
  if (replayed && !replayed.valid) throw new Error(`A SELinux witness fails the kernel's checks: ${replayed.reason}`)
  return { machine, analysis, reached }
}

function stepCount({ witness = [] }: Analysis): number {
  return witness.filter(({ command }) => command !== BEGIN).length
}

/** Most paths that ignore ranges work with real ones too, and a search among their own types alone is tiny. */
function withRealRanges(
  { machine, analysis }: Decision,
  goal: Goal,
  engine: Engine,
  settings?: AnalysisSettings,
): Decision | undefined {
  const { scenario } = machine
  const { db } = scenario.index
  const types = labelsAlong(machine, analysis).map(
    (label) => db.types.byName.get(machine.typeOf(label))?.value as number,
  )
  const narrowed = plainKernelMachine({ ...scenario, present: scenario.index.setOf(types) })
  const found = analyse(narrowed, goal, engine, { ...settings, graph: false }).analysis
  if (found.verdict !== 'unsafe' || found.witness?.length !== analysis.witness?.length) return undefined
  const stats = { ...analysis.stats, milliseconds: found.stats.milliseconds }
  return { machine: narrowed, analysis: { ...analysis, witness: found.witness, stats } }
}
