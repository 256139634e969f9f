import type { Derivation, Price, Taken } from '../../../shared/model/growth'

/** One way to a fact. Ways share what they build on, and what is shared is paid for once. */
export interface Way<F, M> {
  readonly fact: F
  /** The counts of dear, middling and all moves as one number, which orders ways by cost. */
  readonly cost: number
  readonly move?: M
  readonly price: Price
  readonly from?: Way<F, M>
  readonly using: readonly Way<F, M>[]
}

const MIDDLING = 2 ** 16
const DEAR = 2 ** 32

export const COSTS: Readonly<Record<Price, number>> = { dear: DEAR + 1, middling: MIDDLING + 1, cheap: 1, free: 0 }

export function dearOf(cost: number): number {
  return Math.floor(cost / DEAR)
}

/** The cost with the number of moves left out. */
export function outlayOf(cost: number): number {
  return cost - (cost % MIDDLING)
}

/** The least cost with more than this many dear moves. */
export function costBeyond(dear: number): number {
  return (dear + 1) * DEAR
}

/** The ways that these are made of, one for each fact, and each after those that it builds on. */
export function partsOf<F, M>(ways: readonly Way<F, M>[]): Way<F, M>[] {
  const parts = new Map<F, Way<F, M>>()
  const visit = (way: Way<F, M>): void => {
    if (parts.has(way.fact)) return
    if (way.from) visit(way.from)
    way.using.forEach(visit)
    if (!parts.has(way.fact)) parts.set(way.fact, way)
  }
  ways.forEach(visit)
  return [...parts.values()]
}

export function costOf<F, M>(parts: readonly Way<F, M>[]): number {
  return parts.reduce((sum, { price }) => sum + COSTS[price], 0)
}

export function derivationOf<F, M>(way: Way<F, M>): Derivation<F, M> {
  const parts = partsOf([way])
  const cost = costOf(parts)
  return {
    fact: way.fact,
    dear: dearOf(cost),
    middling: Math.floor((cost % DEAR) / MIDDLING),
    length: cost % MIDDLING,
    moves: () =>
      parts.flatMap(({ from, move, price, using }): Taken<F, M>[] =>
        from && move ? [{ from: from.fact, move, price, using: using.map(({ fact }) => fact) }] : [],
      ),
  }
}
