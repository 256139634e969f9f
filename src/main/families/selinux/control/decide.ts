import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import type { Derivation, GrowthResult } from '../../../../shared/model/growth'
import type { Context } from '../kernel/context-space'
import { TOO_MANY_RANGES } from '../questions/decide'
import type { Goal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { stagesOf } from '../semantics/stages'
import { type ControlMove, Moves } from './moves'
import { type ControlStep, stepsOf, typesIn } from './steps'
import { type Asset, type ControlStages, ControlSystem, controlStages, startsIn } from './system'

export type ControlDerivation = Derivation<Asset, ControlMove>

/** Real steps that lead to a goal. */
export interface Attack {
  readonly system: ControlSystem
  readonly steps: readonly ControlStep[]
  /** The asset that fulfils the goal. */
  readonly end: Asset
  readonly exploits: number
  readonly victims: number
}

export type ControlDecision = { readonly milliseconds: number } & (
  | { readonly verdict: 'unsafe'; readonly attack: Attack; readonly isCheapest: boolean }
  | { readonly verdict: 'safe'; readonly system: ControlSystem; readonly assets: readonly Asset[] }
  | { readonly verdict: 'unknown'; readonly unknown: Unknown }
)

/** Proving a witness the cheapest can take the finest ranges, which only so few types make quick. */
export const SMALL_POLICY_TYPES = 100

/** What a witness takes, as one number by which witnesses are ordered. */
export function outlay({ dear, middling }: Pick<ControlDerivation, 'dear' | 'middling'>): number {
  return dear * 2 ** 16 + middling
}

export function attackOf(system: ControlSystem, derivation: ControlDerivation): Attack {
  return {
    system,
    steps: stepsOf(derivation),
    end: derivation.fact,
    exploits: derivation.dear,
    victims: derivation.middling,
  }
}

/**
 * "Safe" is only taken from a system that allows at least what the kernel does, and a witness only from one that
 * allows at most that. `stages` may be shared by questions that differ only in their `origins`.
 */
export function decideControl(
  scenario: Scenario,
  goal: Goal,
  engine: Engine,
  stages: ControlStages = controlStages(scenario),
): ControlDecision {
  const isThorough = engine.options.shortest || scenario.index.db.typeCount <= SMALL_POLICY_TYPES
  let best: [ControlSystem, ControlDerivation] | undefined
  let floor = 0
  let milliseconds = 0
  let unknown = TOO_MANY_RANGES
  const search = (system: ControlSystem): GrowthResult<Asset, ControlMove, true> => {
    const result = derive(
      system,
      startsIn(
        system,
        scenario.origins.filter(({ type }) => system.scenario.present.has(type)),
      ),
      goal,
      engine,
    )
    milliseconds = result.milliseconds
    return result
  }
  const offer = (system: ControlSystem, found: ControlDerivation | undefined): void => {
    if (found && (!best || outlay(found) < outlay(best[1]))) best = [system, found]
  }
  const isSettled = (): boolean => !!best && outlay(best[1]) <= floor

  for (const stage of stages.all) {
    const system = stage()
    const result = search(system)
    const found = result.found.get(true)
    if (system.precision !== 'over') offer(system, found)
    if (result.unknown) {
      unknown = result.unknown
      break
    }
    if (system.precision !== 'under') {
      if (!found && best) throw new Error('A SELinux witness contradicts a proof of safety')
      if (!found) return { verdict: 'safe', system, assets: result.facts, milliseconds }
      if (result.isCheapest) floor = Math.max(floor, outlay(found))
    }
    if (found && system.precision === 'over') {
      const narrow = narrowed(scenario, system, found)
      offer(narrow, search(narrow).found.get(true))
    }
    if (isSettled() || (best && !isThorough && system.precision === 'under')) break
  }
  if (!best) return { verdict: 'unknown', unknown, milliseconds }
  return { verdict: 'unsafe', attack: attackOf(...best), isCheapest: isSettled(), milliseconds }
}

function derive(
  system: ControlSystem,
  starts: readonly Context[],
  goal: Goal,
  engine: Engine,
): GrowthResult<Asset, ControlMove, true> {
  const moves = new Moves(
    system,
    goal.kind === 'becomes' ? goal.types.values() : goal.kind === 'holds' ? [] : undefined,
  )
  return engine.deriveGrowth<Asset, ControlMove, true>({
    starts: starts.map((start) => system.asset('process', start)),
    moves: (asset, price, isWanted) => moves.from(asset, price, isWanted),
    aimOf: (asset) => system.fulfils(asset, goal) || undefined,
    aims: 1,
    mostDear: system.scenario.mostExploits,
  })
}

/** Most ways that ignore ranges and labels work with real ones too, and a search among their own types alone is tiny. */
function narrowed(scenario: Scenario, coarse: ControlSystem, found: ControlDerivation): ControlSystem {
  const steps = stepsOf(found)
  const relabelled = steps.flatMap(({ command, from, file, code }) => {
    const planted = command === 'plant' && from && file && coarse.locked.plant(from, file, code)
    return planted && planted.way === 'relabel' ? planted.source.type : []
  })
  const end = 'context' in found.fact ? [found.fact.context.type] : []
  const present = scenario.index.setOf([...steps.flatMap(typesIn), ...relabelled, ...end])
  const fileTypes = scenario.index.setOf(present.shared(scenario.fileTypes))
  return new ControlSystem({ ...scenario, present, fileTypes }, stagesOf(scenario).plainest(), 'label')
}
