import FlatQueue from 'flatqueue'
import type { Growth, Move, Need, Price } from '../../../shared/model/growth'
import type { Budget } from '../core/budget'
import { COSTS, costOf, outlayOf, partsOf, type Way } from './ways'

const PAID: readonly Price[] = ['cheap', 'middling', 'dear']
const NONE: readonly never[] = []

export interface SweepRules {
  /** Only ways that cost less are followed. */
  readonly below: number
  /**
   * Without this, each fact keeps its cheapest way alone. With it, a fact keeps every way that avoids some move of
   * these prices that the others have: a later move may need two facts whose dearer ways share more.
   */
  readonly distinguish?: readonly Price[]
}

/** The ways that meet one need so far, and the moves that wait on it. */
interface Demand<F, M> {
  readonly ways: Way<F, M>[]
  readonly waiting: { from: Way<F, M>; move: M; price: Price }[]
}

/** Knuth's generalisation of Dijkstra's algorithm to moves that need several facts. */
export class Sweep<F, M extends Move<F>, A> {
  readonly found = new Map<A, Way<F, M>>()
  /** In order of cost. */
  readonly settled: Way<F, M>[] = []
  /**
   * The least that a move could have cost if the ways to its needs had shared all that they can, among the moves
   * for which they did not. Below this, keeping one way for each fact has lost nothing.
   */
  doubt = Number.POSITIVE_INFINITY
  private readonly least = new Map<F, number>()
  /** For each way that a fact keeps, what it has paid for. */
  private readonly kept = new Map<F, ReadonlyMap<F, Price>[]>()
  private readonly demands = new Map<Need<F>, Demand<F, M>>()
  /** The demands that a further way can still be of use to. */
  private readonly open = new Map<Need<F>, Demand<F, M>>()
  /** Entries of one cost are taken in the order in which they came, which a heap alone would not do. */
  private readonly agenda = new Map<number, (Way<F, M> | (() => void))[]>()
  private readonly costs = new FlatQueue<number>()

  constructor(
    private readonly growth: Growth<F, M, A>,
    private readonly rules: SweepRules,
    private readonly budget: Budget,
  ) {}

  run(): this {
    const { growth, costs, agenda } = this
    for (const fact of growth.starts) this.offer({ fact, cost: 0, price: 'free', using: NONE })
    for (let cost = costs.peek(); cost !== undefined; cost = costs.peek()) {
      const entries = agenda.get(cost) ?? []
      // An entry may plan something cheaper than the rest of its list, which then waits.
      let taken = 0
      while (taken < entries.length && costs.peek() === cost) {
        const entry = entries[taken++] as Way<F, M> | (() => void)
        if (typeof entry === 'function') entry()
        else this.settle(entry)
        if (this.found.size === growth.aims) return this
      }
      if (costs.peek() === cost) agenda.delete(costs.pop() as number)
      else entries.splice(0, taken)
    }
    return this
  }

  private plan(cost: number, entry: Way<F, M> | (() => void)): void {
    if (cost >= this.rules.below || this.agenda.get(cost)?.push(entry)) return
    this.agenda.set(cost, [entry])
    this.costs.push(cost, cost)
  }

  private settle(way: Way<F, M>): void {
    this.budget.tick(1 + (this.open.size >> 3))
    if (!this.keep(way)) return
    this.settled.push(way)
    const aim = this.growth.aimOf(way.fact)
    if (aim !== undefined && !this.found.has(aim)) this.found.set(aim, way)
    this.open.forEach((demand, need) => {
      if (!need(way.fact)) return
      this.meet(need, demand, way)
      for (const { from, move, price } of demand.waiting) this.combine(from, move, price, demand)
    })
    this.expand(way, 'free')
    // Listing moves is the costly part, so it waits until all that is as cheap as their results has been settled.
    for (const price of PAID) this.plan(way.cost + COSTS[price] + 0.5, () => this.expand(way, price))
  }

  private keep(way: Way<F, M>): boolean {
    const { distinguish } = this.rules
    const others = this.kept.get(way.fact)
    if (!distinguish) return !others && !!this.kept.set(way.fact, [])
    const parts = partsOf([way])
    const paid = new Map(
      parts.flatMap(({ fact, price }) => (distinguish.includes(price) ? [[fact, price] as const] : [])),
    )
    this.budget.tick(parts.length + (others?.length ?? 0))
    if (others?.some((other) => [...other].every(([fact, price]) => paid.get(fact) === price))) return false
    this.kept.set(way.fact, [...(others ?? []), paid])
    return true
  }

  private expand(from: Way<F, M>, price: Price): void {
    const cost = from.cost + COSTS[price]
    const moves = this.growth.moves(from.fact, price, (fact) => this.couldImprove(fact, cost))
    this.budget.tick(4 + moves.length)
    this.budget.checkTime()
    for (const move of moves) {
      if (!this.couldImprove(move.gives, cost)) continue
      if (!move.needs?.length) this.offer({ fact: move.gives, cost, move, price, from, using: NONE })
      else {
        for (const need of move.needs) this.demandOf(need).waiting.push({ from, move, price })
        this.combine(from, move, price)
      }
    }
  }

  private demandOf(need: Need<F>): Demand<F, M> {
    const known = this.demands.get(need)
    if (known) return known
    const demand: Demand<F, M> = { ways: [], waiting: [] }
    this.demands.set(need, demand)
    this.open.set(need, demand)
    this.budget.tick(this.settled.length >> 3)
    for (const way of this.settled) if (need(way.fact) && !this.meet(need, demand, way)) break
    return demand
  }

  /** Whether the demand stays open. */
  private meet(need: Need<F>, demand: Demand<F, M>, way: Way<F, M>): boolean {
    demand.ways.push(way)
    return this.rules.distinguish !== undefined || !this.open.delete(need)
  }

  /** Takes the move with each choice of ways to its needs. Of `grown`, only the newest way is still to be tried. */
  private combine(from: Way<F, M>, move: M, price: Price, grown?: Demand<F, M>): void {
    let choices: Way<F, M>[][] = [[]]
    for (const need of move.needs ?? []) {
      const demand = this.demands.get(need) as Demand<F, M>
      const ways = demand === grown ? demand.ways.slice(-1) : demand.ways
      choices = choices.flatMap((chosen) => ways.map((way) => [...chosen, way]))
    }
    for (const using of choices) {
      const floor = Math.max(from.cost, ...using.map(({ cost }) => cost)) + COSTS[price]
      if (!this.couldImprove(move.gives, floor)) continue
      const parts = partsOf([from, ...using])
      this.budget.tick(parts.length)
      const cost = Math.max(floor, costOf(parts) + COSTS[price])
      if (outlayOf(cost) > outlayOf(floor)) this.doubt = Math.min(this.doubt, outlayOf(floor))
      if (this.couldImprove(move.gives, cost)) this.offer({ fact: move.gives, cost, move, price, from, using })
    }
  }

  private couldImprove(fact: F, cost: number): boolean {
    return this.rules.distinguish !== undefined || cost < (this.least.get(fact) ?? Number.POSITIVE_INFINITY)
  }

  private offer(way: Way<F, M>): void {
    this.least.set(way.fact, way.cost)
    this.plan(way.cost, way)
  }
}
