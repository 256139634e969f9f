import type { ListedState } from '../../../../shared/model/engine'
import { FactList, type Facts, rowKey } from '../../../../shared/model/facts'
import { findTable, withoutCommands, withStart } from '../../../../shared/model/lookup'
import type { Fact, Model, NamedFormula, Table } from '../../../../shared/model/model'
import { distinct, lazy, memoizeWeakly } from '../../collections'
import type { Problem } from '../../policy'
import { listable, setOf } from '../../views'
import { type Named, nameOf, type PolicyDb, type SymbolTable } from '../binary/policy-db'
import type { Access, Goal } from '../questions/goal'
import { alternativesOf } from '../questions/goal'
import type { RuleIndex } from '../rules/rule-index'
import { CONTEXT_COLUMNS } from './carrying'
import type { Label, Machine } from './machine'
import { TypeNames } from './type-names'

const LONE_PROCESS = 'process'
export const BEGIN = 'begin'
export const NOT_STARTED = '(not started)'
const UNDO: Record<string, string> = { execve: 'undoExecve', setcon: 'undoSetcon' }

export interface Process {
  readonly name: string
  readonly label: Label
}

const typeSet = memoizeWeakly(({ db }: RuleIndex) => new TypeNames(db))
const typeSetWithUnstarted = memoizeWeakly(({ db }: RuleIndex) => new TypeNames(db, [NOT_STARTED]))

/** The processes of the start state. A source that stands for many contexts has a process named after each. */
export function startProcesses(machine: Machine): Process[] {
  const { origins, semantics } = machine.scenario
  const [only] = origins
  const isLone = origins.length === 1 && (semantics === 'types' || only?.context !== undefined)
  const processes = origins.flatMap((origin) =>
    machine
      .startsOf(origin)
      .map((label) => ({ name: origin.name ?? (isLone ? LONE_PROCESS : machine.print(label)), label })),
  )
  return [...new Map(processes.map((process) => [process.name, process])).values()]
}

/** The question with all its processes: what a witness is replayed on. */
export function posedProblem(machine: Machine, goal: Goal): Problem {
  return withGoal(machine, goal, running(machine, forward(machine), startProcesses(machine)))
}

/** The question for one process, which first picks its start where there are several. */
export function loneProblem(machine: Machine, goal: Goal): Problem {
  const starts = distinctLabels(startProcesses(machine).map(({ label }) => label))
  const [first] = starts
  if (first && starts.length === 1) return withGoal(machine, goal, loneModel(machine, first))
  const unstarted = labelTables(machine.template).map(({ field, columns }) =>
    field === 'type' ? NOT_STARTED : firstMember(machine, columns[1]?.name ?? ''),
  )
  const model = running(machine, forward(machine, BEGIN), [{ name: LONE_PROCESS, label: unstarted }])
  const types = typeSetWithUnstarted(machine.scenario.index)
  return withGoal(machine, goal, filled(model, { origin: new FactList(starts.map(contextOf)), Type: types }))
}

/**
 * The model with fewer clauses, for searching. That can only add steps, so a proof for it holds for the whole
 * model. A witness has to be replayed on the whole one.
 */
export function lean(machine: Machine, model: Model): Model {
  const commands = model.commands.map((command) =>
    command.name in UNDO && machine.lastClauseSuffices ? { ...command, pre: command.pre.slice(-1) } : command,
  )
  return { ...model, commands }
}

/** One process and its steps, forwards or backwards, with the start states for `Engine.explore`. */
export function explorable(
  machine: Machine,
  labels: readonly Label[],
  direction: 'forward' | 'backward',
): [Model, Fact[][]] {
  const starts = distinctLabels(labels)
  const undo = steps(machine).map((step) => UNDO[step] as string)
  const template = direction === 'forward' ? forward(machine) : keeping(machine.template, undo)
  const model = running(
    machine,
    template,
    starts.slice(0, 1).map((label) => ({ name: LONE_PROCESS, label })),
  )
  const factsOf = (label: Label): Fact[] =>
    labelTables(model).map((table, field) => ({ table, row: [LONE_PROCESS, label[field] as string] }))
  return [lean(machine, model), starts.map(factsOf)]
}

export function labelTables(model: Model): readonly Table[] {
  return findTable(model, 'con', 'type').component.tables
}

export function labelReader(model: Model): (state: ListedState) => Label {
  const tables = labelTables(model)
  return ({ facts }) => tables.map((table) => facts.find((fact) => fact.table === table)?.row[1] as string)
}

export function running(machine: Machine, template: Model, processes: readonly Process[]): Model {
  const labels = labelTables(template).map(
    (table, field) =>
      [table, new FactList(processes.map(({ name, label }) => [name, label[field] as string]))] as const,
  )
  const sets = { Type: typeSet(machine.scenario.index), Process: setOf(processes.map(({ name }) => name)) }
  return withStart(filled(template, { ...machine.contents, ...sets }), labels)
}

function loneModel(machine: Machine, label: Label): Model {
  return running(machine, forward(machine), [{ name: LONE_PROCESS, label }])
}

function steps({ scenario }: Machine): string[] {
  return Object.keys(UNDO).filter((step) => !scenario.excludedCommands.includes(step))
}

function forward(machine: Machine, ...more: string[]): Model {
  return keeping(machine.template, [...steps(machine), ...more])
}

function keeping(model: Model, commands: readonly string[]): Model {
  return withoutCommands(
    model,
    model.commands.map(({ name }) => name).filter((name) => !commands.includes(name)),
  )
}

export function filled(model: Model, contents: Readonly<Record<string, Facts>>): Model {
  return withStart(
    model,
    Object.entries(contents).map(([name, facts]) => [findTable(model, name), facts]),
  )
}

function withGoal(machine: Machine, goal: Goal, model: Model): Problem {
  const { db } = machine.scenario.index
  const contents = goal.kind === 'holds' ? { holder: holders(machine, goal) } : goalSet(db, goal)
  const leak = model.leaks.find(({ name }) => name === goal.kind) as NamedFormula
  return { model: { ...filled(model, contents), leaks: [leak] }, leak }
}

/** The sets that the models' leak of the goal's kind reads. */
function goalSet(db: PolicyDb, goal: Exclude<Goal, Access>): Record<string, Facts> {
  const names = (table: SymbolTable<Named>, values: readonly number[]): Facts =>
    setOf(values.map((each) => nameOf(table, each)))
  return {
    Goal: names(db.types, goal.types.values()),
    ...(goal.kind === 'takes' && { GoalRole: names(db.roles, goal.roles), GoalUser: names(db.users, goal.users) }),
  }
}

function contextOf(label: Label): Label {
  return label.slice(0, CONTEXT_COLUMNS)
}

function holders(machine: Machine, access: Access): Facts {
  const has = (label: Label): boolean => machine.holds(label, access)
  const all = lazy(() =>
    distinct(alternativesOf(access).flatMap((each) => machine.possibleHolders(each))).flatMap((type) =>
      machine.labelsOf(type).filter(has).map(contextOf),
    ),
  )
  return listable(has, all, () => machine.scenario.index.db.typeCount)
}

function firstMember(machine: Machine, set: string): string {
  return (machine.contents[set] as FactList).rows[0]?.[0] ?? ''
}

function distinctLabels(labels: readonly Label[]): Label[] {
  return [...new Map(labels.map((label) => [rowKey(label), label])).values()]
}
