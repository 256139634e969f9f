import { ANYONE } from '../../../shared/api/audit'
import type { AnswerPair, Comparison } from '../../../shared/api/comparison'
import { assuming } from '../../../shared/api/gaps'
import { InputError } from '../../../shared/api/input-error'
import type { CheckResult, Question, RunOptions } from '../../../shared/api/question'
import { questionTitle } from '../../../shared/api/question-words'
import type { Progress } from '../../../shared/api/result'
import { byEffort } from '../../../shared/api/who'
import { costText } from '../../../shared/audit/change-words'
import { familyOf } from '../../../shared/families'
import { actorTerms } from '../../../shared/families/together'
import { inWords } from '../../../shared/reports/words'
import { SharedBudget } from '../shared-budget'
import { effortIn, pairOf } from './answers'
import { explained, MOST_EXPLAINED_EDGES, type Narrowing } from './explain'
import { compareExposures, type ExposureRequest, withExposures } from './exposures'
import { withGains } from './gains'
import { compareLeaks, outlineOf, withGraph } from './leaks'
import { type NamedQuestion, withSavedQuestions } from './saved-questions'
import { type Outline, onBoth, type Side, type Sides } from './side'
import { compareReach, compareTransitions } from './types'

/** What else can be reached is only background to two verdicts, and is not worth a long wait. */
const SECONDS_FOR_BACKGROUND = 15

const TOO_UNLIKE =
  'So many transitions are new that the exposures were not compared. An audit of one against the other as its baseline does that.'

export interface CompareSettings {
  /** How many changed rules to list besides those that explain. */
  maxRules: number
  graph?: boolean
  /** Further questions to put to both sides. */
  saved?: readonly NamedQuestion[]
  /** A project's marked targets and audit settings. */
  scope?: Pick<ExposureRequest, 'marks' | 'settings'>
  onProgress?(progress: Progress): void
}

/** What can be reached in one policy and not in the other, and the changes that explain it. */
export function comparePolicies(
  sides: Sides,
  asked: Question,
  options: RunOptions,
  settings: CompareSettings,
): Comparison {
  const budget = new SharedBudget(options, settings.onProgress)
  const { saved = [], scope } = settings
  const hasSteps = [sides.older, sides.newer].some(({ policy }) => policy.addedSteps)
  // Added steps are an attacker's, and a side without them must be asked about the same attacker.
  const attacker = hasSteps && asked.semantics === undefined ? actorTerms(sides.newer.policy.kind).auditedWith : {}
  const question = { ...asked, ...attacker }
  const request = { question, options, ...scope }
  const [outline, narrowedTo] = outlined(sides, request, hasSteps, budget.part(saved.length > 0 ? 0.7 : 1), settings)
  const { assume } = asked
  const others = saved.map((each) => ({ ...each, question: assuming(each.question, assume) }))
  return explained(sides, withSavedQuestions(sides, others, budget, outline), { ...settings, assume }, narrowedTo)
}

/** With what it has looked at alone, where that is less than the question is about. */
function outlined(
  sides: Sides,
  request: ExposureRequest,
  hasSteps: boolean,
  budget: SharedBudget,
  settings: CompareSettings,
): [Outline, Narrowing?] {
  const { question, options } = request
  const { from, snapshot, reach, access, leak } = question
  const graph = settings.graph ?? false
  if (!hasTypes(sides)) return [ofNamedLeaks(sides, request, budget, graph)]
  if (reach !== undefined || access !== undefined || leak !== undefined) {
    const results = onBoth(sides, ({ policy }, isLast) => budget.decide(policy, question, { share: isLast ? 1 : 0.5 }))
    const outline = { ...ofOneQuestion(sides, reach ?? access ?? '', results), assumptions: results.newer.assumptions }
    const left = { ...options, timeoutSeconds: budget.secondsLeft }
    return [graph ? withBackground(sides, outline, left, settings) : outline]
  }
  if (from !== undefined || snapshot !== undefined) {
    const outline = withGains(sides, question, compareReach(sides, { older: question, newer: question }, budget))
    // An audit starts from actors, and follows an attacker whom this question may leave out.
    const { auditedWith = {} } = actorTerms(sides.newer.policy.kind)
    const isAsAudited =
      snapshot === undefined &&
      Object.entries(auditedWith).every(([field, value]) => question[field as keyof Question] === value)
    return [isAsAudited ? withExposures(sides, request, budget, outline) : outline]
  }
  // Single transitions are those of the type rules, which know nothing of added steps.
  if (hasSteps || !sides.newer.policy.rulebook().typeEdges)
    return [withGains(sides, question, compareExposures(sides, request, budget)), hasSteps ? 'targets' : undefined]
  const outline = withGains(sides, question, compareTransitions(sides, question, graph))
  // It is opened anyway, and two audits would take ten times as long as the rest.
  if ((outline.transitions?.gained.length ?? 0) > MOST_EXPLAINED_EDGES)
    return [{ ...outline, notes: [...outline.notes, TOO_UNLIKE] }]
  const isUnchanged = !outline.mayAllowMore && !haveDifferentRules(sides)
  return [
    isUnchanged ? outline : withExposures(sides, request, budget, outline),
    question.semantics === 'types' ? undefined : 'typeRules',
  ]
}

/** It takes far less than two audits. */
function haveDifferentRules({ older, newer }: Sides): boolean {
  const none = { findings: [], edges: [] }
  const { added, removed } = newer.policy.rulebook().changesSince(older.policy.rulebook(), none, none, 0)
  return added + removed > 0
}

function ofNamedLeaks(sides: Sides, request: ExposureRequest, budget: SharedBudget, graph: boolean): Outline {
  const { question } = request
  const policies = [sides.older.policy, sides.newer.policy]
  const isOneKind = sides.older.policy.kind === sides.newer.policy.kind
  if (question.leak === undefined && policies.every((policy) => policy.model().leaks.length === 0)) {
    if (!isOneKind) throw new InputError('Neither model has a leak to look for.')
    return compareExposures(sides, request, budget)
  }
  const outline = compareLeaks(sides, question, budget.part(0.6), graph)
  // One leak of an imported policy is not one target of its audit.
  if (!isOneKind || (question.leak !== undefined && !policies.every(({ concerns }) => concerns))) return outline
  const { leak, ...rest } = question
  return withExposures(
    sides,
    { ...request, question: rest, ...(leak !== undefined && { targets: [leak] }) },
    budget,
    outline,
  )
}

/** A leak on both sides has still got worse if it takes less. */
function ofOneQuestion(sides: Sides, target: string, { older, newer }: Sides<CheckResult>): Outline {
  const outline = outlineOf(sides, [pairOf(target, older, newer)], [])
  const [before, after] = [effortIn(older), effortIn(newer)]
  const order = older.witness && newer.witness ? byEffort(after, before) : 0
  const wasWithin = older.within
  const hasSpread = !!wasWithin && !!newer.witness && !newer.within?.every((name) => wasWithin.includes(name))
  if (order === 0 && !hasSpread) return outline
  const change = hasSpread ? 'new' : order < 0 ? 'easier' : 'harder'
  const news = hasSpread
    ? `It was unsafe only in ${inWords(wasWithin)}, and now is elsewhere too.`
    : `It takes ${costText(after)}, and took ${costText(before)}.`
  return {
    ...outline,
    summary: `${outline.summary} ${news}`,
    exposures: [
      { source: newer.question.from ?? ANYONE, target, change, before, after, ...(hasSpread && { wasWithin }) },
    ],
    targets: [{ id: target, phrase: `get ${target}`, exposed: 1, isDecided: true }],
  }
}

/** Two runs that have been made, of any questions. */
export function compareRuns(
  sides: Sides<Side & { result: CheckResult }>,
  options: RunOptions,
  settings: CompareSettings,
): Comparison {
  const results = { older: sides.older.result, newer: sides.newer.result }
  const titles = [...new Set([results.older, results.newer].map(({ question }) => questionTitle(question)))]
  const isOneQuestion = titles.length === 1
  const isTyped = [sides.older, sides.newer].map(({ policy }) => policy.reach !== undefined)
  const name = titles.join(' against ')
  const pair =
    isTyped.includes(true) || !isOneQuestion
      ? pairOf(name, results.older, results.newer)
      : withGraph(sides, name, results)
  const outline = {
    ...outlineOf(sides, [pair], isOneQuestion ? [] : ['The two runs ask different questions.']),
    assumptions: results.newer.assumptions,
  }
  const isOneStart = !isTyped.includes(false) && results.older.question.from === results.newer.question.from
  return explained(sides, isOneStart ? withBackground(sides, outline, options, settings) : outline, settings)
}

function hasTypes({ older, newer }: Sides): boolean {
  if (!older.policy.reach && !newer.policy.reach) return false
  if (older.policy.kind === newer.policy.kind) return true
  const [was, is] = [older, newer].map(({ name, policy }) => `${name} is ${familyOf(policy.kind).words.one}`)
  throw new InputError(`${was} and ${is}, so they cannot be compared.`)
}

/** Adds the graph of all that the start can become. The verdicts stay those of the question itself. */
function withBackground(sides: Sides, outline: Outline, options: RunOptions, { onProgress }: CompareSettings): Outline {
  const { older, newer } = outline.answers[0] as Required<AnswerPair>
  const timeoutSeconds = Math.min(options.timeoutSeconds, SECONDS_FOR_BACKGROUND)
  const budget = new SharedBudget({ ...options, timeoutSeconds }, onProgress)
  const { summary, graph, types, transitions } = compareReach(
    sides,
    { older: older.question, newer: newer.question },
    budget,
    outline.answers,
  )
  return { ...outline, graph, types, transitions, notes: [...outline.notes, summary] }
}
