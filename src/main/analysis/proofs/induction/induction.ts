// induction/ proves safety by backward reachability over sets of states, for any number of entities.

import type { Proof } from '../../../../shared/api/result'
import type { CDG } from '../../graph/cdg'
import { isAlive, type Vertex } from '../../graph/vertices'
import { covers } from './covers'
import { predecessors, triggersOf } from './predecessors'
import { Prover } from './prover'
import { type Draft, type Situation, situationOf } from './situation'
import type { Widening } from './widen'
import { explainInduction } from './wording'

/**
 * Collects the situations that a leak could arise from, backwards, until each step into one of them begins
 * in one of them. If the start state is in none, no reachable state is. It can be cut off, and called again.
 */
export class Induction {
  private readonly prover: Prover
  private situations: Situation[] = []
  /** Those whose predecessors are all covered. */
  private readonly closed = new Set<Situation>()
  private readonly leftOut = new Set<Vertex>()
  private hasFailed = false

  constructor(
    private readonly graph: CDG,
    private readonly widen: Widening,
  ) {
    if (!graph.isComplete) throw new Error('A partial graph does not have every step that leads to a leak')
    this.prover = new Prover(graph.task)
  }

  /** Nothing where the situations reach the start state. The world must be in that state. */
  prove(): Proof | undefined {
    this.hasFailed ||= !this.close()
    return this.hasFailed ? undefined : explainInduction(this.situations, [...this.leftOut], this.graph.task)
  }

  private close(): boolean {
    const goals = this.alive(this.graph.sink.supporters as Vertex[])
    if (!goals.every(({ operator }) => this.add(operator))) return false
    for (;;) {
      const open = this.situations.filter((each) => !this.closed.has(each))
      if (open.length === 0) return true
      const smallest = open.reduce((a, b) => (b.conditions.length < a.conditions.length ? b : a))
      if (!this.addPredecessors(smallest)) return false
      this.closed.add(smallest)
    }
  }

  private alive(vertices: readonly Vertex[]): Vertex[] {
    for (const vertex of vertices) if (!isAlive(vertex)) this.leftOut.add(vertex)
    return vertices.filter(isAlive)
  }

  private addPredecessors(situation: Situation): boolean {
    const { needs, task } = this.graph
    return triggersOf(situation.conditions).every(({ literal, positive }, number) => {
      const supporters = needs.covering(literal, positive)?.supporters
      return (
        supporters !== undefined &&
        this.alive(supporters).every(({ operator }) =>
          predecessors(situation, number, operator, task.budget).every((draft) => this.add(draft)),
        )
      )
    })
  }

  /** False where the start state may be among the draft's. */
  private add(draft: Draft): boolean {
    const { prover } = this
    const { budget } = this.graph.task
    for (const { conditions } of prover.cases(draft)) {
      const exact = situationOf(conditions)
      if (this.situations.some((known) => covers(known, exact, prover, budget))) continue
      const added = [...this.widen(exact), exact].find((each) => !prover.mayHoldNow(each))
      if (!added) return false
      this.situations = [...this.situations.filter((known) => !covers(added, known, prover, budget)), added]
    }
    return true
  }
}
