import type { Binding } from '../compile/conditions'
import { ANY, type Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import { inShapeOf, RowIndex, type Shape, shapeOf } from '../core/row-index'
import { RowMap } from '../core/row-map'
import type { Need, Vertex } from '../graph/vertices'

/** A vertex with a value for every variable, and the facts that it then relies on. */
export interface Instance {
  readonly vertex: Vertex
  readonly binding: Binding
  readonly premises: readonly Premise[]
  readonly cost: number
}

export interface Premise {
  readonly need: Need
  readonly row: Row
  readonly cost: number
  /** Absent where the state met it already. */
  readonly support?: Instance
}

/** The instance, and all that it rests on. */
export function instancesOf(plan: Instance): Instance[] {
  const instances = new Set([plan])
  for (const { premises } of instances) for (const { support } of premises) if (support) instances.add(support)
  return [...instances]
}

/** A relation, and whether its facts are to hold or to be absent. */
interface Side {
  readonly relation: Relation
  readonly positive: boolean
}

/** A fact that a step can make true, or false. */
export interface Answer {
  readonly effect: Side
  readonly row: Row
  readonly cost: number
  readonly support: Instance
}

export interface Demand {
  readonly need: Need
  readonly row: Row
  /** How many steps lie between the fact and the one that the plan is for. */
  readonly depth: number
  /** See `Schedule`. */
  readonly delay: number
}

interface Entry {
  readonly row: Row
  /** The least delay with which its supporters have been tried. */
  delay: number
  readonly waiters: ((answer: Answer) => void)[]
}

/** A demand is taken up again when it is asked for with a delay that is less by this much. */
export const MUCH_SOONER = 2

class Ledger {
  readonly answers = new RowMap<Answer>()
  readonly index = new RowIndex<Answer>(() => this.answers.values())
  readonly demands = new RowMap<Entry>()
  readonly shapes = new Map<Shape, Row>()

  /** The demands that the row, or any row that fits the pattern, would meet. */
  covering(row: Row): Entry[] {
    const found: Entry[] = []
    for (const example of this.shapes.values()) {
      const isNarrower = example.some((atom, column) => atom !== ANY && row[column] === ANY)
      const demand = isNarrower ? undefined : this.demands.get(inShapeOf(example, row))
      if (demand) found.push(demand)
    }
    return found
  }
}

/** What has been asked for and what has been derived, so that nothing is worked out twice and cycles end. */
export class Demands {
  private readonly ledgers = [new Map<Relation, Ledger>(), new Map<Relation, Ledger>()] as const
  private readonly open: Demand[] = []
  private begun = 0

  /** Calls the waiter for each derived fact that fits the row, now and later. */
  ask(demand: Demand, waiter: (answer: Answer) => void): void {
    const { need, row, delay } = demand
    const ledger = this.ledger(need)
    const isCovered = ledger.covering(row).some((other) => other.delay < delay + MUCH_SOONER)
    const entry = ledger.demands.get(row) ?? ledger.demands.add({ row, delay: Number.POSITIVE_INFINITY, waiters: [] })
    ledger.shapes.set(shapeOf(row), row)
    if (!isCovered) {
      entry.delay = delay
      this.open.push(demand)
    }
    entry.waiters.push(waiter)
    const known = row.includes(ANY) ? ledger.index.match(row) : [ledger.answers.get(row)]
    for (const answer of known) if (answer) waiter(answer)
  }

  /** A demand whose supporters have not been tried yet. */
  nextOpen(): Demand | undefined {
    return this.begun < this.open.length ? this.open[this.begun++] : undefined
  }

  isAnswered(side: Side, row: Row): boolean {
    return this.ledger(side).answers.get(row) !== undefined
  }

  answer(answer: Answer): void {
    const ledger = this.ledger(answer.effect)
    if (ledger.answers.get(answer.row)) return
    ledger.index.add(ledger.answers.add(answer))
    // Whoever starts to wait from here on finds the fact among the answers.
    for (const waiter of ledger.covering(answer.row).flatMap(({ waiters }) => waiters)) waiter(answer)
  }

  private ledger({ relation, positive }: Side): Ledger {
    const ledgers = this.ledgers[positive ? 1 : 0]
    let ledger = ledgers.get(relation)
    if (!ledger) {
      ledger = new Ledger()
      ledgers.set(relation, ledger)
    }
    return ledger
  }
}
