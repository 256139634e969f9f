import type { Operator } from '../compile/conditions'
import { FDepSearch } from '../depsearch/fdepsearch'
import { CDG } from '../graph/cdg'
import { livePart } from '../graph/part'
import { Slice } from '../graph/slice'
import { Writers } from '../graph/writers'
import { SlicedSearch } from '../proofs/complete-search'
import { FocusedSearch } from '../proofs/focus/focus'
import { Induction } from '../proofs/induction/induction'
import { Samples } from '../proofs/induction/samples'
import { Projector } from '../proofs/projection/projector'
import { RefiningSearch } from '../proofs/refinement'
import { SaturatingSearch, TREATMENTS } from '../proofs/saturated'
import { SolvingSearch } from '../proofs/solving'
import { MaxHeuristic } from '../relaxation/max-heuristic'
import type { PlanLimits } from '../relaxation/options'
import { Summaries } from '../relaxation/summaries'
import { Symmetry } from '../search/symmetry'
import { Task } from '../task/task'
import { Clearance } from './clearance'
import { Known } from './known'

const MANY_ENTITIES = 50
const ENTITIES_PER_COMMAND = 3
const FEW_COMMANDS = 200

/** The graph for one question and the methods that share it, each made when it is first needed. */
export class Methods {
  readonly clearance: Clearance
  /** The names of the methods that have had a turn. */
  readonly tried = new Set<string>()
  private readonly summaries: Summaries
  private readonly writers: Writers
  private madeGraph?: CDG
  private madeProjector?: Projector
  private madeSliceSymmetry?: Symmetry
  private madeCounting?: Methods
  private madeSlice?: Slice
  private madeInductions?: [Induction, Induction]
  private madeSaturations?: SaturatingSearch[]
  private madeRefinement?: RefiningSearch
  private madeFocus?: FocusedSearch
  private madeSolving?: SolvingSearch
  private madeFocusedSolving?: SolvingSearch
  private madeDepSearch?: FDepSearch
  private madeLiftedGraph?: CDG
  private madeLiftedDepSearch?: FDepSearch
  private madeSymmetry?: { symmetry: Symmetry; vertices: number }

  constructor(
    readonly task: Task,
    readonly goal: Operator,
    private readonly seed: number,
    readonly known = new Known(task),
  ) {
    this.clearance = new Clearance(task.budget)
    this.writers = new Writers(task.model)
    this.summaries = new Summaries(task.store)
  }

  get graph(): CDG {
    this.madeGraph ??= new CDG(this.task, this.goal, this.writers)
    return this.madeGraph
  }

  /** The size of the graph that has been used, if any. */
  get vertices(): number {
    return (this.madeGraph ?? this.madeLiftedGraph)?.vertices.length ?? 0
  }

  get projector(): Projector {
    this.madeProjector ??= new Projector(this.graph)
    return this.madeProjector
  }

  get slice(): Slice {
    this.madeSlice ??= new Slice(this.graph)
    return this.madeSlice
  }

  /** The second also has guesses, which can help but make each step dearer. They learn from the same samples. */
  get inductions(): readonly [plain: Induction, guessing: Induction] {
    if (!this.madeInductions) {
      const samples = new Samples(this.task, this.seed)
      this.madeInductions = [new Induction(this.slice, samples), new Induction(this.slice, samples, true)]
    }
    return this.madeInductions
  }

  /** The same question with its counts kept as numbers, where it has any. */
  get counting(): Methods | undefined {
    const { task, graph, seed, known } = this
    if (!this.madeCounting && task.store.hasCounts) {
      const whole = new Task(task.model, task.budget, 'whole')
      const goal = whole.restate(graph.goal, task)
      this.madeCounting = task.budget.aside(() => new Methods(whole, goal, seed, new Known(whole, known.isProved)))
    }
    return this.madeCounting
  }

  /** From coarse to sharp. They differ only in how they treat created entities. */
  get saturations(): SaturatingSearch[] {
    const { slice } = this
    this.madeSaturations ??= TREATMENTS.slice(0, slice.creates ? undefined : 1).map(
      (each) => new SaturatingSearch(slice, each),
    )
    return this.madeSaturations
  }

  get refinement(): RefiningSearch {
    this.madeRefinement ??= new RefiningSearch(this.slice)
    return this.madeRefinement
  }

  get focus(): FocusedSearch {
    this.madeFocus ??= new FocusedSearch(this.slice)
    return this.madeFocus
  }

  get solving(): SolvingSearch {
    this.madeSolving ??= new SolvingSearch(this.slice)
    return this.madeSolving
  }

  /** Keeps to the entities of a plan that did not run, which in a large model are few. */
  get focusedSolving(): SolvingSearch | undefined {
    const plan = this.madeSaturations?.findLast((each) => each.plan)?.plan ?? this.madeRefinement?.plan
    this.madeFocusedSolving ??= plan && new SolvingSearch(this.slice, plan.atoms)
    return this.madeFocusedSolving
  }

  /** Which step keeps the likeliest invariant from being proved. */
  obstacle(): string | undefined {
    return this.madeInductions?.[0].obstacle()
  }

  get depSearch(): FDepSearch {
    this.madeDepSearch ??= new FDepSearch(this.graph, this.summaries, this.seed)
    return this.madeDepSearch
  }

  /** For a large start state, where binding labels beforehand may make a vertex of every row of a static table. */
  get liftedDepSearch(): FDepSearch {
    this.madeLiftedDepSearch ??= new FDepSearch(this.liftedGraph, this.summaries, this.seed)
    return this.madeLiftedDepSearch
  }

  depSearchWithin(limits: PlanLimits): FDepSearch {
    const { liftedGraph, summaries, seed, task } = this
    return task.budget.aside(() => new FDepSearch(liftedGraph, summaries, seed, limits))
  }

  get liftedGraph(): CDG {
    this.madeLiftedGraph ??= this.task.budget.aside(() => new CDG(this.task, this.goal, this.writers, true))
    this.madeLiftedGraph.CDGAssembly()
    return this.madeLiftedGraph
  }

  /** Whether some set has many members, and far more than the commands could name, as they do the roles of ARBAC. */
  get hasManyEntities(): boolean {
    return this.task.largestSet > Math.max(MANY_ENTITIES, ENTITIES_PER_COMMAND * this.writers.count)
  }

  /** Whether there are many entities and few commands, as in a model of an organisation. */
  get isLarge(): boolean {
    return this.hasFewCommands && this.hasManyEntities
  }

  get hasFewCommands(): boolean {
    return this.writers.count <= FEW_COMMANDS
  }

  /** A further vertex may tell atoms apart, so this is worked out again once the graph has grown. */
  symmetry(): Symmetry {
    const vertices = this.graph.vertices.length
    if (this.madeSymmetry?.vertices !== vertices) this.madeSymmetry = { symmetry: new Symmetry(this.graph), vertices }
    return this.madeSymmetry.symmetry
  }

  /** The graph has fewer steps to try, but its vertices name members that the slice still takes as interchangeable. */
  search(): SlicedSearch {
    const { graph, slice } = this
    this.madeSliceSymmetry ??= new Symmetry(slice)
    const isGraphAsGood = graph.isComplete && this.symmetry().census.members >= this.madeSliceSymmetry.census.members
    return isGraphAsGood
      ? new SlicedSearch(livePart(graph), this.symmetry())
      : new SlicedSearch(slice, this.madeSliceSymmetry)
  }

  maxHeuristic(): MaxHeuristic {
    return new MaxHeuristic(this.graph, this.summaries, this.symmetry())
  }
}
