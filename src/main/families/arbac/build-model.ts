import { withIndexedCommands } from '../../../shared/model/command-index'
import { FactList, type Row } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type { Category, Component, Formula, Model, NamedFormula, Table, Term } from '../../../shared/model/model'
import { countsAs, indexCommands, type ModelParts } from './commands'
import { Hierarchy } from './hierarchy'
import { keywordOf, type Name } from './names'
import type { ArbacFile, Goal } from './syntax'

export function buildModel(file: ArbacFile, name: string): Model {
  const roles = file.roles.all
  const admitsNewUsers = roles.some((role) => keywordOf(role) === 'NEW')
  const roleSet = component('Role', 'LS', false)
  const userSet = component('User', 'ES', admitsNewUsers)
  const ua = component('ua', 'LA', true, [userSet, roleSet])
  const together = file.casts.length > 0 ? component('together', 'RR', false, [userSet, userSet]) : undefined
  const parts = { userSet, ua: tableOf(ua), together: together && tableOf(together), hierarchy: new Hierarchy(file) }
  const { users, assignments } = startState(file)
  const start = new Map([
    [tableOf(roleSet), new FactList(roles.filter((role) => role.declared).map((role) => [role.text]))],
    [tableOf(userSet), new FactList(users.map((user) => [user]))],
    [tableOf(ua), new FactList(assignments)],
  ])
  if (parts.together) {
    const pairs = file.casts.flatMap((cast) => cast.flatMap((first) => cast.map((second) => [first.text, second.text])))
    start.set(parts.together, new FactList(pairs))
  }
  const model = {
    name,
    components: [roleSet, userSet, ua, ...(together ? [together] : [])],
    definitions: [],
    constraints: [],
    leaks: file.goals.map((goal, index) => ({ name: goalName(index), formula: goalFormula(goal, file, parts) })),
    start,
  }
  return withIndexedCommands(model, indexCommands(file, parts))
}

export function goalName(index: number): string {
  return index === 0 ? 'goal' : `goal${index + 1}`
}

/** A leak of a model that `buildModel` made of this file: any of the goals is met. */
export function leakOf(goals: readonly Goal[], file: ArbacFile, { components }: Model): NamedFormula {
  const [, userSet, ua] = components as [Component, Component, Component]
  const parts = { userSet, ua: tableOf(ua), hierarchy: new Hierarchy(file) }
  return {
    name: 'asked',
    formula: joined(
      'or',
      goals.map((goal) => goalFormula(goal, file, parts)),
    ),
  }
}

/** A set, or with `columns` a relation. */
function component(name: string, category: Category, dynamic: boolean, columns?: Component[]): Component {
  const tables: Table[] = []
  const declared = dynamic ? 'dynamic' : 'static'
  const result: Component = { name, shape: columns ? 'relation' : 'set', category, declared, dynamic, tables }
  tables.push({ component: result, columns: columns ?? [result] })
  return result
}

function joined(kind: 'and' | 'or', parts: Formula[]): Formula {
  return parts.length === 1 ? (parts[0] as Formula) : { kind, parts }
}

function goalFormula({ user, roles }: Goal, file: ArbacFile, parts: Omit<ModelParts, 'together'>): Formula {
  const numbers = roles.map((role) => file.roles.all.indexOf(role))
  const holds = (who: Term): Formula =>
    joined(
      'and',
      numbers.map((role) => countsAs(who, role, file, parts)),
    )
  if (user) return holds({ kind: 'element', name: user.text })
  const variable = { name: 'user', set: parts.userSet }
  return { kind: 'exists', variables: [variable], body: holds({ kind: 'variable', variable }) }
}

/**
 * Any number of each kind of newcomer may join, but no run needs more of a kind than one for each
 * administrative role and one to reach the goal. Any other user is there once.
 */
export function copiesOf(file: ArbacFile, user: string): string[] {
  if (!file.newcomers.has(file.users.find(user) as Name)) return [user]
  const adminRoles = new Set<number>()
  for (const rules of [file.canAssign, file.canRevoke]) rules.forEach(({ admin }) => void adminRoles.add(admin))
  return [user, ...Array.from(adminRoles, (_, at) => `${user}#${at + 2}`)]
}

function startState(file: ArbacFile): { users: string[]; assignments: Row[] } {
  const rolesOf = new Map(file.users.all.map((user) => [user, new Set(file.newcomers.get(user))]))
  for (const [user, role] of file.assignments) rolesOf.get(user)?.add(role)
  const users: string[] = []
  const assignments: Row[] = []
  for (const [user, roles] of rolesOf) {
    for (const name of file.newcomers.has(user) ? copiesOf(file, user.text) : [user.text]) {
      users.push(name)
      for (const role of roles) assignments.push([name, role.text])
    }
  }
  return { users, assignments }
}
