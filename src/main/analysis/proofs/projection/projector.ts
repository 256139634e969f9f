// projection/ rules out vertices by following a few facts exactly and granting all others (predicate abstraction).

import type { Proof } from '../../../../shared/api/result'
import type { Literal } from '../../compile/conditions'
import { type Recursion, runRecursion } from '../../core/recursion'
import { counted } from '../../core/wording'
import type { CDG } from '../../graph/cdg'
import { connect } from '../../graph/connect'
import { isReachable, measure } from '../../graph/measure'
import { isAlive, type Need, type Vertex } from '../../graph/vertices'
import { type Instance, instancesOf } from '../../relaxation/demands'
import { proveBySlicing } from '../slicing'
import { featureOf, indexOfFeature, relatedClauses, rivalsOf } from './clauses'
import { MOST_FEATURES } from './features'
import { project } from './project'
import { type Refutation, wordRefutation } from './wording'

const WORK_PER_VERTEX = 10_000

/** Rules out vertices whose clauses about the same entities can never hold together. */
export class Projector {
  private refuted = 0
  /** The effort with which each vertex was last examined. */
  private readonly examined = new Map<Vertex, number>()
  private readonly triedTogether = new Set<Vertex>()

  constructor(private readonly graph: CDG) {
    graph.task.counts.set('refuted', () => this.refuted)
    graph.task.budget.covered.set(
      'projection',
      () => `${counted(this.refuted, 'vertex', 'vertices')} ruled out by projection.`,
    )
  }

  /** Examines the most promising paths until one survives, or none is left. */
  prove(effort: number): Proof | undefined {
    const { graph } = this
    for (;;) {
      if (!graph.isComplete) connect(graph, graph.sink)
      const proof = proveBySlicing(graph)
      if (proof) return proof
      const before = this.refuted
      if (!graph.isComplete) measure(graph, 'unmet')
      runRecursion(this.mayBeMet(graph.sink, effort, new Map()))
      if (before === this.refuted) return undefined
    }
  }

  /** Examines the vertices of one plan for the leak. Whether that taught anything new. */
  examinePlan(plan: Instance, effort: number): boolean {
    let learned = false
    for (const { vertex } of instancesOf(plan)) {
      const { lowerBound } = vertex
      if (!this.survives(vertex, effort)) {
        // Its rivals would be next, one relaxation at a time.
        for (const need of vertex.serves) need.supporters?.some((rival) => this.survives(rival, effort))
        learned = true
      }
      learned ||= vertex.lowerBound > lowerBound
    }
    return learned
  }

  /** Only picks what to examine: the verdict is left to `proveBySlicing`. */
  private *mayBeMet(need: Need, effort: number, verdicts: Map<Need, boolean>): Recursion<boolean> {
    verdicts.set(need, true)
    const { graph } = this
    const guess = ({ needs }: Vertex): number => needs.reduce((sum, each) => sum + graph.guessDistance(each), 0)
    const candidates = graph
      .expand(need)
      .filter((vertex) => isAlive(vertex) && (isReachable(vertex) || !graph.isComplete))
    for (const vertex of candidates.sort((a, b) => Math.sign(a.cost - b.cost) || guess(a) - guess(b))) {
      let isPossible = this.survives(vertex, effort)
      for (const earlier of vertex.needs) {
        if (earlier.atSource) continue
        isPossible &&= verdicts.get(earlier) ?? (yield this.mayBeMet(earlier, effort, verdicts))
      }
      vertex.vetted = isPossible
      if (isPossible) return true
    }
    verdicts.set(need, false)
    return false
  }

  survives(vertex: Vertex, effort: number): boolean {
    if (isAlive(vertex) && (this.examined.get(vertex) ?? 0) < effort) {
      this.graph.task.budget.within(WORK_PER_VERTEX * effort, () =>
        relatedClauses(vertex, effort > 1).some((clauses) => this.refute(vertex, clauses, 1 + Math.log2(effort))),
      )
      this.examined.set(vertex, effort)
    }
    return isAlive(vertex)
  }

  private ruleOut(refutation: Refutation): void {
    refutation.vertex.refutation = (): string => wordRefutation(refutation, this.graph.task)
    this.refuted++
  }

  private refuteWithRivals(vertex: Vertex, clauses: readonly Literal[]): boolean {
    const group = this.triedTogether.has(vertex) ? undefined : rivalsOf(vertex, clauses).set(vertex, clauses)
    if (!group || group.size < 2) return false
    for (const member of group.keys()) this.triedTogether.add(member)
    const features = [...new Set([...group.values()].flat())].map(featureOf)
    const projection = project(this.graph, [...group.keys()], features)
    if (projection.reached) return false
    for (const [member, own] of group) this.ruleOut({ vertex: member, clauses: own, features, ...projection })
    return true
  }

  /** Starts from the clauses alone, and adds what the way found took for granted. */
  private refute(vertex: Vertex, clauses: readonly Literal[], refinements: number): boolean {
    if (this.refuteWithRivals(vertex, clauses)) return true
    const features = clauses.map(featureOf)
    for (let round = 0; round <= refinements; round++) {
      const projection = project(this.graph, [vertex], features)
      if (!projection.reached) {
        this.ruleOut({ vertex, clauses, features, ...projection })
        return true
      }
      vertex.lowerBound = Math.max(vertex.lowerBound, projection.way.length)
      vertex.helpers = [...new Set([...(vertex.helpers ?? []), ...projection.way])]
      const count = features.length
      for (const wish of projection.wishes) {
        if (indexOfFeature(features, wish) < 0 && features.length < MOST_FEATURES) features.push(wish)
      }
      if (features.length === count) break
    }
    return false
  }
}
