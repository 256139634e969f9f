import { FactList, type Row } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type {
  Category,
  Command,
  Component,
  Formula,
  Model,
  NamedFormula,
  Parameter,
  Stage,
  Table,
  Term,
} from '../../../shared/model/model'
import { type ArbacFile, keywordOf, type Name, type Rule } from './syntax'

export type Action = 'assign' | 'revoke' | 'enrol'

/** The rule that a command was made from: its name ends in the rule's number within its section. */
export function ruleOf(file: ArbacFile, command: string): { action: Action; rule: Rule } {
  const action = command.slice(0, command.indexOf('_')) as Action
  const rules = action === 'revoke' ? file.canRevoke : file.canAssign
  return { action, rule: rules[Number(command.slice(command.lastIndexOf('_') + 1)) - 1] as Rule }
}

export function buildModel(file: ArbacFile, name: string): Model {
  const roles = [...file.roles.values()]
  const admitsNewUsers = roles.some((role) => keywordOf(role) === 'NEW')
  const roleSet = component('Role', 'LS', false)
  const userSet = component('User', 'ES', admitsNewUsers)
  const ua = component('ua', 'LA', true, [userSet, roleSet])
  const { users, assignments } = startState(file)
  return {
    name,
    components: [roleSet, userSet, ua],
    definitions: [],
    commands: buildCommands(file, roles, userSet, tableOf(ua)),
    constraints: [],
    leaks: buildLeaks(file, userSet, tableOf(ua)),
    start: new Map([
      [tableOf(roleSet), new FactList(roles.filter((role) => role.declared).map((role) => [role.text]))],
      [tableOf(userSet), new FactList(users.map((user) => [user]))],
      [tableOf(ua), new FactList(assignments)],
    ]),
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

function element(name: string): Term {
  return { kind: 'element', name }
}

/** Commands share their parameters, clauses and effects, so that a rule costs little more than its own object. */
function buildCommands(file: ArbacFile, roles: readonly Name[], userSet: Component, table: Table): Command[] {
  const admin: Parameter = { name: 'admin', set: userSet, isNew: false }
  const perRole = <T>(make: (role: Term) => T): ((index: number) => T) => {
    const made = new Array<T | undefined>(roles.length).fill(undefined)
    return (index) => (made[index] ??= make(element((roles[index] as Name).text)))
  }
  const clauses = (variable: Parameter, negated: boolean) => {
    const term: Term = { kind: 'variable', variable }
    return perRole((role): Formula => ({ kind: 'member', table, args: [term, role], negated }))
  }
  const adminHolds = clauses(admin, false)
  const maker = (action: Action, user: Parameter) => {
    const parameters = [admin, user]
    const term: Term = { kind: 'variable', variable: user }
    const kind = action === 'revoke' ? 'remove' : 'add'
    const stagesOf = perRole((role): Stage[] => [{ kind: 'post', effects: [{ kind, table, args: [term, role] }] }])
    return ({ target }: Rule, index: number, pre: Formula[]): Command => ({
      name: `${action}_${target.text}_${index + 1}`,
      internal: false,
      parameters,
      pre,
      stages: stagesOf(target.index),
    })
  }
  const user: Parameter = { name: 'user', set: userSet, isNew: false }
  const [holds, lacks] = [clauses(user, false), clauses(user, true)]
  const [assign, revoke] = [maker('assign', user), maker('revoke', user)]
  const enrol = maker('enrol', { ...user, isNew: true })

  const commands: Command[] = []
  file.canAssign.forEach((rule, index) => {
    const { admin, condition } = rule
    const first = condition[0] as number
    const keyword = first >= 0 ? keywordOf(roles[first] as Name) : undefined
    if (!admin.declared || keyword === 'FALSE') return
    const pre = new Array<Formula>(keyword ? 1 : condition.length + 1)
    pre[0] = adminHolds(admin.index)
    for (let at = 1; at < pre.length; at++) {
      const literal = condition[at - 1] as number
      pre[at] = literal < 0 ? lacks(~literal) : holds(literal)
    }
    commands.push(assign(rule, index, pre))
    if (keyword === 'NEW') commands.push(enrol(rule, index, pre))
  })
  file.canRevoke.forEach((rule, index) => {
    if (rule.admin.declared) commands.push(revoke(rule, index, [adminHolds(rule.admin.index)]))
  })
  return commands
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
  const rolesOf = new Map([...file.users.values()].map((user) => [user, new Set(file.newcomers.get(user))]))
  for (const [user, role] of file.assignments) rolesOf.get(user)?.add(role)
  const adminRoles = file.newcomers.size > 0 ? file.canAssign.concat(file.canRevoke).map(({ admin }) => admin) : []
  const copies = new Set(adminRoles).size + 1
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
