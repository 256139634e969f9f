import type { Engine } from '../../../../shared/model/engine'
import { distinct } from '../../collections'
import { nameOf, OBJECT_ROLE } from '../binary/policy-db'
import { STEP_CHECKS } from '../kernel/kernel'
import { roleObstacle } from '../kernel/obstacles'
import { Booleans } from '../rules/booleans'
import { hasCapability } from '../rules/capabilities'
import { counted, listed, settings } from '../rules/wording'
import type { Grounds, HoldingAccount, Label, Machine } from '../semantics/machine'
import { type Decision, decide } from './decide'
import type { Goal } from './goal'
import type { Scenario } from './scenario'
import type { Path } from './witness'

const QUIETLY = { strategy: 'auto', graph: false } as const
const MOST_OPENINGS = 3

/** For a safe question under `kernel`: what stops the path that the type rules have, and which booleans would open one. */
export function nearMisses(machine: Machine, reached: readonly Label[], goal: Goal, engine: Engine): string[] {
  const { scenario } = machine
  const { db } = scenario.index
  if (goal.kind === 'takes') return openings(scenario, goal, engine, false)
  const byTypes = decide({ ...freed(scenario, []), semantics: 'types' }, goal, engine, QUIETLY)
  const notes = byTypes.path ? blockedPath(machine, reached, byTypes.machine, byTypes.path, goal) : []
  const hasFixed = db.booleans.all.some(({ value }) => !scenario.booleans.isFree(value))
  const isUndeclared = ([className, name]: readonly [string, string]): boolean =>
    !db.classes.byName.get(className)?.permissions.has(name)
  // A waived check or a memfd can give the kernel a path that the type rules lack.
  const waives = db.permissive.size > 0 || (db.handleUnknown === 'allow' && STEP_CHECKS.some(isUndeclared))
  const couldOpen = waives || hasCapability(db, 'memfd_class') || byTypes.analysis.verdict !== 'safe'
  return hasFixed && couldOpen ? [...notes, ...openings(scenario, goal, engine, !!byTypes.path)] : notes
}

/** For a safe question: whether it is safe only for want of files that the snapshot may just not list. */
export function unlistedFiles(scenario: Scenario, goal: Goal, engine: Engine): string[] {
  if (!scenario.files) return []
  const { machine, path } = decide(
    { ...scenario, files: undefined, fileTypes: scenario.present },
    goal,
    engine,
    QUIETLY,
  )
  if (!path) return []
  const vias = path.steps.flatMap(({ transition }) => transition?.via ?? [])
  return [
    `This rests on the snapshot listing every executable. With files labelled ${listed(distinct(vias))}, a path opens: ${route(machine, path)}.`,
  ]
}

/** The rules by which the end of a path holds the permission. */
export function holdingNote(machine: Machine, path: Path, goal: Goal): string[] {
  if (goal.kind !== 'holds') return []
  const label = path.labels.at(-1) as Label
  return [holdingWords(machine.typeOf(label), machine.accountHolding(label, goal))]
}

export function holdingWords(holder: string, { permission, object, because, booleans }: HoldingAccount): string {
  const given = booleans ? ` with ${settings(Object.entries(booleans))}` : ''
  return `${holder} has ${permission} on ${object}${given}: ${because.join(' ')}`
}

export function route(machine: Machine, path: Path): string {
  return path.labels.map((label) => machine.typeOf(label)).join(' → ')
}

/** The boolean values that a path needs in place of the usual ones, step by step. */
export function departures({ machine, path }: Decision, goal: Goal): [string, boolean][] {
  const end = path?.labels.at(-1)
  const grounds = [...(path?.steps ?? []), ...(end && goal.kind === 'holds' ? [machine.accountHolding(end, goal)] : [])]
  return departuresIn(machine.scenario, grounds)
}

export function departuresIn({ index, booleans }: Scenario, grounds: readonly Grounds[]): [string, boolean][] {
  const values = grounds.flatMap((each) => [
    ...Object.entries(each.askedWith ?? {}),
    ...Object.entries(each.booleans ?? {}),
  ])
  const departs = (name: string, on: boolean): boolean =>
    booleans.usual(index.db.booleans.byName.get(name)?.value ?? 0) !== on
  const changed = new Set(values.filter(([name, on]) => departs(name, on)).map(([name]) => name))
  return [...new Map(values.filter(([name]) => changed.has(name)).map((value) => [value.join(), value])).values()]
}

export function freed(scenario: Scenario, pinned: readonly number[]): Scenario {
  const booleans = new Booleans(scenario.index.db, scenario.booleans.given, (boolean) => !pinned.includes(boolean))
  return { ...scenario, booleans }
}

function blockedPath(machine: Machine, reached: readonly Label[], types: Machine, path: Path, goal: Goal): string[] {
  const { db } = machine.scenario.index
  const value = (name: string | null | undefined): number | undefined => db.types.byName.get(name ?? '')?.value
  const reachedAs = path.labels.map(([type]) => reached.find((label) => machine.typeOf(label) === type))
  const furthest = reachedAs.findLastIndex((label) => label !== undefined)
  const from = reachedAs[furthest] as Label
  const step = path.steps[furthest]?.transition
  const obstacles = step
    ? machine.stepObstacles?.(from, value(step.to) as number, value(step.via))
    : goal.kind === 'holds' && machine.holdingObstacles?.(from, goal)
  if (!obstacles || obstacles.length === 0) return []
  const refused = step ? `the step from ${step.from} to ${step.to}` : 'the permission at its end'
  const notes = [
    `The type rules alone have the path ${route(types, path)}, but the kernel refuses ${refused}: ${obstacles.join('; ')}`,
  ]

  const users = distinct(reached.map((label) => db.users.byName.get(label[0] as string)?.value as number))
  const end = value(path.labels.at(-1)?.[0]) as number
  const hasRoles = reached.every((label) => label[1] !== nameOf(db.roles, OBJECT_ROLE))
  const roles = step && hasRoles && roleObstacle(db, users, end)
  if (roles && !obstacles.includes(roles)) notes.push(`No path can end in ${nameOf(db.types, end)}: ${roles}`)
  return notes.map((note) => (note.endsWith(';') ? note : `${note}.`))
}

/** Finds a path with all booleans free, pins those that it needed, and looks again. */
function openings(scenario: Scenario, goal: Goal, engine: Engine, mentionNone: boolean): string[] {
  const { db } = scenario.index
  const notes: string[] = []
  const pinned: number[] = []
  while (notes.length < MOST_OPENINGS) {
    const decision = decide(freed(scenario, pinned), goal, engine, QUIETLY)
    const { machine, analysis, path } = decision
    if (analysis.verdict === 'safe' && notes.length === 0 && mentionNone)
      return ['No other boolean values open a path.']
    const values = departures(decision, goal)
    if (!path || values.length === 0) break
    const names = distinct(values.map(([name]) => name))
    const when = names.length < values.length ? ', changed between its steps' : ''
    const way =
      path.steps.length > 0
        ? `a path of ${counted(path.steps.length, 'step')} opens: ${route(machine, path)}`
        : 'the permission is held at once'
    notes.push(`With ${settings(values)}${when}, ${way}.`)
    pinned.push(...names.map((name) => db.booleans.byName.get(name)?.value as number))
  }
  return notes
}
