import type { Proof } from '../../../../shared/api/result'
import { type Arg, isMembership, isVariable, type Literal, type Operator } from '../../compile/conditions'
import { type Recursion, runRecursion } from '../../core/recursion'
import { sameRow } from '../../core/row-map'
import { counted } from '../../core/wording'
import type { Instance } from '../../depsearch/demands'
import type { CDG } from '../../graph/cdg'
import { connect } from '../../graph/connect'
import { isReachable, measure } from '../../graph/measure'
import { isAlive, type Need, type Vertex } from '../../graph/vertices'
import { proveBySlicing } from '../slicing'
import { type Feature, MOST_FEATURES, toKey } from './features'
import { project } from './project'
import { wordRefutation } from './wording'

const WORK_PER_VERTEX = 10_000

/** Rules out vertices whose clauses about the same entities can never hold together. */
export class Projector {
  private refuted = 0
  /** The effort with which each vertex was last examined. */
  private readonly examined = new Map<Vertex, number>()

  constructor(private readonly graph: CDG) {
    graph.task.budget.covered.set('projection', () => {
      graph.task.counts.set('refuted', this.refuted)
      return `${counted(this.examined.size, 'vertex', 'vertices')} examined by projection, of which ${this.refuted} can never run.`
    })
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

  /** Examines the vertices of one way to the leak. Whether that taught anything new. */
  examineWay(way: Instance, effort: number): boolean {
    const instances = new Set([way])
    let learned = false
    for (const { vertex, premises } of instances) {
      const { floor } = vertex
      if (!this.survives(vertex, effort)) {
        // Its rivals would be next, one relaxation at a time.
        for (const need of vertex.serves) need.supporters?.some((rival) => this.survives(rival, effort))
        learned = true
      }
      learned ||= vertex.floor > floor
      for (const { support } of premises) if (support) instances.add(support)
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
        relatedClauses(vertex).some((clauses) => this.refute(vertex, clauses, 1 + Math.log2(effort))),
      )
      this.examined.set(vertex, effort)
    }
    return isAlive(vertex)
  }

  /** Starts from the clauses alone, and adds what the way found took for granted. */
  private refute(vertex: Vertex, clauses: readonly Literal[], refinements: number): boolean {
    const features: Feature[] = clauses.map(({ relation, args }) => ({
      relation,
      args: args.map((arg) => (isVariable(arg) ? toKey(arg) : arg)),
    }))
    for (let round = 0; round <= refinements; round++) {
      const projection = project(this.graph, vertex, features)
      if (!projection.reached) {
        const { atoms } = this.graph.task.store
        vertex.refutation = (): string => wordRefutation({ vertex, clauses, features, ...projection }, atoms)
        this.refuted++
        return true
      }
      vertex.floor = Math.max(vertex.floor, projection.way.length)
      vertex.helpers = [...new Set([...(vertex.helpers ?? []), ...projection.way])]
      const count = features.length
      for (const wish of projection.wishes) {
        const isKnown = features.some(({ relation, args }) => relation === wish.relation && sameRow(args, wish.args))
        if (!isKnown && features.length < MOST_FEATURES) features.push(wish)
      }
      if (features.length === count) break
    }
    return false
  }
}

/** The groups of dynamic clauses that are tied together by variables. Clauses without any go with each group. */
function relatedClauses({ operator, influences }: Vertex): Literal[][] {
  const clauses = operator.conditions.filter((each): each is Literal => each.kind === 'literal' && each.dynamic)
  const ground = clauses.filter(({ free }) => free.length === 0)
  const groups = linkedVariables(operator).map((linked) =>
    clauses.filter(({ free }) => linked.includes(free[0] as Arg)),
  )
  const telling = groups.filter((group) => group.some((clause) => !isMembership(clause)) || influences.length > 0)
  return (telling.length > 0 ? telling : [[]])
    .map((group) => [...group, ...ground].slice(0, MOST_FEATURES))
    .filter(
      (group) =>
        group.length > 1 ||
        influences.length > 0 ||
        operator.conditions.some((each) => !each.dynamic && !isMembership(each)),
    )
}

function linkedVariables({ conditions }: Operator): Arg[][] {
  let groups: Arg[][] = []
  for (const { free } of conditions) {
    const touched = groups.filter((group) => free.some((arg) => group.includes(arg)))
    if (free.length === 0 || (touched.length === 1 && free.length === 1)) continue
    groups = [...groups.filter((group) => !touched.includes(group)), [...touched.flat(), ...free]]
  }
  return groups
}
