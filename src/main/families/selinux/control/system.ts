import { lazy, memoize, memoizeWeakly } from '../../collections'
import type { Context } from '../kernel/context-space'
import { Kernel } from '../kernel/kernel'
import type { Precision, RangeSpace } from '../kernel/range-space'
import type { Scenario } from '../questions/scenario'
import { Booleans } from '../rules/booleans'
import { startsOf } from '../semantics/kernel-machine'
import { stagesOf } from '../semantics/stages'
import { Attacks } from './attacks'
import { firstOf } from './calls'
import { ContextNames } from './context-names'

/**
 * How planted files are told apart. `merged`: one label of each type stands for all of them, which allows more than
 * the kernel does. `sampled`: only the first label that will do is listed, which allows less. `exact`: each on its own.
 */
export type LabelPrecision = 'merged' | 'sampled' | 'exact'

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
  readonly names: ContextNames
  private readonly firstLabel = memoize((type: number) => firstOf(this.kernel.contexts.all(type), (label) => label))

  constructor(
    readonly scenario: Scenario,
    private readonly ranges: RangeSpace,
    private readonly labelPrecision: LabelPrecision,
  ) {
    this.precision = labelPrecision === 'exact' ? ranges.precision : labelPrecision === 'merged' ? 'over' : 'under'
    this.locked = new Attacks(new Kernel(scenario, ranges))
    this.names = new ContextNames(this.kernel.contexts)
    const isFixed = ({ value }: { value: number }): boolean => !scenario.booleans.isFree(value)
    this.canUnlock = !scenario.excludedCommands.includes('setbool') && scenario.index.db.booleans.all.some(isFixed)
  }

  get kernel(): Kernel {
    return this.locked.kernel
  }

  /** Whether it lists every label, which on a real policy makes a search far slower. */
  get isFine(): boolean {
    return this.labelPrecision === 'exact'
  }

  /** The kernel's decisions under a member of the model's set `Switch`. With enforcement off it makes none. */
  under(name: string | undefined): Attacks | undefined {
    return name === 'none' ? this.locked : name === 'booleans' && this.canUnlock ? this.unlocked() : undefined
  }

  /** What `find` gives for a planted file, or for one of the labels that it stands for. */
  withLabel<T>(file: Context, find: (label: Context) => T | undefined): T | undefined {
    return this.labelPrecision === 'merged' ? firstOf(this.kernel.contexts.all(file.type), find) : find(file)
  }

  /** The labels to list for the planted files of a type that pass a test. */
  labels(type: number, passes: (label: Context) => unknown, wants = (_: Context): boolean => true): Context[] {
    const { labelPrecision, kernel } = this
    const first = this.firstLabel(type)
    if (labelPrecision === 'exact') return [...kernel.contexts.all(type)].filter((each) => wants(each) && passes(each))
    if (!first || !wants(first)) return []
    if (passes(first)) return [first]
    const found = firstOf(kernel.contexts.all(type), (label) => (passes(label) ? label : undefined))
    return found ? [labelPrecision === 'merged' ? first : found] : []
  }
}

export interface ControlStages {
  /** To try in turn, the cheapest first, until a proof and a witness leave no gap between them. */
  readonly all: readonly (() => ControlSystem)[]
  /** Allows only real steps, and lists few of each kind. */
  readonly sampled: () => ControlSystem
  /** Accepts every step that any of them can take. */
  readonly widest: () => ControlSystem
}

/** The same systems for the same scenario, since they keep what they have worked out. */
export const controlStages = memoizeWeakly((scenario: Scenario): ControlStages => {
  const { spaces, widest } = stagesOf(scenario)
  const system = (space: () => RangeSpace, labels: LabelPrecision): (() => ControlSystem) =>
    lazy(() => new ControlSystem(scenario, space(), labels))
  const [first = widest, second = first, ...rest] = spaces
  const sampled = system(second, 'sampled')
  const finer = (rest.length > 0 ? rest : spaces).map((space) => system(space, 'exact'))
  return { all: [system(first, 'merged'), sampled, ...finer], sampled, widest: system(widest, 'exact') }
})

export function startsIn({ kernel, scenario }: ControlSystem, origins = scenario.origins): Context[] {
  return origins.filter(({ type }) => scenario.present.has(type)).flatMap((origin) => startsOf(kernel, origin))
}
