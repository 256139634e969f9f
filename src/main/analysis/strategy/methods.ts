import type { Operator } from '../compile/conditions'
import { FDepSearch } from '../depsearch/fdepsearch'
import { CDG } from '../graph/cdg'
import { Induction } from '../proofs/induction/induction'
import { WIDENINGS } from '../proofs/induction/widen'
import { Projector } from '../proofs/projection/projector'
import { SoundRelaxation } from '../proofs/relaxed'
import { Summaries } from '../relaxation/summaries'
import { Symmetry } from '../search/symmetry'
import type { Task } from '../task/task'

/** The graph for one question and the methods that share it, each made when it is first needed. */
export class Methods {
  readonly graph: CDG
  private readonly summaries: Summaries
  private madeProjector?: Projector
  private madeInductions?: Induction[]
  private madeDepSearch?: FDepSearch
  private madeSymmetry?: { symmetry: Symmetry; vertices: number }

  constructor(
    readonly task: Task,
    goal: Operator,
    private readonly seed: number,
  ) {
    this.graph = new CDG(task, goal)
    this.summaries = new Summaries(task.store)
  }

  get projector(): Projector {
    this.madeProjector ??= new Projector(this.graph)
    return this.madeProjector
  }

  get inductions(): Induction[] {
    this.madeInductions ??= WIDENINGS.map((widening) => new Induction(this.graph, widening))
    return this.madeInductions
  }

  get depSearch(): FDepSearch {
    this.madeDepSearch ??= new FDepSearch(this.graph, this.summaries, this.seed)
    return this.madeDepSearch
  }

  /** A further vertex may tell atoms apart, so this is worked out again once the graph has grown. */
  symmetry(): Symmetry {
    const vertices = this.graph.vertices.length
    if (this.madeSymmetry?.vertices !== vertices) this.madeSymmetry = { symmetry: new Symmetry(this.graph), vertices }
    return this.madeSymmetry.symmetry
  }

  relaxation(): SoundRelaxation {
    return new SoundRelaxation(this.graph, this.summaries, this.symmetry())
  }
}
