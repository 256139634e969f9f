import type { CommandIndex, Head } from '../../../shared/model/command-index'
import { tableOf } from '../../../shared/model/lookup'
import type { Command, Component, Formula, Parameter, Stage, Table, Term } from '../../../shared/model/model'
import { NumberLists } from '../../../shared/model/number-lists'
import type { Hierarchy } from './hierarchy'
import { keywordOf } from './names'
import type { ArbacFile, Rule } from './syntax'

export type Action = 'assign' | 'revoke' | 'enrol'

/** The rule that a command was made from: its name ends in the rule's number within its section. */
export function ruleOf(file: ArbacFile, command: string): { action: Action; rule: Rule } {
  const action = command.slice(0, command.indexOf('_')) as Action
  const rules = action === 'revoke' ? file.canRevoke : file.canAssign
  return { action, rule: rules.at(Number(command.slice(command.lastIndexOf('_') + 1)) - 1) }
}

/** What the formulas of a policy's model are written in. */
export interface ModelParts {
  readonly userSet: Component
  readonly ua: Table
  /** Who can act on whom, where that is not everyone on everyone. */
  readonly together: Table | undefined
  readonly hierarchy: Hierarchy
}

/** The user has been given the role or one above it. */
export function countsAs(
  user: Term,
  role: number,
  { roles }: ArbacFile,
  { ua, hierarchy }: Pick<ModelParts, 'ua' | 'hierarchy'>,
): Formula {
  const parts = hierarchy.seniorsOf(role).map(
    (each): Formula => ({
      kind: 'member',
      table: ua,
      args: [user, { kind: 'element', name: roles.at(each).text }],
      negated: false,
    }),
  )
  return parts.length === 1 ? (parts[0] as Formula) : { kind: 'or', parts }
}

type Keywords = readonly (string | undefined)[]

const ACTIONS: readonly Action[] = ['assign', 'revoke', 'enrol']
const ROLE_COLUMN = 1

/** One command for each rule that can apply, and a second for a `NEW` rule. A question touches few of them. */
export function indexCommands(file: ArbacFile, parts: ModelParts): CommandIndex {
  const { roles, canAssign, canRevoke } = file
  const { userSet, ua, hierarchy } = parts
  const keywords = roles.all.map(keywordOf)
  const headsOf = (positive: boolean): Head[] =>
    roles.all.map(({ text }) => ({ table: ua, positive, label: { column: ROLE_COLUMN, name: text } }))
  // Giving role i is head i. Taking it, and the joining of a user, come after those.
  const heads = headsOf(true).concat(headsOf(false), { table: tableOf(userSet), positive: true, label: undefined })
  const [writes, needs] = [new NumberLists(), new NumberLists()]
  /** For each command, its rule's number and its action's, as one. */
  const sources: number[] = []
  // A role with seniors can be had without being given.
  const need = (role: number): void => {
    if (!hierarchy.hasSeniors(role)) needs.push(role)
  }
  const list = (action: Action, rule: Rule, index: number): void => {
    sources.push(index * ACTIONS.length + ACTIONS.indexOf(action))
    writes.push(action === 'revoke' ? roles.all.length + rule.target : rule.target)
    if (action === 'enrol') writes.push(heads.length - 1)
    writes.close()
    need(rule.admin)
    if (!conditionKeyword(rule, keywords)) for (const literal of rule.condition) if (literal >= 0) need(literal)
    needs.close()
  }
  canAssign.forEach((rule, index) => {
    const keyword = conditionKeyword(rule, keywords)
    if (keywords[rule.admin] === 'FALSE' || keyword === 'FALSE' || hierarchy.excludesItself(rule.target)) return
    list('assign', rule, index)
    if (keyword === 'NEW') list('enrol', rule, index)
  })
  canRevoke.forEach((rule, index) => {
    if (keywords[rule.admin] !== 'FALSE') list('revoke', rule, index)
  })

  const build = commandBuilder(file, parts, keywords)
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
  file: ArbacFile,
  { userSet, ua, together, hierarchy }: ModelParts,
  keywords: Keywords,
): (action: Action, index: number) => Command {
  const { roles, canAssign, canRevoke } = file
  const perRole = <T>(make: (role: number) => T): ((role: number) => T) => onDemand(roles.all.length, make)
  const element = perRole((role): Term => ({ kind: 'element', name: roles.at(role).text }))
  const person = (name: string, isNew: boolean) => {
    const parameter: Parameter = { name, set: userSet, isNew }
    const term: Term = { kind: 'variable', variable: parameter }
    const row = perRole((role) => [term, element(role)])
    const holds = perRole((role) => countsAs(term, role, file, { ua, hierarchy }))
    const isNotGiven = perRole((role): Formula => ({ kind: 'member', table: ua, args: row(role), negated: true }))
    const lacks = perRole((role) => hierarchy.seniorsOf(role).map(isNotGiven))
    return { parameter, term, row, holds, lacks }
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
    const pre = [admin.holds(rule.admin)]
    for (const literal of conditionKeyword(rule, keywords) ? [] : rule.condition) {
      if (literal < 0) pre.push(...user.lacks(~literal))
      else pre.push(user.holds(literal))
    }
    if (action === 'assign') for (const rival of hierarchy.excludedBy(rule.target)) pre.push(...user.lacks(rival))
    if (together) pre.push({ kind: 'member', table: together, args: [admin.term, user.term], negated: false })
    const { parameters, prefix, stages } = parts[action]
    const name = prefix(rule.target) + (index + 1)
    return { name, internal: false, parameters, by: admin.term, pre, stages: stages(rule.target) }
  }
}
