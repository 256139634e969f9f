import { emptyBinding, type Operator, unify } from '../compile/conditions'
import { quickTest } from '../solve/quick-test'
import type { Mark, Step } from '../solve/world'
import { isLeaked, runStep } from '../task/steps'
import type { Task } from '../task/task'

interface Prepared {
  readonly step: Step
  mayRun(): boolean
}

function prepare(task: Task, step: Step): Prepared {
  const operator = task.operator(step.command) as Operator
  const binding = emptyBinding(operator.slots)
  unify(operator.args, step.args, binding)
  return { step, mayRun: quickTest(operator, binding) }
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
      if (!next.mayRun() || !runStep(task, next.step)) continue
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
