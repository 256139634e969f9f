import type { CommandIndex, Head } from '../../../shared/model/command-index'
import { tableOf } from '../../../shared/model/lookup'
import type { Command, Component, Formula, Parameter, Stage, Table, Term } from '../../../shared/model/model'
import { NumberLists } from '../../../shared/model/number-lists'
import { keywordOf } from './names'
import type { ArbacFile, Rule } from './syntax'

export type Action = 'assign' | 'revoke' | 'enrol'

/** The rule that a command was made from: its name ends in the rule's number within its section. */
export function ruleOf(file: ArbacFile, command: string): { action: Action; rule: Rule } {
  const action = command.slice(0, command.indexOf('_')) as Action
  const rules = action === 'revoke' ? file.canRevoke : file.canAssign
  return { action, rule: rules.at(Number(command.slice(command.lastIndexOf('_') + 1)) - 1) }
}

type Keywords = readonly (string | undefined)[]

const ACTIONS: readonly Action[] = ['assign', 'revoke', 'enrol']
const ROLE_COLUMN = 1

/** One command for each rule that can apply, and a second for a `NEW` rule. A question touches few of them. */
export function indexCommands(file: ArbacFile, userSet: Component, ua: Table): CommandIndex {
  const { roles, canAssign, canRevoke } = file
  const keywords = roles.all.map(keywordOf)
  const headsOf = (positive: boolean): Head[] =>
    roles.all.map(({ text }) => ({ table: ua, positive, label: { column: ROLE_COLUMN, name: text } }))
  // Giving role i is head i. Taking it, and the joining of a user, come after those.
  const heads = headsOf(true).concat(headsOf(false), { table: tableOf(userSet), positive: true, label: undefined })
  const [writes, needs] = [new NumberLists(), new NumberLists()]
  /** For each command, its rule's number and its action's, as one. */
  const sources: number[] = []
  const list = (action: Action, rule: Rule, index: number): void => {
    sources.push(index * ACTIONS.length + ACTIONS.indexOf(action))
    writes.push(action === 'revoke' ? roles.all.length + rule.target : rule.target)
    if (action === 'enrol') writes.push(heads.length - 1)
    writes.close()
    needs.push(rule.admin)
    if (!conditionKeyword(rule, keywords)) for (const literal of rule.condition) if (literal >= 0) needs.push(literal)
    needs.close()
  }
  canAssign.forEach((rule, index) => {
    const keyword = conditionKeyword(rule, keywords)
    if (keywords[rule.admin] === 'FALSE' || keyword === 'FALSE') return
    list('assign', rule, index)
    if (keyword === 'NEW') list('enrol', rule, index)
  })
  canRevoke.forEach((rule, index) => {
    if (keywords[rule.admin] !== 'FALSE') list('revoke', rule, index)
  })

  const build = commandBuilder(file, userSet, ua, keywords)
  const command = onDemand(sources.length, (number) => {
    const source = sources[number] as number
    return build(ACTIONS[source % ACTIONS.length] as Action, Math.floor(source / ACTIONS.length))
  })
  return { heads, writes, needs: () => needs, command }
}

/** `TRUE`, `FALSE` or `NEW`, where that is the whole condition. */
function conditionKeyword({ condition }: Rule, keywords: Keywords): string | undefined {
  const first = condition.length === 1 ? (condition[0] as number) : -1
  return first >= 0 ? keywords[first] : undefined
}

function onDemand<T>(count: number, make: (number: number) => T): (number: number) => T {
  const made = new Array<T | undefined>(count).fill(undefined)
  return (number) => (made[number] ??= make(number))
}

/** Commands share their parameters, clauses and effects, so that a rule costs little more than its own object. */
function commandBuilder(
  { roles, canAssign, canRevoke }: ArbacFile,
  userSet: Component,
  ua: Table,
  keywords: Keywords,
): (action: Action, index: number) => Command {
  const perRole = <T>(make: (role: number) => T): ((role: number) => T) => onDemand(roles.all.length, make)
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
  const sharedParts = (action: Action, { parameter, row }: typeof user) => {
    const kind = action === 'revoke' ? 'remove' : 'add'
    return {
      parameters: [admin.parameter, parameter],
      prefix: perRole((role) => `${action}_${roles.at(role).text}_`),
      stages: perRole((role): Stage[] => [{ kind: 'post', effects: [{ kind, table: ua, args: row(role) }] }]),
    }
  }
  const parts = {
    assign: sharedParts('assign', user),
    revoke: sharedParts('revoke', user),
    enrol: sharedParts('enrol', person('user', true)),
  }

  return (action, index) => {
    const rule = (action === 'revoke' ? canRevoke : canAssign).at(index)
    const pre = new Array<Formula>(conditionKeyword(rule, keywords) ? 1 : rule.condition.length + 1)
    pre[0] = admin.holds(rule.admin)
    for (let at = 1; at < pre.length; at++) {
      const literal = rule.condition[at - 1] as number
      pre[at] = literal < 0 ? user.lacks(~literal) : user.holds(literal)
    }
    const { parameters, prefix, stages } = parts[action]
    return { name: prefix(rule.target) + (index + 1), internal: false, parameters, pre, stages: stages(rule.target) }
  }
}
