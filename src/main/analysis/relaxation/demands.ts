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

interface Side {
  readonly relation: Relation
  readonly positive: boolean
}

/** A fact that a step can make true, or false. */
export interface Derived {
  readonly effect: Side
  readonly row: Row
  readonly cost: number
  readonly support: Instance
}

export interface Demand {
  readonly need: Need
  readonly row: Row
  readonly depth: number
  readonly waiters: ((derived: Derived) => void)[]
}

class Ledger {
  readonly answers = new RowMap<Derived>()
  readonly index = new RowIndex<Derived>(() => this.answers.values())
  readonly demands = new RowMap<Demand>()
  readonly shapes = new Map<Shape, Row>()

  /** The demands that the row, or any row that fits the pattern, would meet. */
  covering(row: Row): Demand[] {
    const found: Demand[] = []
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
  ask(need: Need, row: Row, depth: number, waiter: (derived: Derived) => void): void {
    const ledger = this.ledger(need)
    let demand = ledger.demands.get(row)
    if (!demand) {
      const isCovered = ledger.covering(row).length > 0
      demand = ledger.demands.add({ need, row, depth, waiters: [] })
      ledger.shapes.set(shapeOf(row), row)
      if (!isCovered) this.open.push(demand)
    }
    demand.waiters.push(waiter)
    const known = row.includes(ANY) ? ledger.index.match(row) : [ledger.answers.get(row)]
    for (const derived of known) if (derived) waiter(derived)
  }

  /** A demand whose supporters have not been tried yet. */
  nextOpen(): Demand | undefined {
    return this.begun < this.open.length ? this.open[this.begun++] : undefined
  }

  firstUnanswered(): Demand | undefined {
    return this.open.find(({ need, row, depth }) => depth > 0 && this.ledger(need).index.match(row).length === 0)
  }

  isAnswered(side: Side, row: Row): boolean {
    return this.ledger(side).answers.get(row) !== undefined
  }

  answer(derived: Derived): void {
    const ledger = this.ledger(derived.effect)
    if (ledger.answers.get(derived.row)) return
    ledger.index.add(ledger.answers.add(derived))
    // Whoever starts to wait from here on finds the fact among the answers.
    for (const waiter of ledger.covering(derived.row).flatMap(({ waiters }) => waiters)) waiter(derived)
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
