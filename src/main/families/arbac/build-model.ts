import { withIndexedCommands } from '../../../shared/model/command-index'
import { FactList, type Row } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type { Category, Component, Formula, Model, NamedFormula, Table, Term } from '../../../shared/model/model'
import { indexCommands } from './commands'
import { keywordOf } from './names'
import type { ArbacFile } from './syntax'

export function buildModel(file: ArbacFile, name: string): Model {
  const roles = file.roles.all
  const admitsNewUsers = roles.some((role) => keywordOf(role) === 'NEW')
  const roleSet = component('Role', 'LS', false)
  const userSet = component('User', 'ES', admitsNewUsers)
  const ua = component('ua', 'LA', true, [userSet, roleSet])
  const { users, assignments } = startState(file)
  const model = {
    name,
    components: [roleSet, userSet, ua],
    definitions: [],
    constraints: [],
    leaks: buildLeaks(file, userSet, tableOf(ua)),
    start: new Map([
      [tableOf(roleSet), new FactList(roles.filter((role) => role.declared).map((role) => [role.text]))],
      [tableOf(userSet), new FactList(users.map((user) => [user]))],
      [tableOf(ua), new FactList(assignments)],
    ]),
  }
  return withIndexedCommands(model, indexCommands(file, userSet, tableOf(ua)))
}

/** A set, or with `columns` a relation. */
function component(name: string, category: Category, dynamic: boolean, columns?: Component[]): Component {
  const tables: Table[] = []
  const declared = dynamic ? 'dynamic' : 'static'
  const result: Component = { name, shape: columns ? 'relation' : 'set', category, declared, dynamic, tables }
  tables.push({ component: result, columns: columns ?? [result] })
  return result
}

function element(name: string): Term {
  return { kind: 'element', name }
}

function buildLeaks(file: ArbacFile, userSet: Component, table: Table): NamedFormula[] {
  return file.goals.map(({ user, role }, index) => {
    const name = index === 0 ? 'goal' : `goal${index + 1}`
    const holds = (who: Term): Formula => ({ kind: 'member', table, args: [who, element(role.text)], negated: false })
    if (user) return { name, formula: holds(element(user.text)) }
    const variable = { name: 'user', set: userSet }
    return { name, formula: { kind: 'exists', variables: [variable], body: holds({ kind: 'variable', variable }) } }
  })
}

/**
 * Any number of each kind of newcomer may join, but no run needs more of a kind than one for each
 * administrative role and one to reach the goal.
 */
function startState(file: ArbacFile): { users: string[]; assignments: Row[] } {
  const rolesOf = new Map(file.users.all.map((user) => [user, new Set(file.newcomers.get(user))]))
  for (const [user, role] of file.assignments) rolesOf.get(user)?.add(role)
  const adminRoles = new Set<number>()
  for (const rules of file.newcomers.size > 0 ? [file.canAssign, file.canRevoke] : []) {
    for (let index = 0; index < rules.count; index++) adminRoles.add(rules.at(index).admin)
  }
  const copies = adminRoles.size + 1
  const users: string[] = []
  const assignments: Row[] = []
  for (const [user, roles] of rolesOf) {
    for (let copy = 1; copy <= (file.newcomers.has(user) ? copies : 1); copy++) {
      const name = copy === 1 ? user.text : `${user.text}#${copy}`
      users.push(name)
      for (const role of roles) assignments.push([name, role.text])
    }
  }
  return { users, assignments }
}
