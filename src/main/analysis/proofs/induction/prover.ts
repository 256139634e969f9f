import {
  type Arg,
  type Condition,
  emptyBinding,
  isMembership,
  isVariable,
  type Literal,
  none,
  type Query,
  Slots,
  same,
} from '../../compile/conditions'
import { Simplifier } from '../../compile/simplify'
import { copyQuery } from '../../compile/substitute'
import type { Atom } from '../../core/atoms'
import type { Budget } from '../../core/budget'
import { Solver } from '../../solve/solver'
import { Branch, staticRows, type Values } from './branch'
import { eachInstance } from './instances'
import { anchored, type Draft, isFact, type StateSet, stateSetOf } from './state-set'
import type { StaticSets } from './static-sets'

/** The variables of a lemma lie beyond those of any draft, so that it can be matched without being copied. */
const LEMMA_SLOTS = 2 ** 24
const REFUTATION_WORK = 60_000
const MOST_LABELS = 64

export const asLemma = (query: Query): Query => copyQuery(query, new Slots(LEMMA_SLOTS))

/** Queries that may be taken to have no solution. */
export interface Lemmas {
  /** The list may grow while cases are being gone through. */
  readonly all: readonly Query[]
  onUse(lemma: Query): void
}

/**
 * A tableau prover for one draft. It splits the draft into sets of states, and leaves out those that are
 * contradictory or that the lemmas rule out. It may miss that one is, but it never loses another state.
 */
export class Prover {
  private readonly slots: Slots
  /** For a variable that an instance brought in, how many instances stand behind it. */
  private readonly depths = new Map<Arg, number>()
  private onUse: Lemmas['onUse']

  constructor(
    private readonly draft: Draft,
    private readonly lemmas: Lemmas,
    private readonly sets: StaticSets,
    private readonly budget: Budget,
    /** Gives names to try for the variable of a `forall`, although no fact about them is known. */
    private readonly namesFor?: (universal: Query) => readonly Atom[],
  ) {
    this.slots = new Slots(draft.slots)
    this.onUse = lemmas.onUse
  }

  *cases(): Generator<StateSet> {
    const { draft, sets, budget } = this
    const simple = new Simplifier(this.slots, budget).operator({
      ...draft,
      args: anchored(draft.conditions),
      effects: [],
    })
    const root = new Branch({ budget, sets, fresh: draft.fresh })
    if (simple && root.assumeAll(simple.conditions)) yield* this.split(root)
  }

  private *split(branch: Branch): Generator<StateSet> {
    if (!branch.propagate() || this.isCovered(branch)) return
    if (branch.choices.length === 0 && this.instantiate(branch, branch.universals, 0)) return yield* this.split(branch)
    if (branch.choices.length === 0 && this.instantiateWithNames(branch)) return yield* this.split(branch)
    const options = takeChoice(branch)
    for (const option of options ?? []) {
      const next = branch.copy()
      if (next.assumeAll(option.conditions)) yield* this.split(next)
    }
    if (options || !this.fitsStaticFacts(branch) || this.isRefuted(branch)) return
    const states = this.stateSetAt(branch)
    if (states) yield states
  }

  /** A try that fails has used no lemma. */
  private isRefuted(branch: Branch): boolean {
    const uses = new Set<Query>()
    this.onUse = (lemma): void => void uses.add(lemma)
    const isRefuted = this.budget.within(REFUTATION_WORK, () => this.refutes(branch.copy())) === true
    this.onUse = this.lemmas.onUse
    if (isRefuted) uses.forEach(this.onUse)
    return isRefuted
  }

  /** Tries harder than `split`, since nothing that it assumes ends up in a set of states. */
  private refutes(branch: Branch): boolean {
    for (;;) {
      if (!branch.propagate() || this.isCovered(branch)) return true
      if (this.instantiate(branch, branch.universals, 1) || this.instantiate(branch, this.lemmas.all, 0)) continue
      return (
        (labelChoice(branch) ?? takeChoice(branch))?.every((option) => {
          const next = branch.copy()
          return !next.assumeAll(option.conditions) || this.refutes(next)
        }) ?? !this.fitsStaticFacts(branch)
      )
    }
  }

  private isCovered(branch: Branch): boolean {
    const covering = this.lemmas.all.findLast((lemma) =>
      eachInstance(lemma, branch, { mostOpen: 0, isLoose: false, visit: () => true }),
    )
    if (covering) this.onUse(covering)
    return covering !== undefined
  }

  /** Assumes the instances that are new, on terms up to the given depth. Whether there were any. */
  private instantiate(branch: Branch, queries: readonly Query[], deepest: number): boolean {
    const areLemmas = queries === this.lemmas.all
    const found: Query[] = []
    for (const [number, query] of queries.entries()) {
      const visit = (values: Values, open: readonly Condition[]): boolean => {
        const depth = Math.max(0, ...[...values.values()].map((term) => this.depths.get(term) ?? 0))
        const terms = (each: Condition): string =>
          `${query.conditions.indexOf(each)}:${each.free.map((arg) => branch.term(arg, values))}`
        const key = `${areLemmas} ${number} ${open.map(terms)}`
        if (depth > deepest || branch.instances.has(key)) return false
        branch.instances.add(key)
        if (areLemmas) this.onUse(query)
        const before = this.slots.count
        found.push(copyQuery({ locals: [], conditions: open }, this.slots, new Map(values)))
        for (const made = new Slots(before); made.count < this.slots.count; ) this.depths.set(made.next(), depth + 1)
        return false
      }
      eachInstance(query, branch, { mostOpen: areLemmas ? 2 : Number.POSITIVE_INFINITY, isLoose: !areLemmas, visit })
    }
    return this.deny(branch, found)
  }

  /** What holds for all holds for each name. Such an instance may stay in a candidate invariant from which the quantifier is dropped. */
  private instantiateWithNames(branch: Branch): boolean {
    const found: Query[] = []
    for (const [number, universal] of branch.universals.entries()) {
      for (const name of this.namesFor?.(universal) ?? []) {
        const key = `named ${number} ${name}`
        if (branch.instances.has(key)) continue
        branch.instances.add(key)
        const values = new Map([[universal.locals[0] as Arg, name]])
        found.push(copyQuery({ locals: [], conditions: universal.conditions }, this.slots, values))
      }
    }
    return this.deny(branch, found)
  }

  /** Whether there is any instance to deny. A contradiction is kept as a choice without options, for `propagate` to find. */
  private deny(branch: Branch, instances: readonly Query[]): boolean {
    if (!branch.assumeAll(instances.map(none))) branch.choices.push([])
    return instances.length > 0
  }

  private fitsStaticFacts(branch: Branch): boolean {
    const { literals, unequal } = branch
    const fixed = literals.filter(({ dynamic }) => !dynamic)
    const locals = anchored(fixed)
    const apart = unequal.map(([first, second]) => same(first, second, false))
    const conditions = [...fixed, ...apart].filter(({ free }) => free.every((arg) => locals.includes(arg)))
    // The task's own solver would keep a plan for each of these many queries.
    return new Solver(this.budget).first({ locals, conditions }, emptyBinding(this.slots.count), true) !== undefined
  }

  private stateSetAt(branch: Branch): StateSet | undefined {
    const { conditions } = branch
    const args = anchored(conditions)
    const merged = new Map([...branch.merged.keys()].map((arg) => [arg, branch.term(arg)]))
    const own = copyQuery({ locals: [], conditions }, this.slots, merged)
    const simple = new Simplifier(this.slots, this.budget).operator({
      ...this.draft,
      ...own,
      locals: args,
      args,
      effects: [],
    })
    return simple && stateSetOf(simple.conditions)
  }
}

/** Takes the choice with the fewest options off the branch. */
function takeChoice(branch: Branch): readonly Query[] | undefined {
  branch.choices.sort((a, b) => a.length - b.length)
  return branch.choices.shift()
}

/** The few rows that a static table has for the branch's variables. With those known, static conditions are decided. */
function labelChoice({ literals, tests }: Branch): Query[] | undefined {
  const fixed = literals.filter(({ dynamic }) => !dynamic)
  const isTelling = (each: Literal): boolean =>
    !isMembership(each) ||
    tests.some(({ test }) => test.queries[1]?.conditions.some(({ free }) => free.includes(each.args[0] as Arg))) ||
    fixed.some((other) => other.args.length > 1 && other.free.includes(each.args[0] as Arg))
  const choices = fixed
    .filter((each) => isFact(each) && isTelling(each) && each.args.some(isVariable))
    .flatMap(({ relation, args }) => {
      const rows = staticRows(relation, args, MOST_LABELS)
      return rows
        ? [rows.map((row) => ({ locals: [], conditions: args.map((arg, at) => same(arg, row[at] as Arg)) }))]
        : []
    })
  return choices.sort((a, b) => a.length - b.length)[0]
}
