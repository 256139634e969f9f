import { distinct, lazy } from '../../collections'
import type { PolicyDb } from '../binary/policy-db'
import { isValidRange, lowestLevel, only, type Range, rangeFrom } from '../rules/levels'
import { NO_RANGE } from '../rules/wording'
import { Partition } from './partition'
import { RangeSpace } from './range-space'

/** A step that may choose its range has a successor for each, so work grows with the square of their number. */
const MOST_RANGES = { always: 3, largePolicy: 40, smallPolicy: 250 }
const SMALL_POLICY_TYPES = 100

export interface RangeStages {
  /** Spaces to try in turn, the cheapest first, until a proof and a witness leave no gap between them. */
  readonly spaces: readonly (() => RangeSpace)[]
  /** The one that has every range that any witness can use. */
  readonly widest: () => RangeSpace
  /** The first that has only real ranges. */
  readonly plainest: () => RangeSpace
}

/** `given` are the ranges that the question mentions. */
export function rangeStages(db: PolicyDb, given: readonly Range[]): RangeStages {
  const exact = (partition: Partition): RangeSpace => RangeSpace.of(db, 'exact', partition.examples())
  const tiny = db.mls ? Partition.finest(db, MOST_RANGES.always) : undefined
  if (!db.mls || tiny) {
    const space = lazy(() => (tiny ? exact(tiny) : RangeSpace.single('exact', NO_RANGE)))
    return { spaces: [space], widest: space, plainest: space }
  }

  const mentioned = lazy(() => mentionedRanges(db, given))
  const sample = lazy(() => RangeSpace.of(db, 'under', mentioned()))
  const first = [() => RangeSpace.single('over', 'any'), () => RangeSpace.of(db, 'under', mentioned(), true), sample]
  const most = db.typeCount <= SMALL_POLICY_TYPES ? MOST_RANGES.smallPolicy : MOST_RANGES.largePolicy
  const finest = Partition.finest(db, most)
  if (finest) return { spaces: [...first, () => exact(finest)], widest: () => exact(finest), plainest: sample }

  const partition = lazy(() =>
    Partition.around(
      db,
      mentioned().flatMap(({ low, high }) => [low, high]),
      most,
    ),
  )
  const widest = (): RangeSpace => RangeSpace.of(db, 'under', [...mentioned(), ...partition().examples()])
  return { spaces: [...first, () => partition().abstraction(), widest], widest, plainest: sample }
}

function mentionedRanges(db: PolicyDb, given: readonly Range[]): Range[] {
  const process = db.classes.byName.get('process')
  const ofRules = db.rangeTransitions().filter(({ objectClass }) => objectClass === process?.value)
  const ofUsers = db.users.all.map(({ range }) => rangeFrom(range))
  const ranges = [
    only(lowestLevel(db)),
    ...given,
    ...ofUsers.flatMap((range) => [only(range.low), range]),
    ...distinct(ofRules.map(({ range }) => range)).map(rangeFrom),
  ]
  const ends = process?.defaultRange ? ranges.flatMap(({ low, high }) => [only(low), only(high)]) : []
  return [...ranges, ...ends].filter((range) => isValidRange(db, range))
}
