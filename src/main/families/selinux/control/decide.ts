import type { Unknown } from '../../../../shared/api/result'
import { byEffort } from '../../../../shared/api/who'
import type { Derivation, Derivations, DerivationTrace } from '../../../../shared/model/derivation'
import type { Engine } from '../../../../shared/model/engine'
import type { Fact } from '../../../../shared/model/model'
import { TOO_MANY_RANGES } from '../questions/decide'
import type { Goal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { stagesOf } from '../semantics/stages'
import { controlling, derivationProblem, type Variation } from './model'
import { type ControlStep, readDerived, typesIn } from './steps'
import { ControlSystem, controlStages, startsIn } from './system'

/** Real steps that lead to a goal. */
export interface Attack {
  readonly system: ControlSystem
  readonly steps: readonly ControlStep[]
  /** The context that meets the goal as `c`, and the switch that it needs as `s`. */
  readonly leaked: Readonly<Record<string, string>>
  readonly exploits: number
  readonly victims: number
  /** Where the steps were derived. */
  readonly trace?: DerivationTrace
}

export type ControlDecision = { readonly milliseconds: number } & (
  | { readonly verdict: 'unsafe'; readonly attack: Attack; readonly isCheapest: boolean }
  | { readonly verdict: 'safe'; readonly system: ControlSystem; facts(): Fact[] }
  | { readonly verdict: 'unknown'; readonly unknown: Unknown }
)

export function attackOf(system: ControlSystem, derivation: Derivation): Attack {
  const { exploits, victims } = derivation
  const trace = derivation.trace()
  return { system, steps: readDerived(system, trace.steps), leaked: trace.leaked, exploits, victims, trace }
}

/**
 * "Safe" is only taken from a system that allows at least what the kernel does, and a witness only from one that
 * allows at most that. The first kind also gives a lower bound on the cost, and the search ends at a witness that meets it.
 */
export function decideControl(scenario: Scenario, goal: Goal, engine: Engine, variation?: Variation): ControlDecision {
  const { shortest } = engine.options
  let best: [ControlSystem, Derivation] | undefined
  let bound: Derivation | undefined
  let milliseconds = 0
  let unknown = TOO_MANY_RANGES
  const search = (system: ControlSystem): Derivations => {
    const problem = derivationProblem(system, 'reached', new Map([[goal.name, [goal]]]), variation)
    const given = controlling(problem.model, system, startsIn(system))
    const result = engine.derive(problem, { given, goals: [''], shortest })
    const found = result.found.get('')
    if (found && system.precision !== 'over' && (!best || byEffort(found, best[1]) < 0)) best = [system, found]
    milliseconds = result.milliseconds
    return result
  }

  for (const stage of controlStages(scenario).all) {
    const system = stage()
    // With a witness in hand, the finer systems can only lower its cost.
    const result = best && system.isFine && !shortest ? engine.briefly(() => search(system)) : search(system)
    if (!result) break
    const found = result.found.get('')
    if (!found && result.unknown) {
      unknown = result.unknown
      if (result.undecided.length === 0) break
    } else if (system.precision !== 'under') {
      if (!found && best) throw new Error('A SELinux witness contradicts a proof of safety')
      if (!found) return { verdict: 'safe', system, facts: () => result.facts(), milliseconds }
      if (!bound?.isCheapest || (found.isCheapest && byEffort(found, bound) > 0)) bound = found
    }
    if (found && system.precision === 'over' && !scenario.steps) search(narrowed(attackOf(system, found)))
    if (best && bound && byEffort(best[1], bound) <= 0) break
  }
  if (!best) return { verdict: 'unknown', unknown, milliseconds }
  const attack = attackOf(...best)
  const isCheapest = !!bound?.isCheapest && attack.exploits === bound.exploits && attack.victims === bound.victims
  return { verdict: 'unsafe', attack, isCheapest, milliseconds }
}

/** Most routes that ignore ranges and labels work with real ones too, and a search among their own types alone is tiny. */
function narrowed({ system, steps, leaked }: Attack): ControlSystem {
  const { scenario, locked, names } = system
  const relabelled = steps.flatMap(({ from, plants, code }) => {
    const planted = from && plants && system.withLabel(plants, (label) => locked.plant(from, label, code))
    return planted?.way === 'relabel' ? planted.source.type : []
  })
  const present = scenario.index.setOf([...steps.flatMap(typesIn), ...relabelled, names.read(leaked.c)?.type ?? 0])
  const fileTypes = scenario.index.setOf(present.shared(scenario.fileTypes))
  return new ControlSystem({ ...scenario, present, fileTypes }, stagesOf(scenario).plainest(), 'exact')
}
