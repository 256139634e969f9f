import type { CheckResult, PolicyInfo, Question } from '../../../shared/api/question'
import type { WitnessStep } from '../../../shared/api/result'
import { printFormula } from '../../../shared/language/print'
import type { Source } from '../../../shared/language/span'
import type { Engine } from '../../../shared/model/engine'
import type { Model } from '../../../shared/model/model'
import { replay } from '../../../shared/model/replay'
import { inWords } from '../../../shared/reports/words'
import { checkLeak, inSteps, whatIfAssumptions } from '../named-leaks'
import type { Policy } from '../policy'
import { withNotes } from '../with-notes'
import { arbacActors } from './actors'
import { readQuestion } from './asking'
import { buildModel, leakOf } from './build-model'
import { checkArbac } from './check'
import { ruleOf } from './commands'
import { directionWarnings, safeEitherWay } from './direction'
import { printRule } from './entries'
import { listEntries } from './listing'
import { entryLocator } from './locate'
import { missingSections } from './missing-sections'
import { keywordOf } from './names'
import { parseArbac } from './parse'
import { rewrite, whyFixed } from './rewrite'
import { routingOf } from './routing'
import { ArbacRulebook } from './rulebook'
import { slicesOf } from './slices'
import type { ArbacFile, Goal } from './syntax'

export function openArbac(source: Source): Policy {
  return openParsedArbac(parseArbac(source), source)
}

export function openParsedArbac(file: ArbacFile, source: Source): Policy {
  checkArbac(file, source)
  const model = buildModel(file, 'Arbac')
  const missing = missingSections(file)
  const warnings = [...missing.warnings, ...directionWarnings(file)]
  const rulebook = new ArbacRulebook(file, model)
  const checkAs = (other: ArbacFile, question: Question, engine: Engine): CheckResult =>
    openParsedArbac(other, source).check(question, engine)
  const policy: Policy = {
    kind: 'arbac',
    rulebook: () => rulebook,
    routing: (question) => routingOf(rulebook.under(question).file),
    locate: entryLocator(source),
    rewrite: (change) => rewrite(file, source, change),
    queries: {
      'arbac.names': () => ({
        users: file.users.all.map(({ text }) => text),
        roles: file.roles.all.filter(({ declared }) => declared).map(({ text }) => text),
      }),
      'arbac.entries': (query) => ({ ...listEntries(file, query), whyFixed: whyFixed(source) }),
    },
    info: () => describe(file, model),
    model: () => model,
    pose: (question) => rulebook.pose(question),
    actors(conditions) {
      const book = rulebook.under(conditions)
      const notes = { assumptions: [...assumptions(file), ...whatIfAssumptions(conditions)] }
      return arbacActors(book.file, slicesOf(book, conditions, checkAs), notes)
    },
    check(question, engine) {
      const book = rulebook.under(question)
      const { goals, rest, leakIn } = readQuestion(book.file, book.model, question)
      const asRead = checkLeak(book.model, rest, engine, { leakIn, ...book.posing(question) })
      const result = safeEitherWay(asRead, file, (other) => checkAs(other, question, engine))
      const { from, reach, leak } = question
      const { leak: _, ...whatIf } = result.question
      return {
        ...result,
        ...(leakIn && {
          question: { ...(leak && { leak }), ...(from && { from }), ...(reach && { reach }), ...whatIf },
        }),
        ...(result.witness && { witness: result.witness.map((step) => explainStep(book.file, source, step)) }),
        summary: summarise(goals, result, () => goalMet(goals, book, question, result)),
        assumptions: [...assumptions(file), ...result.assumptions],
      }
    },
  }
  return withNotes(policy, { assumptions: [], warnings, gaps: missing.gaps })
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
      ...(file.hierarchy.length > 0 && { hierarchy: file.hierarchy.length }),
      ...(file.exclusions.length > 0 && { exclusions: file.exclusions.length }),
    },
    leaks: model.leaks.map(({ name, formula }) => ({ name, formula: printFormula(formula) })),
  }
}

function explainStep(file: ArbacFile, source: Source, step: WitnessStep): WitnessStep {
  const { action, rule } = ruleOf(file, step.command)
  const { admin, user } = step.args
  const role = file.roles.at(rule.target).text
  const section = action === 'revoke' ? 'CR' : 'CA'
  const written = source.text.slice(rule.start, rule.end).replace(/\s+/g, ' ')
  const quoted = written.startsWith('<') ? `${section} ${written}` : written || printRule(file, section, rule)
  const deed = {
    assign: `gives ${role} to ${user}`,
    revoke: `takes ${role} from ${user}`,
    enrol: `gives ${role} to a new user, ${user}`,
  }[action]
  return {
    ...step,
    changes: step.changes.filter(({ component }) => component === 'ua'),
    because: [quoted, ...step.because],
    summary: `${admin}, as ${file.roles.at(rule.admin).text}, ${deed}`,
  }
}

/** Which of several goals the witness meets, and by whom. */
function goalMet(
  goals: readonly Goal[],
  book: ArbacRulebook,
  question: Question,
  { witness = [], leaked }: CheckResult,
): Met {
  const met = (goal: Goal, user: string | undefined): Met => ({ who: goal.user?.text ?? user ?? 'a user', goal })
  if (goals.length === 1) return met(goals[0] as Goal, leaked?.user)
  const { model } = book.pose(question)
  for (const goal of goals) {
    const outcome = replay(model, leakOf([goal], book.file, model), witness)
    if (outcome.valid) return met(goal, outcome.leaked?.user)
  }
  throw new Error('A witness meets none of the goals that it was found for.')
}

interface Met {
  readonly who: string
  readonly goal: Goal
}

function rolesInWords({ roles }: Goal): string {
  return `${inWords(roles.map(({ text }) => text))}${roles.length > 1 ? ' at once' : ''}`
}

function summarise(goals: readonly Goal[], { verdict, witness = [] }: CheckResult, met: () => Met): string {
  if (verdict === 'unsafe') {
    const { who, goal } = met()
    if (witness.length === 0) return `${who} holds ${rolesInWords(goal)} from the start.`
    return `${who} can come to hold ${rolesInWords(goal)} ${inSteps(witness.length)}.`
  }
  const users = [...new Set(goals.flatMap(({ user }) => user?.text ?? []))]
  const what = [...new Set(goals.map(rolesInWords))].join(' or ')
  if (verdict === 'unknown')
    return `It is not known whether ${users.join(' or ') || 'a user'} can come to hold ${what}.`
  return `${users.length > 0 ? `${inWords(users)} can never` : 'No user can ever'} hold ${what}.`
}

function assumptions(file: ArbacFile): string[] {
  const usesNew = file.roles.all.some((role) => keywordOf(role) === 'NEW')
  const [senior, junior] = file.hierarchy[0] ?? []
  const listed = file.sections.has('ADMIN') ? ', listed under ADMIN or not' : ''
  return [
    `Whoever holds a rule's administrative role may apply it${listed}, also to themselves.`,
    ...(senior && junior
      ? [
          `A role counts as every role below it, so whoever holds ${senior.text} also holds ${junior.text}. Revoking takes only the role named.`,
        ]
      : []),
    ...(file.exclusions.length > 0 ? ['No rule gives a role by which its user would hold both of a SMER pair.'] : []),
    ...(file.casts.length > 0 ? ["Each query has its own users, who do not act on another query's."] : []),
    ...(usesNew ? ['A NEW rule may give its role to a user who joins, or to one who is already there.'] : []),
    ...(file.newcomers.size > 0 ? ['Any number of users of each kind under Newusers may join.'] : []),
    ...(usesNew || file.newcomers.size > 0 ? [] : ['There are no users but those that the file lists.']),
  ]
}
