import type { CheckResult } from '../../../../shared/api/question'
import type { Engine } from '../../../../shared/model/engine'
import type { Goal } from '../questions/goal'
import { departuresIn, freed } from '../questions/notes'
import type { Scenario } from '../questions/scenario'
import { counted, settings } from '../rules/wording'
import { explainHolding, explainSteps } from './accounts'
import { type Attack, decideControl } from './decide'
import type { Variation } from './model'
import { capitalised, premise, routeOf } from './words'

/** For a safe question under `control`: which of the things that it takes as given it rests on. */
export function nearMisses(scenario: Scenario, goal: Goal, engine: Engine): Pick<CheckResult, 'notes' | 'warnings'> {
  const { index, booleans, mostExploits, files, processes, present } = scenario
  const attackIn = (changed: Scenario, variation?: Variation): Attack | undefined => {
    const decision = decideControl(changed, goal, engine, variation)
    return decision.verdict === 'unsafe' ? decision.attack : undefined
  }
  const opens = ({ system, steps }: Attack): string =>
    steps.length > 0
      ? `a path of ${counted(steps.length, 'step')} opens: ${routeOf(system.kernel, steps).join(' → ')}`
      : 'the permission is held at once'

  const notes: string[] = []
  const exploiting = mostExploits !== undefined && attackIn(scenario, { mostExploits: Number.POSITIVE_INFINITY })
  if (exploiting)
    notes.push(`${capitalised(premise(exploiting.system.kernel, exploiting.steps))}, ${opens(exploiting)}.`)

  const switched =
    index.db.booleans.all.some(({ value }) => !booleans.isFree(value)) &&
    attackIn(freed(scenario, [...booleans.given.keys()]))
  if (switched) {
    const { system, steps, leaked } = switched
    const accounts = explainSteps(system, goal, steps).map(({ account }) => account)
    const holding = explainHolding(system, goal, leaked)
    const values = departuresIn(scenario, [...accounts, ...(holding ? [holding] : [])])
    if (values.length > 0) notes.push(`With ${settings(values)}, ${opens(switched)}.`)
  }

  const unlisted =
    (files || processes) && attackIn({ ...scenario, files: undefined, fileTypes: present, processes: undefined })
  const warnings = unlisted
    ? [`This rests on the snapshot listing every file and every process. With others, ${opens(unlisted)}.`]
    : []
  return { notes, warnings }
}
