import type { DefaultRange, PolicyDb } from '../binary/policy-db'
import { isSubset, type Level, printRange, type Range } from '../rules/levels'
import { and, type Truth } from '../rules/truth'

/** Whether a model allows just what the kernel does, more (good for proofs), or less (good for witnesses). */
export type Precision = 'exact' | 'over' | 'under'

/** One level, or a family of levels that are not told apart. */
export interface LevelShape {
  readonly leastSensitivity: number
  readonly mostSensitivity: number
  /** The categories that the level has for certain. */
  readonly all: bigint
  /** The groups of categories of which it has some, but not all. */
  readonly some: bigint
}

export interface RangeShape {
  readonly name: string
  readonly low: LevelShape
  readonly high: LevelShape
}

function exactShape({ sensitivity, categories }: Level): LevelShape {
  return { leastSensitivity: sensitivity, mostSensitivity: sensitivity, all: categories, some: 0n }
}

function shapeDominates(a: LevelShape, b: LevelShape): Truth {
  if (a.mostSensitivity < b.leastSensitivity || !isSubset(b.all, a.all) || !isSubset(b.some, a.all | a.some))
    return false
  return a.leastSensitivity >= b.mostSensitivity && isSubset(b.some, a.all) ? true : undefined
}

function keyOf({ leastSensitivity, all, some }: LevelShape): string {
  return `${leastSensitivity} ${all.toString(32)} ${some.toString(32)}`
}

/** The MLS ranges that one model knows, numbered from 0. The first is the one that files are tried with first. */
export class RangeSpace {
  readonly names: string[] = []
  /** The numbers of each range's levels, for `dominates`. */
  readonly lows: number[] = []
  readonly highs: number[] = []
  private readonly levels: LevelShape[] = []
  private readonly levelNumbers = new Map<string, number>()
  private readonly rangeNumbers = new Map<string, number>()
  private readonly dominance: Map<number, Truth>[] = []

  constructor(
    readonly precision: Precision,
    ranges: Iterable<RangeShape>,
    private readonly shapeOf: (level: Level) => LevelShape = exactShape,
    /** Whether a process that may choose its range takes only the first that does, rather than each in turn. */
    readonly isSampled = false,
  ) {
    for (const range of ranges) {
      const [low, high] = [this.levelNumber(range.low), this.levelNumber(range.high)]
      if (this.find(low, high) !== undefined) continue
      this.rangeNumbers.set(`${low} ${high}`, this.names.length)
      this.names.push(range.name)
      this.lows.push(low)
      this.highs.push(high)
    }
  }

  /** One range that stands for all. */
  static single(precision: Precision, name: string): RangeSpace {
    const anything = { leastSensitivity: 0, mostSensitivity: Infinity, all: 0n, some: 0n }
    return new RangeSpace(precision, [{ name, low: anything, high: anything }], () => anything)
  }

  static of(db: PolicyDb, precision: Precision, ranges: readonly Range[], isSampled = false): RangeSpace {
    const shapes = ranges.map((range) => ({
      name: printRange(db, range),
      low: exactShape(range.low),
      high: exactShape(range.high),
    }))
    return new RangeSpace(precision, shapes, exactShape, isSampled)
  }

  /** Whether the one range stands for all, so that nothing need be worked out about ranges. */
  get ignoresRanges(): boolean {
    return this.levels[0]?.mostSensitivity === Infinity
  }

  /** The range itself or the one that stands for it. A sample may have neither. */
  numberOf({ low, high }: Range): number | undefined {
    return this.find(this.levelNumber(this.shapeOf(low)), this.levelNumber(this.shapeOf(high)))
  }

  dominates(a: number, b: number): Truth {
    const known = this.dominance[a] as Map<number, Truth>
    if (!known.has(b)) known.set(b, shapeDominates(this.levels[a] as LevelShape, this.levels[b] as LevelShape))
    return known.get(b)
  }

  /** The ranges that can lie within the given one. */
  within(outer: Range): number[] {
    const [low, high] = [this.levelNumber(this.shapeOf(outer.low)), this.levelNumber(this.shapeOf(outer.high))]
    const fits = (range: number): Truth =>
      and(this.dominates(this.lows[range] as number, low), this.dominates(high, this.highs[range] as number))
    return [...this.names.keys()].filter((range) => fits(range) !== false)
  }

  /** The ranges that a `default_range` rule can give. */
  byDefault(rule: DefaultRange, source: number, target: number): number[] {
    if (rule === 'glblub') return this.overlap(source, target)
    const range = rule.startsWith('source') ? source : target
    if (rule.endsWith('low-high')) return [range]
    const level = (rule.endsWith('low') ? this.lows : this.highs)[range] as number
    return [this.find(level, level)].filter((found) => found !== undefined)
  }

  private overlap(a: number, b: number): number[] {
    if (this.precision === 'over') return [...this.names.keys()]
    const meet = (ends: number[], pick: (x: number, y: number) => number): Level => {
      const [x, y] = [a, b].map((range) => this.levels[ends[range] as number]) as [LevelShape, LevelShape]
      return { sensitivity: pick(x.leastSensitivity, y.leastSensitivity), categories: x.all & y.all }
    }
    const found = this.numberOf({ low: meet(this.lows, Math.max), high: meet(this.highs, Math.min) })
    return found === undefined ? [] : [found]
  }

  private find(low: number, high: number): number | undefined {
    return this.rangeNumbers.get(`${low} ${high}`)
  }

  private levelNumber(shape: LevelShape): number {
    const key = keyOf(shape)
    if (!this.levelNumbers.has(key)) {
      this.levelNumbers.set(key, this.levels.push(shape) - 1)
      this.dominance.push(new Map())
    }
    return this.levelNumbers.get(key) as number
  }
}
