import type { DerivedStep } from '../../../shared/model/derivation'
import type { Budget } from '../core/budget'
import { Evaluation } from './evaluation'
import { rowsOf } from './predicate'
import type { Program } from './program'
import { Regression } from './regression'
import { traceOf } from './route'

/** For each new fact that one step can give in the start state, the cheapest such step. */
export function nextSteps(program: Program, limit: number, budget: Budget): DerivedStep[] {
  const evaluation = new Evaluation(program.rules, program.task.store.atoms, [], { limit: program.limit }, budget)
  const regression = new Regression(evaluation)
  const steps = new Map<string, DerivedStep>()
  // Only what the start state implies is built on, so that no step follows another.
  evaluation.run(1)
  const atStart = evaluation.tuples.length
  evaluation.hooks = {
    holdsBack: (_rule, _binding, horizon) => horizon > atStart,
    onTuple: ({ partition }) => partition.predicate.kind === 'table',
  }
  for (let seen = atStart; steps.size < limit && evaluation.frontier < Number.POSITIVE_INFINITY; ) {
    evaluation.run()
    for (const tuple of evaluation.tuples.slice(seen)) {
      const { predicate } = tuple.partition
      for (const row of predicate.kind === 'table' ? rowsOf(tuple) : []) {
        const route = steps.size < limit ? regression.firstRoute([{ predicate, row }])?.route : undefined
        const [step] = route ? traceOf(program, route).steps : []
        if (step) steps.set(JSON.stringify([step.command, step.args]), step)
      }
    }
    seen = evaluation.tuples.length
  }
  return [...steps.values()]
}
