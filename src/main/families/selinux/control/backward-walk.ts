import type { Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import type { Derivation, Move, Price } from '../../../../shared/model/growth'
import { lazy, memoize } from '../../collections'
import { OBJECT_ROLE } from '../binary/policy-db'
import type { Context } from '../kernel/context-space'
import { isSame } from '../kernel/context-space'
import { mayHold } from '../kernel/holding'
import type { Goal } from '../questions/goal'
import type { Attack } from './decide'
import { type Candidates, Predecessors } from './predecessors'
import { type ControlStep, takes } from './steps'
import { type Asset, BOOLEANS, type ControlSystem, ENFORCEMENT } from './system'

/** Real steps from a context of some type to a goal. */
export type SourceWay = Pick<Attack, 'steps' | 'exploits' | 'victims'>

export interface WalkLimits {
  /** No way goes through these. */
  isLeftOut?(asset: Asset): boolean
  /** No way waits for a victim. */
  readonly isAlone?: boolean
}

/** Undoes some steps, which are in their own order. */
interface Undoing extends Move<Asset> {
  readonly steps: readonly ControlStep[]
}

/** A step that is taken twice is taken once. */
export function wayOf(all: readonly ControlStep[]): SourceWay {
  const steps = all.filter(
    (step, at) =>
      !step.to ||
      !all.slice(0, at).some(({ to }) => to && step.to && to.carries === step.to.carries && isSame(to, step.to)),
  )
  const count = (what: string): number => steps.filter((step) => takes(step) === what).length
  return { steps, exploits: count('exploit'), victims: count('victim') }
}

/** The search itself, under one kernel's booleans. Its facts are the assets from which the goal can be reached. */
export class BackwardWalk {
  unknown?: Unknown
  private readonly predecessors = lazy(() => new Predecessors(this.system.attacks(this.isUnlocked)))
  private readonly switchings = lazy(() => {
    const backwards = this.predecessors()
    return [...backwards.powers('setenforce'), ...backwards.powers('load_policy'), ...backwards.modules()]
  })
  /** They are the same whatever the goal. */
  private readonly awaits = memoize((code: 'direct' | 'flaw') =>
    memoize((to: Context) => this.predecessors().awaits(to, code)),
  )

  constructor(
    private readonly system: ControlSystem,
    private readonly isUnlocked: boolean,
    private readonly engine: () => Engine,
  ) {}

  /** The processes that fulfil the goal as they are. */
  ends(goal: Goal): Context[] {
    const { system, isUnlocked } = this
    const { kernel } = system.attacks(isUnlocked)
    const contexts =
      goal.kind === 'becomes'
        ? goal.types.values().flatMap((type) => kernel.possibleProcesses(type))
        : [
            ...this.predecessors().processes((type) => goal.kind !== 'holds' || mayHold(kernel, type, goal)),
            ...(goal.kind === 'holds' ? [] : kernel.oneOfEachRole()),
          ]
    return contexts.filter((context) => system.fulfils(system.asset('process', context, isUnlocked), goal))
  }

  towards(goal: Goal, limits?: WalkLimits): Map<Asset, SourceWay> {
    const starts = this.ends(goal).map((context) => this.system.asset('process', context))
    return this.from(this.system.fulfils(ENFORCEMENT, goal) ? [...starts, ENFORCEMENT] : starts, limits)
  }

  from(all: readonly Asset[], { isLeftOut = () => false, isAlone }: WalkLimits = {}): Map<Asset, SourceWay> {
    const ends = all.filter((asset) => !isLeftOut(asset))
    const { contexts } = this.system.kernel
    const isStart = (asset: Asset): boolean =>
      asset.kind === 'process' &&
      !asset.context.carries &&
      asset.context.role !== OBJECT_ROLE &&
      contexts.isValid(asset.context)
    const { running } = this.system.attacks(this.isUnlocked).kernel
    const assetOf = (context: Context): Asset => this.system.asset('process', context)
    const remaining: (readonly Context[] | undefined)[] = []
    // No move here needs two facts, so there is one sweep in order of cost, and what is unwanted once stays so.
    const stillWanted =
      (isWanted: (asset: Asset) => boolean): Candidates =>
      (type) => {
        const before = remaining[type] ?? running(type).filter((from) => !isLeftOut(assetOf(from)))
        const now = before.length === 0 ? before : before.filter((from) => isWanted(assetOf(from)))
        remaining[type] = now
        return now
      }
    const { found, unknown } = this.engine().deriveGrowth<Asset, Undoing, Asset>({
      starts: ends,
      moves: (asset, price, isWanted) =>
        isAlone && price === 'middling'
          ? []
          : this.undo(asset, price, stillWanted(isWanted), asset === ends[0]).filter(
              ({ gives }) => !isLeftOut(gives) && !(isAlone && gives.kind === 'file'),
            ),
      aimOf: (asset) => (isStart(asset) ? asset : undefined),
      aims: Number.POSITIVE_INFINITY,
    })
    this.unknown ??= unknown
    return new Map([...found].map(([asset, derivation]) => [asset, wayOf(forwards(derivation))]))
  }

  private undo(asset: Asset, price: Price, candidates: Candidates, isFirstEnd: boolean): Undoing[] {
    const { system } = this
    const backwards = this.predecessors()
    const undoing = (step: ControlStep): Undoing => {
      const { command, from, file, code, source = file } = step
      const gives =
        command === 'await' ? system.asset('file', file as Context) : system.asset('process', from as Context)
      const planting: ControlStep[] =
        code === 'program' || code === 'library' ? [{ command: 'plant', from, file: source, code: 'direct' }] : []
      return { gives, steps: [...planting, step] }
    }
    if (!('context' in asset)) {
      const steps = asset === BOOLEANS ? backwards.powers('setbool') : this.switchings()
      return steps.filter((step) => price === (takes(step) === 'exploit' ? 'dear' : 'cheap')).map(undoing)
    }
    const { context } = asset
    if (price === 'free') return []
    const code = price === 'dear' ? 'flaw' : 'direct'
    if (asset.kind === 'file')
      return price === 'middling'
        ? []
        : backwards.plants(context.type, () => system.labelsOf(asset), code, candidates).map(undoing)
    const awaits = (): ControlStep[] => this.awaits(code)(context)
    if (price === 'middling') return [...backwards.traces(context, candidates), ...awaits()].map(undoing)
    const executions = backwards.executions(context, candidates)
    if (price === 'dear')
      return [...executions.flatMap((each) => backwards.exploiting(each) ?? []), ...awaits()].map(undoing)
    // A process that is known to get there may still be needed as one that carries a request.
    const setcons = backwards.setcons(context, context.carries ? undefined : candidates)
    const unchecked: Undoing[] = isFirstEnd ? [{ gives: ENFORCEMENT, steps: [{ command: 'setcon', to: context }] }] : []
    return [...[...setcons, ...executions.flatMap((each) => backwards.unaided(each) ?? [])].map(undoing), ...unchecked]
  }
}

/** Whoever has switched enforcement off takes the step after it. */
function forwards(derivation: Derivation<Asset, Undoing>): ControlStep[] {
  const steps = derivation
    .moves()
    .toReversed()
    .flatMap(({ move }) => move.steps)
  return steps.map((step, at) =>
    step.command === 'setcon' && !step.from ? { ...step, from: steps[at - 1]?.from } : step,
  )
}
