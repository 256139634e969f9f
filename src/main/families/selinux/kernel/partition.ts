import type { PolicyDb } from '../binary/policy-db'
import { fullLevels, isSubset, isValidRange, type Level, printRange, type Range } from '../rules/levels'
import { type LevelShape, RangeSpace } from './range-space'

/**
 * Groups of sensitivities and of categories. A level is described by its group of sensitivities, and by whether it
 * has none, some or all of each group of categories. Every range has such a description, and there are few of them.
 */
export class Partition {
  private constructor(
    private readonly db: PolicyDb,
    /** Runs of neighbours, lowest first. */
    private readonly sensitivities: readonly (readonly number[])[],
    private readonly categories: readonly bigint[],
  ) {}

  /** Groups that tell the given levels apart, the first ones first, as far as `most` ranges allow. */
  static around(db: PolicyDb, levels: readonly Level[], most: number): Partition {
    const full = fullLevels(db)
    const used = full.reduce((bits, level) => bits | level.categories, 0n)
    let partition = new Partition(db, [full.map((level) => level.sensitivity)], used === 0n ? [] : [used])
    const adopt = (finer: Partition): void => {
      if (finer.size <= most) partition = finer
    }
    for (const level of [...levels, ...full]) {
      adopt(partition.separating(level.categories))
      adopt(partition.isolating(level.sensitivity))
    }
    return partition
  }

  /** Everything in a group of its own, if that makes at most `most` ranges. */
  static finest(db: PolicyDb, most: number): Partition | undefined {
    if (3 ** db.categories.all.length > most) return undefined
    const sensitivities = db.sensitivities.all.map(({ value }) => [value])
    const partition = new Partition(
      db,
      sensitivities,
      db.categories.all.map(({ value }) => 1n << BigInt(value - 1)),
    )
    return partition.size <= most ? partition : undefined
  }

  /** The number of ranges, counting those that the policy rules out. */
  get size(): number {
    const runs = this.sensitivities.length
    return this.categories.reduce((count, group) => count * (isSingle(group) ? 3 : 6), (runs * (runs + 1)) / 2)
  }

  /** A space in which each range stands for all that fit its description. */
  abstraction(): RangeSpace {
    const shapes = this.descriptions().map(([low, high]) => {
      const example = { low: this.example(low, 'first'), high: this.example(high, 'first') }
      return { name: `like ${printRange(this.db, example)}`, low, high }
    })
    return new RangeSpace('over', shapes, (level) => this.describe(level))
  }

  /** A few valid ranges of each description, the lowest first. */
  examples(): Range[] {
    const pairs = [
      ['first', 'first'],
      ['last', 'last'],
      ['first', 'most'],
    ] as const
    return this.descriptions()
      .flatMap(([low, high]) => pairs.map(([a, b]) => ({ low: this.example(low, a), high: this.example(high, b) })))
      .filter((range) => isValidRange(this.db, range))
  }

  private separating(bits: bigint): Partition {
    const groups = this.categories.flatMap((group) => [group & bits, group & ~bits]).filter((group) => group !== 0n)
    return new Partition(this.db, this.sensitivities, groups)
  }

  private isolating(value: number): Partition {
    const runs = this.sensitivities.flatMap((run) =>
      run.includes(value) ? [run.filter((each) => each < value), [value], run.filter((each) => each > value)] : [run],
    )
    return new Partition(
      this.db,
      runs.filter((run) => run.length > 0),
      this.categories,
    )
  }

  private describe({ sensitivity, categories }: Level): LevelShape {
    let all = 0n
    let some = 0n
    for (const group of this.categories) {
      if (isSubset(group, categories)) all |= group
      else if (group & categories) some |= group
    }
    const run = this.sensitivities.find((each) => each.includes(sensitivity)) ?? [sensitivity]
    return { ...spanning(run), all, some }
  }

  private descriptions(): [low: LevelShape, high: LevelShape][] {
    const bare = this.sensitivities.map((run): LevelShape => ({ ...spanning(run), all: 0n, some: 0n }))
    let ranges = bare.flatMap((low, at) => bare.slice(at).map((high): [LevelShape, LevelShape] => [low, high]))
    for (const group of this.categories) {
      const shares = (level: LevelShape): LevelShape[] => [
        level,
        ...(isSingle(group) ? [] : [{ ...level, some: level.some | group }]),
        { ...level, all: level.all | group },
      ]
      ranges = ranges.flatMap(([low, high]) =>
        shares(low).flatMap((lower, at) =>
          shares(high)
            .slice(at)
            .map((higher): [LevelShape, LevelShape] => [lower, higher]),
        ),
      )
    }
    const full = fullLevels(this.db)
    const canBeValid = (shape: LevelShape): boolean =>
      full.some(
        ({ sensitivity, categories }) =>
          sensitivity >= shape.leastSensitivity &&
          sensitivity <= shape.mostSensitivity &&
          isSubset(shape.all, categories) &&
          this.categories.every((group) => !(group & shape.some) || group & categories),
      )
    return ranges.filter((range) => range.every(canBeValid))
  }

  /** Takes the first category of each group that is partly held, the last, or all but the last. */
  private example(shape: LevelShape, pick: 'first' | 'last' | 'most'): Level {
    let categories = shape.all
    for (const group of this.categories.filter((each) => each & shape.some)) {
      const last = 1n << BigInt(group.toString(2).length - 1)
      categories |= { first: group & -group, last, most: group & ~last }[pick]
    }
    return { sensitivity: pick === 'first' ? shape.leastSensitivity : shape.mostSensitivity, categories }
  }
}

function isSingle(group: bigint): boolean {
  return (group & (group - 1n)) === 0n
}

function spanning(run: readonly number[]): Pick<LevelShape, 'leastSensitivity' | 'mostSensitivity'> {
  return { leastSensitivity: run[0] ?? 0, mostSensitivity: run.at(-1) ?? 0 }
}
