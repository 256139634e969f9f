import type { Analysis, Unknown } from '../../../../shared/api/result'
import type { AnalysisSettings, Engine } from '../../../../shared/model/engine'
import type { Machine } from '../semantics/machine'
import { BEGIN, searchProblem } from '../semantics/models'
import { machinesFor } from '../semantics/stages'
import type { Goal } from './goal'
import type { Scenario } from './scenario'
import { type Path, readPath } from './witness'

export interface Decision {
  /** The machine that the verdict comes from. */
  readonly machine: Machine
  readonly analysis: Analysis
  /** Present when unsafe. */
  readonly path?: Path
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
  let best: Required<Decision> | undefined
  let leastSteps = 0
  let milliseconds = 0
  const finish = (decision: Decision, changes: Partial<Analysis> = {}): Decision => {
    const stats = { ...decision.analysis.stats, milliseconds }
    return { ...decision, analysis: { ...decision.analysis, stats, ...changes } }
  }

  for (const machine of machinesFor(scenario)) {
    const { model, leak } = searchProblem(machine, goal)
    const analysis = engine.analyse(model, leak, settings)
    milliseconds = analysis.stats.milliseconds
    last = { machine, analysis }
    if (analysis.verdict === 'unknown') break
    if (analysis.verdict === 'safe') {
      if (machine.precision === 'under') continue
      if (best) throw new Error('A SELinux witness contradicts a proof of safety')
      return finish(last)
    }
    const steps = analysis.witness?.filter(({ command }) => command !== BEGIN).length ?? 0
    if (machine.precision !== 'under' && analysis.shortest) leastSteps = Math.max(leastSteps, steps)
    if (machine.precision !== 'over' && (!best || steps < best.path.steps.length)) {
      best = { ...last, path: readPath(machine, analysis) }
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
