import type { Command, Component, Formula, Parameter, Stage, Table, Term } from '../../../shared/model/model'
import { keywordOf } from './names'
import type { ArbacFile, Rule } from './syntax'

export type Action = 'assign' | 'revoke' | 'enrol'

/** The rule that a command was made from: its name ends in the rule's number within its section. */
export function ruleOf(file: ArbacFile, command: string): { action: Action; rule: Rule } {
  const action = command.slice(0, command.indexOf('_')) as Action
  const rules = action === 'revoke' ? file.canRevoke : file.canAssign
  return { action, rule: rules.at(Number(command.slice(command.lastIndexOf('_') + 1)) - 1) }
}

/** Commands share their parameters, clauses and effects, so that a rule costs little more than its own object. */
export function buildCommands({ roles, canAssign, canRevoke }: ArbacFile, userSet: Component, ua: Table): Command[] {
  const perRole = <T>(make: (role: number) => T): ((role: number) => T) => {
    const made = new Array<T | undefined>(roles.all.length).fill(undefined)
    return (role) => (made[role] ??= make(role))
  }
  const element = perRole((role): Term => ({ kind: 'element', name: roles.at(role).text }))
  const person = (name: string, isNew: boolean) => {
    const parameter: Parameter = { name, set: userSet, isNew }
    const term: Term = { kind: 'variable', variable: parameter }
    const row = perRole((role) => [term, element(role)])
    const clause = (negated: boolean) =>
      perRole((role): Formula => ({ kind: 'member', table: ua, args: row(role), negated }))
    return { parameter, row, holds: clause(false), lacks: clause(true) }
  }
  const [admin, user] = [person('admin', false), person('user', false)]
  const maker = (action: Action, { parameter, row }: typeof user) => {
    const parameters = [admin.parameter, parameter]
    const kind = action === 'revoke' ? 'remove' : 'add'
    const prefix = perRole((role) => `${action}_${roles.at(role).text}_`)
    const stages = perRole((role): Stage[] => [{ kind: 'post', effects: [{ kind, table: ua, args: row(role) }] }])
    return (target: number, index: number, pre: Formula[]): Command => ({
      name: prefix(target) + (index + 1),
      internal: false,
      parameters,
      pre,
      stages: stages(target),
    })
  }
  const [assign, revoke, enrol] = [maker('assign', user), maker('revoke', user), maker('enrol', person('user', true))]
  const keywords = roles.all.map(keywordOf)

  const commands: Command[] = []
  canAssign.forEach((rule, index) => {
    const { condition, target } = rule
    const first = condition[0] as number
    const keyword = first >= 0 ? keywords[first] : undefined
    if (keywords[rule.admin] === 'FALSE' || keyword === 'FALSE') return
    const pre = new Array<Formula>(keyword ? 1 : condition.length + 1)
    pre[0] = admin.holds(rule.admin)
    for (let at = 1; at < pre.length; at++) {
      const literal = condition[at - 1] as number
      pre[at] = literal < 0 ? user.lacks(~literal) : user.holds(literal)
    }
    commands.push(assign(target, index, pre))
    if (keyword === 'NEW') commands.push(enrol(target, index, pre))
  })
  canRevoke.forEach((rule, index) => {
    if (keywords[rule.admin] !== 'FALSE') commands.push(revoke(rule.target, index, [admin.holds(rule.admin)]))
  })
  return commands
}
