import { lazy } from '../../collections'
import type { Context } from '../kernel/context-space'
import { keyOf } from '../kernel/context-space'
import { findHolding } from '../kernel/holding'
import { Kernel } from '../kernel/kernel'
import type { Precision, RangeSpace } from '../kernel/range-space'
import { alternativesOf, type Goal, isGoalContext } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { Booleans } from '../rules/booleans'
import { startsOf } from '../semantics/kernel-machine'
import { stagesOf } from '../semantics/stages'
import { Attacks } from './attacks'

/**
 * How planted files are told apart. `type`: planting one label of a type stands for planting all, which is good for
 * proofs. `first`: only the first label that can be planted is, which is good for witnesses. `label`: each on its own.
 */
export type Grain = 'type' | 'first' | 'label'

/** Something that the attacker has: code in a process, the content of a file, or a switch. */
export type Asset = ContextAsset | { readonly kind: 'booleans' | 'enforcement' }

export interface ContextAsset {
  readonly kind: 'process' | 'file'
  readonly context: Context
  /** Whether the attacker can set the booleans as well. */
  readonly isUnlocked: boolean
}

export const BOOLEANS: Asset = { kind: 'booleans' }
export const ENFORCEMENT: Asset = { kind: 'enforcement' }

/** One scenario under the `control` semantics, over one space of ranges. */
export class ControlSystem {
  readonly precision: Precision
  /** With the booleans of the question. */
  readonly locked: Attacks
  /** With any booleans. */
  readonly unlocked = lazy(() => {
    const { index, booleans } = this.scenario
    return new Attacks(
      new Kernel({ ...this.scenario, booleans: new Booleans(index.db, booleans.given, () => true) }, this.ranges),
    )
  })
  /** Whether `setbool` would add anything. */
  readonly canUnlock: boolean
  private readonly assets = new Map<number, ContextAsset>()

  constructor(
    readonly scenario: Scenario,
    private readonly ranges: RangeSpace,
    readonly grain: Grain,
  ) {
    this.precision = grain === 'label' ? ranges.precision : grain === 'type' ? 'over' : 'under'
    this.locked = new Attacks(new Kernel(scenario, ranges))
    const isFixed = ({ value }: { value: number }): boolean => !scenario.booleans.isFree(value)
    this.canUnlock = this.locked.has('setbool') && scenario.index.db.booleans.all.some(isFixed)
  }

  get kernel(): Kernel {
    return this.locked.kernel
  }

  attacks(isUnlocked: boolean): Attacks {
    return isUnlocked ? this.unlocked() : this.locked
  }

  /** The same object for the same asset. */
  asset(kind: ContextAsset['kind'], context: Context, isUnlocked = false): ContextAsset {
    const place = kind === 'file' && this.grain === 'type' ? context.type : keyOf(context, this.kernel.db)
    const key = place * 8 + (kind === 'file' ? 4 : 0) + (context.carries ? 2 : 0) + (isUnlocked ? 1 : 0)
    let asset = this.assets.get(key)
    if (!asset) {
      asset = { kind, context, isUnlocked }
      this.assets.set(key, asset)
    }
    return asset
  }

  /** The labels that a planted file stands for. */
  labelsOf({ context }: ContextAsset): Iterable<Context> {
    return this.grain === 'type' ? this.kernel.contexts.all(context.type) : [context]
  }

  /** With enforcement off, every process has every permission. */
  fulfils(asset: Asset, goal: Goal): boolean {
    if (asset.kind !== 'process')
      return (
        asset === ENFORCEMENT && goal.kind === 'holds' && alternativesOf(goal).some(({ targets }) => targets.size > 0)
      )
    if (goal.kind !== 'holds') return isGoalContext(goal, asset.context)
    return findHolding(this.attacks(asset.isUnlocked).kernel, asset.context, goal) !== undefined
  }
}

export interface ControlStages {
  /** To try in turn, the cheapest first, until a proof and a witness leave no gap between them. */
  readonly all: readonly (() => ControlSystem)[]
  /** Allows at least what the kernel does. */
  readonly coarse: () => ControlSystem
  /** Allows only real steps, and lists few of each kind. */
  readonly sparing: () => ControlSystem
  /** Accepts every step that any of them can take. */
  readonly widest: () => ControlSystem
}

export function controlStages(scenario: Scenario): ControlStages {
  const { spaces, widest } = stagesOf(scenario)
  const system = (space: () => RangeSpace, grain: Grain): (() => ControlSystem) =>
    lazy(() => new ControlSystem(scenario, space(), grain))
  const [first = widest, second = first, ...rest] = spaces
  const [coarse, sparing] = [system(first, 'type'), system(second, 'first')]
  const thorough = (rest.length > 0 ? rest : spaces).map((space) => system(space, 'label'))
  return { all: [coarse, sparing, ...thorough], coarse, sparing, widest: system(widest, 'label') }
}

export function startsIn({ kernel, scenario }: ControlSystem, origins = scenario.origins): Context[] {
  return origins.flatMap((origin) => startsOf(kernel, origin))
}
