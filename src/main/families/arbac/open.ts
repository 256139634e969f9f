import type { CheckResult, PolicyInfo } from '../../../shared/api/question'
import type { WitnessStep } from '../../../shared/api/result'
import { printFormula } from '../../../shared/language/print'
import type { Source } from '../../../shared/language/span'
import type { Model } from '../../../shared/model/model'
import { checkLeak, inSteps, poseLeak } from '../named-leaks'
import type { Policy } from '../policy'
import { buildModel } from './build-model'
import { checkArbac } from './check'
import { ruleOf } from './commands'
import { entryLocator } from './locate'
import { keywordOf } from './names'
import { parseArbac } from './parse'
import { ArbacRulebook, canonical } from './rulebook'
import type { ArbacFile, Goal } from './syntax'

export function openArbac(source: Source): Policy {
  return openParsedArbac(parseArbac(source), source)
}

export function openParsedArbac(file: ArbacFile, source: Source): Policy {
  checkArbac(file, source)
  const model = buildModel(file, 'Arbac')
  const absent = ['UA', 'CR', 'CA'].filter((section) => !file.sections.has(section))
  const warnings = absent.map((section) => `The file has no ${section} section, which is read as an empty one.`)
  const warned = warnings.length > 0 && { warnings }
  const rulebook = new ArbacRulebook(file, model)
  const cut = (_: Model, rules?: readonly string[]): Model => rulebook.without(rules)
  return {
    kind: 'arbac',
    rulebook: () => rulebook,
    locate: entryLocator(source, canonical),
    info: () => ({ ...describe(file, model), ...warned }),
    model: () => model,
    pose: (question) => poseLeak(model, question, cut),
    check(question, engine) {
      const result = checkLeak(model, question, engine, cut)
      const goal = file.goals[model.leaks.findIndex(({ name }) => name === result.question.leak)] as Goal
      return {
        ...result,
        ...(result.witness && { witness: result.witness.map((step) => explainStep(file, source, step)) }),
        summary: summarise(goal, result),
        assumptions: [...assumptions(file), ...result.assumptions],
        ...warned,
      }
    },
  }
}

function describe(file: ArbacFile, model: Model): PolicyInfo {
  return {
    kind: 'arbac',
    counts: {
      roles: file.roles.all.filter(({ declared }) => declared).length,
      users: file.users.all.length,
      assignments: file.assignments.length,
      canAssign: file.canAssign.count,
      canRevoke: file.canRevoke.count,
    },
    leaks: model.leaks.map(({ name, formula }) => ({ name, formula: printFormula(formula) })),
  }
}

function explainStep(file: ArbacFile, source: Source, step: WitnessStep): WitnessStep {
  const { action, rule } = ruleOf(file, step.command)
  const { admin, user } = step.args
  const role = file.roles.at(rule.target).text
  const written = source.text.slice(rule.start, rule.end).replace(/\s+/g, ' ')
  const deed = {
    assign: `gives ${role} to ${user}`,
    revoke: `takes ${role} from ${user}`,
    enrol: `gives ${role} to a new user, ${user}`,
  }[action]
  return {
    ...step,
    changes: step.changes.filter(({ component }) => component === 'ua'),
    because: [`${action === 'revoke' ? 'CR' : 'CA'} ${written}`, ...step.because],
    summary: `${admin}, as ${file.roles.at(rule.admin).text}, ${deed}`,
  }
}

function summarise({ user, role }: Goal, { verdict, witness = [], leaked }: CheckResult): string {
  if (verdict === 'safe') return `${user ? `${user.text} can never` : 'No user can ever'} hold ${role.text}.`
  const who = user?.text ?? leaked?.user ?? 'a user'
  if (verdict === 'unknown') return `It is not known whether ${who} can come to hold ${role.text}.`
  if (witness.length === 0) return `${who} holds ${role.text} from the start.`
  return `${who} can come to hold ${role.text} ${inSteps(witness.length)}.`
}

function assumptions(file: ArbacFile): string[] {
  const usesNew = file.roles.all.some((role) => keywordOf(role) === 'NEW')
  const listed = file.sections.has('ADMIN') ? ', listed under ADMIN or not' : ''
  return [
    `Whoever holds a rule's administrative role may apply it${listed}, also to themselves.`,
    ...(usesNew ? ['A NEW rule may give its role to a user who joins, or to one who is already there.'] : []),
    ...(file.newcomers.size > 0 ? ['Any number of users of each kind under Newusers may join.'] : []),
    ...(usesNew || file.newcomers.size > 0 ? [] : ['There are no users but those that the file lists.']),
  ]
}
