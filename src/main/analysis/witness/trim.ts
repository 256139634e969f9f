import { type Condition, emptyBinding, type Operator, resolveAll, unify } from '../compile/conditions'
import type { Task } from '../compile/task'
import { ANY } from '../core/atoms'
import { type Fact, StoredRelation } from '../core/relations'
import type { Mark, Step } from '../solve/world'
import { isLeaked, runStep } from './steps'

/** A step with the facts that it plainly needs looked up once, since trimming tries it again and again. */
interface Prepared {
  readonly step: Step
  readonly present: readonly Fact[]
  readonly absent: readonly Fact[]
}

function prepare(task: Task, step: Step): Prepared {
  const operator = task.operator(step.command) as Operator
  const binding = emptyBinding(operator.slots)
  unify(operator.args, step.args, binding)
  const factsOf = (positive: boolean): Fact[] =>
    operator.conditions.flatMap((each: Condition) => {
      if (each.kind !== 'literal' || each.positive !== positive || !each.dynamic) return []
      const row = resolveAll(each.args, binding)
      return each.relation instanceof StoredRelation && !row.includes(ANY) ? each.relation.intern(row) : []
    })
  return { step, present: factsOf(true), absent: factsOf(false) }
}

function mayRun({ present, absent }: Prepared): boolean {
  for (const fact of present) if (!fact.present) return false
  for (const fact of absent) if (fact.present) return false
  return true
}

/**
 * Leaves out each step in turn, along with the later ones that then cannot run, and keeps what still
 * leaks. `onShorter` hears of every gain, so that running out of budget loses none.
 */
export function trim(task: Task, goal: Operator, witness: readonly Step[], onShorter: (steps: Step[]) => void): void {
  const { world, budget } = task
  /** Positions and states that an earlier try has been through in vain. */
  const deadEnds = new Set<number>()
  /** The steps from `from` on that run before the leak is there, if it comes. */
  const leakingPart = (steps: readonly Prepared[], from: number): Prepared[] | undefined => {
    const kept: Prepared[] = []
    budget.tick((steps.length - from) >> 4)
    for (let at = from; at < steps.length; at++) {
      const next = steps[at] as Prepared
      if (!mayRun(next) || !runStep(task, next.step)) continue
      kept.push(next)
      if (isLeaked(task, goal)) return kept
      const place = at * 2 ** 32 + (world.fingerprint >>> 0)
      if (deadEnds.has(place)) break
      deadEnds.add(place)
    }
    return undefined
  }
  let steps = witness.map((step) => prepare(task, step))
  for (let length = Number.POSITIVE_INFINITY; steps.length < length; ) {
    length = steps.length
    world.tentatively(() => {
      const marks = steps.map(({ step }): Mark => {
        const before = world.mark()
        runStep(task, step)
        return before
      })
      for (let at = marks.length - 1; at >= 0; at--) {
        world.rollback(marks[at] as Mark)
        const rest = isLeaked(task, goal) ? [] : leakingPart(steps, at + 1)
        if (!rest) continue
        deadEnds.clear()
        steps = [...steps.slice(0, at), ...rest]
        onShorter(steps.map(({ step }) => step))
      }
    })
  }
}
