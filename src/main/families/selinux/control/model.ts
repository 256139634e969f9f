// Fills in control.acm.

import modelText from '../../../../../resources/selinux/control.acm?raw'
import { loadModel } from '../../../../shared/language/compile'
import { counting, withoutCost } from '../../../../shared/model/costs'
import type { DerivationProblem } from '../../../../shared/model/derivation'
import { FactList } from '../../../../shared/model/facts'
import { findTable, withoutCommands } from '../../../../shared/model/lookup'
import type { Fact, Model, NamedFormula } from '../../../../shared/model/model'
import { withTrusted } from '../../../../shared/model/trust'
import { distinct, lazy } from '../../collections'
import type { Problem } from '../../policy'
import { setOf } from '../../views'
import type { Context } from '../kernel/context-space'
import type { Goal } from '../questions/goal'
import type { Scenario } from '../questions/scenario'
import { filled } from '../semantics/models'
import { awaitStep, entrypoint, mayMap, plantStep } from './relations/files'
import { type Goals, goalView, isPermissionGoal } from './relations/goals'
import { grantedViews } from './relations/granted'
import { nameViews } from './relations/names'
import { mayLoadModule, mayUse } from './relations/powers'
import { execStep, mayTransition, ptraceStep, setconStep } from './relations/processes'
import { type Relation, type Viewing, viewOf } from './relations/view'
import { type ControlSystem, startsIn } from './system'

export const CONTROL_SOURCE = { name: 'control.acm', text: modelText }

const builtIn = lazy(() => loadModel([CONTROL_SOURCE]))

/** control.acm, with any added steps. */
export function templateOf({ steps }: Pick<Scenario, 'steps'>): Model {
  return steps?.model ?? builtIn()
}

export const RELATIONS: Readonly<Record<string, Relation>> = {
  ...{ setconStep, execStep, plantStep, awaitStep, ptraceStep, mayTransition, entrypoint, mayMap, mayLoadModule },
  maySetbool: mayUse('setbool'),
  maySetenforce: mayUse('setenforce'),
  mayLoadPolicy: mayUse('load_policy'),
}

type LeakName = 'reached' | 'reachedGoal' | 'reachedType'

/** A change to a question that none of the kernel's decisions depend on, so that the same systems can answer it. */
export interface Variation {
  /** Commands that take a victim. */
  readonly without?: readonly string[]
  readonly mostExploits?: number
}

/** No witness has more exploits than a policy has contexts to enter, and none comes near this. */
const HIGHEST_COUNT = 1000

/** The model with nothing under control yet. */
export function controlModel(viewing: Viewing, goals: Goals): Model {
  const { judge } = viewing
  const { excludedCommands, trusted } = judge.scenario
  const views = Object.entries(RELATIONS).map(([name, relation]) => [name, viewOf(relation, viewing)])
  const model = filled(templateOf(judge.scenario), {
    ...nameViews(viewing),
    ...grantedViews(viewing),
    ...Object.fromEntries(views),
    Goal: setOf(goals.keys()),
    PermissionGoal: setOf([...goals].flatMap(([name, any]) => (any.some(isPermissionGoal) ? name : []))),
    goal: goalView(goals, viewing),
  })
  return withoutCommands(withTrusted(model, trusted), excludedCommands)
}

/** For the cheapest routes to these goals, or without any to every type. */
export function derivationProblem(
  system: ControlSystem,
  leak: LeakName,
  goals: Goals = new Map(),
  { without = [], mostExploits = system.scenario.mostExploits }: Variation = {},
): DerivationProblem {
  const asked = [...goals.values()].flat()
  const types =
    leak === 'reachedType' || asked.some(({ kind }) => kind === 'takes')
      ? undefined
      : distinct(asked.flatMap((goal) => (goal.kind === 'becomes' ? goal.types.values() : [])))
  const model = withoutCommands(controlModel({ judge: system, lister: () => system, focus: { types } }, goals), without)
  return {
    model,
    leak: leakOf(model, leak),
    isPerValue: leak !== 'reached',
    mostExploits,
  }
}

function leakOf({ leaks }: Model, name: LeakName): NamedFormula {
  return leaks.find((leak) => leak.name === name) as NamedFormula
}

export function controlling(model: Model, { names }: ControlSystem, contexts: readonly Context[]): Fact[] {
  const table = findTable(model, 'controlled')
  return distinct(contexts.map((context) => names.of(context))).map((name) => ({ table, row: [name] }))
}

/** The whole question as a model, on which a witness is replayed. */
export function controlProblem(goal: Goal, judge: ControlSystem, lister = () => judge): Problem {
  const model = controlModel({ judge, lister }, new Map([[goal.name, [goal]]]))
  const leak = leakOf(model, 'reached')
  const controlled = new FactList(controlling(model, judge, startsIn(judge)).map(({ row }) => row))
  return {
    model: withExploitLimit({ ...filled(model, { controlled }), leaks: [leak] }, judge.scenario.mostExploits),
    leak,
  }
}

function withExploitLimit(model: Model, most = Number.POSITIVE_INFINITY): Model {
  if (most > HIGHEST_COUNT) return model
  const counts = Array.from({ length: most + 1 }, (_, count) => `${count}`)
  const limited =
    most === 0
      ? withoutCost(model, 'exploit')
      : counting(model, 'exploit', findTable(model, 'exploitsLeft'), findTable(model, 'oneFewer'))
  return filled(limited, {
    Count: setOf(counts),
    exploitsLeft: setOf([`${most}`]),
    oneFewer: new FactList(counts.slice(1).map((count, below) => [count, `${below}`])),
  })
}
