import FlatQueue from 'flatqueue'

/** What an item that fails at once counts for, beside one that leads to further work. */
const WEIGHT_OF_A_MISS = 1 / 32

/** A prime, so that steps of this length come by every item of a list once. */
const STRIDE = 1_000_003

/** What became of an item of a list. After `enough`, no further item can do any better. */
export type Taken = 'missed' | 'taken' | 'enough'

/**
 * Iterative broadening (Ginsberg and Harvey): goes only a little way into each list at first, and twice as far each
 * time that all else is done. Work has a `delay`, the sum of the logarithms of its places in the lists that led to it.
 * Nothing is dropped, so whatever can be derived still is.
 */
export class Schedule {
  private readonly postponed = new FlatQueue<() => void>()

  /** Work with a delay up to this is done at once. */
  private limit: number

  /** Without `isBroadening`, all work is done at once and in the order of the lists. */
  constructor(private readonly isBroadening: boolean) {
    this.limit = isBroadening ? 0 : Number.POSITIVE_INFINITY
  }

  run(delay: number, work: () => void): void {
    if (delay <= this.limit) work()
    else this.postponed.push(work, delay)
  }

  /** Puts off all further work until the next `broaden`, so that what a new answer sets off is done in order too. */
  narrow(): void {
    if (this.isBroadening) this.limit = -1
  }

  /** Does the work that is due next. Whether there was any. */
  broaden(): boolean {
    const { postponed } = this
    if (postponed.length === 0) return false
    this.limit = Math.floor(postponed.peekValue() as number) + 1
    while ((postponed.peekValue() ?? Number.POSITIVE_INFINITY) <= this.limit) postponed.pop()?.()
    return true
  }

  /** As `each` for a list that is complete. Its first few are taken from all over it, since like entities are listed together. */
  sample<Item>(items: readonly Item[], delay: number, take: (item: Item, delay: number) => Taken): void {
    const { length } = items
    const stride = this.isBroadening && length % STRIDE !== 0 ? STRIDE : 1
    let position = 0
    this.each(items, delay, (_, due) => take(items[(position++ * stride) % length] as Item, due))
  }

  /** Goes through the items as they fall due. The function that it returns takes up items that were added since. */
  each<Item>(items: readonly Item[], delay: number, take: (item: Item, delay: number) => Taken): () => void {
    let [next, place, isBusy] = [0, 1, false]
    const proceed = (): void => {
      isBusy = true
      while (next < items.length) {
        const due = this.isBroadening ? delay + Math.log2(place) : delay
        if (due > this.limit) {
          this.postponed.push(proceed, due)
          return
        }
        const taken = take(items[next++] as Item, due)
        if (taken === 'enough') return
        place += taken === 'missed' ? WEIGHT_OF_A_MISS : 1
      }
      isBusy = false
    }
    proceed()
    return () => (isBusy ? undefined : proceed())
  }
}
