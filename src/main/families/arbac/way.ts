// A witness in the words of `who` and `audit`. Of the rules that could end it, the first by name is taken, so that the
// order of a file's entries changes no finding.

import type { WitnessStep } from '../../../shared/api/result'
import { suppliedIndex, withCommands } from '../../../shared/model/command-index'
import { holds } from '../../../shared/model/evaluate'
import { step } from '../../../shared/model/interpreter'
import { startRows, tableOf } from '../../../shared/model/lookup'
import type { Command, Component, Input, Model, NamedFormula } from '../../../shared/model/model'
import { State } from '../../../shared/model/state'
import type { Way } from '../actors'
import { byName, distinct, groupBy, lazy, memoize } from '../collections'
import { ruleOf } from './commands'
import { keywordOf } from './names'
import type { ArbacFile, Rule } from './syntax'

export interface ArbacWay extends Way {
  /** The rules by which its steps give roles. */
  readonly rules: readonly Rule[]
  /** Whether the user gains a role, and then uses that role to change its own. */
  readonly isSelfPromotion: boolean
}

type Reading = Omit<ArbacWay, 'aim' | 'steps'>

/** A role that more rules give than this keeps the rule that the engine found. */
const MOST_RULES_TRIED = 500

/** The same for a rule however its condition is ordered, since a finding's id is made of it. */
function ruleInWords(file: ArbacFile, { admin, condition, target }: Rule): string {
  const sorted = (roles: readonly number[]): string[] =>
    roles
      .map((role) => file.roles.at(role))
      .filter((role) => !keywordOf(role))
      .map(({ text }) => text)
      .sort()
  const [held, lacked] = [
    sorted(condition.filter((role) => role >= 0)),
    sorted(condition.filter((role) => role < 0).map((role) => ~role)),
  ]
  const needs = [
    held.length > 0 && `with ${held.join(' and ')}`,
    lacked.length > 0 && `without ${lacked.join(' or ')}`,
  ].filter(Boolean)
  return `the rule that lets ${file.roles.at(admin).text} give ${file.roles.at(target).text} to ${['anyone', needs.join(' but ')].join(' ').trim()}`
}

function readingOf(file: ArbacFile, inputs: readonly Input[]): Reading {
  const steps = inputs.map(({ command, args }) => ({ ...ruleOf(file, command), args }))
  const last = steps.at(-1)
  const own = steps.filter(({ args }) => args.user === last?.args.user)
  const gained = new Set(own.flatMap(({ action, rule }) => (action === 'revoke' ? [] : rule.target)))
  return {
    route: own.map(({ action, rule }) => `${action === 'revoke' ? 'not ' : ''}${file.roles.at(rule.target).text}`),
    through: last && ruleInWords(file, last.rule),
    rules: steps.flatMap(({ action, rule }) => (action === 'revoke' ? [] : rule)),
    isSelfPromotion: own.some(({ rule, args }) => args.admin === args.user && gained.has(rule.admin)),
  }
}

function replay(start: State, inputs: readonly Input[]): State | undefined {
  let state = start
  for (const input of inputs) {
    const outcome = step(state, input)
    if (!outcome.allowed) return undefined
    state = outcome.state
  }
  return state
}

/** The commands that give or take one role, found without making those of all the other rules. */
function commandsByRole(file: ArbacFile, model: Model): (role: number) => Command[] {
  const index = suppliedIndex(model)
  if (!index) {
    const groups = lazy(() => groupBy(model.commands, ({ name }) => ruleOf(file, name).rule.target))
    return (role) => groups().get(role) ?? []
  }
  const { writes } = index
  // A command's first head is the role that it gives, or that number after all the roles for one that it takes.
  const roleOf = (number: number): number => writes.item(writes.start(number)) % file.roles.all.length
  const numbers = lazy(() => groupBy(Array(writes.count).keys(), roleOf))
  return memoize((role) => (numbers().get(role) ?? []).map((number) => index.command(number)))
}

/** `whole` is the model under the audit's conditions, and each witness comes with the part of it that it was found in. */
export function witnessReader(
  file: ArbacFile,
  whole: Model,
): (witness: readonly WitnessStep[], part: Model, leak: NamedFormula) => Reading {
  const commandsOn = commandsByRole(file, whole)
  const wordsOf = memoize((command: string) => ruleInWords(file, ruleOf(file, command).rule))
  const giving = memoize((role: number) => {
    const names = commandsOn(role).flatMap(({ name }) => (ruleOf(file, name).action === 'assign' ? name : []))
    return names.length > MOST_RULES_TRIED ? [] : names.sort((a, b) => byName(wordsOf(a), wordsOf(b)))
  })

  return (witness, part, leak) => {
    const user = witness.at(-1)?.args.user as string
    const users = Array.from(startRows(part, tableOf(part.components[1] as Component)), ([name]) => name as string)
    const roles = witness.map(({ command }) => ruleOf(file, command).rule.target)
    const start = lazy(() => State.start(withCommands(part, distinct(roles).flatMap(commandsOn))))
    let best: readonly Input[] = witness
    // Any step that gives the user a role could come last, if the others work without it.
    for (const [at, { command, args }] of witness.entries()) {
      if (args.user !== user || ruleOf(file, command).action !== 'assign') continue
      const last = wordsOf((best.at(-1) as Input).command)
      const earlier = giving(roles[at] as number).filter((name) => byName(wordsOf(name), last) < 0)
      const others = witness.toSpliced(at, 1)
      const before = earlier.length > 0 && replay(start(), others)
      if (!before) continue
      const ending = earlier
        .flatMap((name) => users.map((admin): Input => ({ command: name, args: { admin, user } })))
        .find((input) => {
          const end = replay(before, [input])
          return end && holds(leak.formula, end)
        })
      if (ending) best = [...others, ending]
    }
    return readingOf(file, best)
  }
}
