import type { Unknown } from '../api/result'

/** A way is the cheaper for fewer `dear` moves, then fewer `middling` ones, then fewer in all. `free` ones do not count. */
export type Price = 'dear' | 'middling' | 'cheap' | 'free'

/** What a move needs besides the fact that it starts from: any one fact that passes this test. */
export type Need<F> = (fact: F) => boolean

export interface Move<F> {
  readonly gives: F
  /** Moves that share a need should share the function, so that it is searched for once. */
  readonly needs?: readonly Need<F>[]
}

/**
 * The steps of a model in which facts are only ever added, listed from a fact that they need. It is an index of the
 * model, as a `CommandIndex` is: proofs trust it, so test it against the engine's own analysis of the model.
 * Equal facts must be the same value.
 */
export interface Growth<F, M extends Move<F>, A> {
  readonly starts: readonly F[]
  /** Of equally cheap moves, the first is preferred. Those that give a fact which is not wanted may be left out. */
  moves(from: F, price: Price, isWanted: (fact: F) => boolean): readonly M[]
  /** The aim that a fact fulfils, if any. */
  aimOf(fact: F): A | undefined
  /** How many aims there are at most. The search ends once it has met that many. */
  readonly aims: number
  /** How many dear moves a way may have. */
  readonly mostDear?: number
}

export interface Taken<F, M> {
  readonly from: F
  readonly move: M
  readonly price: Price
  /** The fact that met each of the move's needs. */
  readonly using: readonly F[]
}

export interface Derivation<F, M> {
  /** The fact that fulfils the aim. */
  readonly fact: F
  readonly dear: number
  readonly middling: number
  /** How many moves count. */
  readonly length: number
  /** Each after those that it builds on, the free ones included. */
  moves(): Taken<F, M>[]
}

export interface GrowthResult<F, M, A> {
  /** The cheapest first. */
  readonly found: ReadonlyMap<A, Derivation<F, M>>
  /** The facts that were reached before the search ended, the cheapest first. */
  readonly facts: readonly F[]
  /** Whether it is proved that no aim can do with fewer dear moves, nor a sole aim with as many and fewer middling ones. */
  readonly isCheapest: boolean
  /** Present when aims may be missing. */
  readonly unknown?: Unknown
  /** The time that the run has taken so far. */
  readonly milliseconds: number
}
