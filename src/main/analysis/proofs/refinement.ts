import { mentionsOf } from '../compile/mentions'
import type { Atom, Row } from '../core/atoms'
import { counted } from '../core/wording'
import type { Slice } from '../graph/slice'
import { Cone } from '../saturation/cone'
import { SUMMARY_KEYS, summaries } from '../saturation/creation'
import type { Partition } from '../saturation/partition'
import { type Plan, planFor, runPlan } from '../saturation/plan'
import { type Program, programFor } from '../saturation/program'
import { partitionBySets, Quotient, restrictedStart } from '../saturation/quotient'
import { Saturation } from '../saturation/saturation'
import type { StartState } from '../saturation/start-state'
import type { Finding } from './finding'
import { explainSaturation } from './saturated'

export const METHOD = 'abstraction refinement'

/** Fewer entities than this are labels, such as rights, which are not worth merging. */
const SMALLEST_CLASS = 9

/** After so many splits, the reason for safety is not a local one. */
const MOST_LOCAL_SPLITS = 30

/**
 * Saturation for large start states, by counterexample-guided abstraction refinement (CEGAR):
 *
 * 1. Merge the entities into a few classes, and saturate that small state. If the leak is not derived, it is safe.
 * 2. Otherwise pick real entities for the classes in the derivation, and look for a leak among those alone.
 * 3. Split the classes by the facts that the derivation took to hold, or not to hold, for all members, and repeat.
 *
 * It can be cut off, and called again. The world must be in the start state.
 */
export class RefiningSearch {
  /** A plan among real entities that did not run. */
  plan?: Plan
  private readonly program: Program
  private readonly partition: Partition
  private readonly examples = new Set<Atom>()
  /** The ways of summing up created entities that may yet give a proof, the coarsest first. */
  private readonly keys: (typeof SUMMARY_KEYS)[number][]
  private readonly mergedAtFirst: readonly Atom[]
  private splits = 0
  /** Absent once it has failed. */
  private cone?: Cone

  constructor(
    private readonly slice: Slice,
    smallestClass = SMALLEST_CLASS,
    private readonly mostLocalSplits = MOST_LOCAL_SPLITS,
  ) {
    this.program = programFor(slice, 'coarse')
    this.partition = partitionBySets(this.program, smallestClass)
    this.mergedAtFirst = this.partition.merged
    this.cone = new Cone(this.partition.copy(), mentionsOf([slice.graph.goal]).constants)
    // With nothing merged, this would only repeat plain saturation.
    this.keys = this.mergedAtFirst.length === 0 ? [] : SUMMARY_KEYS.slice(0, slice.creates ? undefined : 1)
  }

  decide(): Finding | undefined {
    const { task, goal } = this.slice.graph
    while (this.keys.length > 0) {
      const proof = this.splits >= this.mostLocalSplits ? this.proveByCone() : undefined
      if (proof) return proof
      const quotient = new Quotient(this.partition, task.budget)
      const { plan: abstract, size } = this.saturate(quotient)
      if (!abstract) return this.proof(this.partition, size)
      const assumed = abstract.assumptions.map(({ relation, row }) => quotient.originals(relation, row))
      const examples = this.examplesFor(abstract, assumed)
      for (const atom of examples) this.examples.add(atom)

      const isKept = (atom: Atom): boolean => this.examples.has(atom) || !quotient.isSummary(atom)
      const { plan } = this.saturate(restrictedStart(isKept, task.budget))
      const steps = plan && runPlan(plan, task, goal)
      if (steps) return { method: METHOD, steps, shortest: false }
      this.plan = plan ?? this.plan
      // Once real entities give a derivation, no split can take it away.
      if (plan || !(this.splitBy(assumed) || this.partition.isolate(examples))) this.keys.shift()
    }
    return undefined
  }

  /** Grows the cone until nothing leads into it, which is a proof, or until it gives examples for a leak. */
  private proveByCone(): Finding | undefined {
    for (let { cone } = this; cone; cone = this.cone) {
      const partition = cone.partition()
      const quotient = new Quotient(partition, this.slice.task.budget)
      const { plan, size } = this.saturate(quotient)
      if (!plan) return this.proof(partition, size)
      if (cone.grow(plan, quotient)) continue
      for (const atom of cone.examplesFor(plan, quotient)) this.examples.add(atom)
      this.cone = undefined
    }
    return undefined
  }

  private saturate(start: StartState): { plan?: Plan; size: number } {
    const { program, keys } = this
    const saturation = new Saturation(program, summaries(program.task.store.atoms, keys[0] ?? 'nothing'), start)
    const leak = saturation.run()
    return { plan: leak && planFor(saturation, leak), size: saturation.size }
  }

  /** Real entities for the plan's classes. Each assumed fact gets the row that agrees best with those before it. */
  private examplesFor({ atoms }: Plan, assumed: readonly (readonly Row[])[]): Set<Atom> {
    const examples = new Set<Atom>()
    const agreement = (row: Row): number => row.filter((atom) => examples.has(atom)).length
    for (const rows of assumed) {
      let [best, most] = [[] as Row, -1]
      for (const row of rows) if (agreement(row) > most) [best, most] = [row, agreement(row)]
      for (const atom of best) examples.add(atom)
    }
    for (const atom of atoms) if (!this.partition.classOf(atom).some((each) => examples.has(each))) examples.add(atom)
    return examples
  }

  /** Parts the members that have such a fact from those that have none. Whether any class had both. */
  private splitBy(assumed: readonly (readonly Row[])[]): boolean {
    const columns = assumed.flatMap((rows) => (rows[0] ?? []).map((_, at) => rows.map((row) => row[at] as Atom)))
    const { length } = columns.filter((atoms) => this.partition.separate(atoms))
    this.splits += length
    return length > 0
  }

  private proof(partition: Partition, size: number): Finding {
    const { mergedAtFirst, slice, keys } = this
    const classes = new Set(mergedAtFirst.map((atom) => partition.representative(atom)))
    const merging = `${counted(mergedAtFirst.length, 'entity', 'entities')} were merged into ${counted(classes.size, 'class', 'classes')}, each with all that any of its members has.`
    const explanation = `${merging} ${explainSaturation(size, slice.creates ? keys[0] : undefined)}`
    return { proof: { method: METHOD, explanation } }
  }
}
