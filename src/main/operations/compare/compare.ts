import type { AnswerPair, Comparison } from '../../../shared/api/comparison'
import { InputError } from '../../../shared/api/input-error'
import type { CheckResult, Question, RunOptions } from '../../../shared/api/question'
import { questionTitle } from '../../../shared/api/question-words'
import type { Progress, Unknown } from '../../../shared/api/result'
import { familyOf } from '../../../shared/families'
import { joinNotes } from '../../../shared/families/reading-notes'
import type { Evidence } from '../../families/rulebook'
import { SharedBudget } from '../shared-budget'
import { pairOf } from './answers'
import { withGains } from './gains'
import { compareLeaks, outlineOf, withGraph } from './leaks'
import { type Outline, onBoth, type Side, type Sides } from './side'
import { joinChanges, stepChanges } from './step-changes'
import { compareTargets } from './targets'
import { compareReach, compareTransitions } from './types'

/** Rules are sought behind this many changed transitions. With more, the policies have little in common. */
const MOST_EXPLAINED_EDGES = 100
/** What else can be reached is only background to two verdicts, and is not worth a long wait. */
const SECONDS_FOR_BACKGROUND = 15

const KERNEL_MAY_DIFFER: Unknown = {
  reason: 'inconclusive',
  covered: ['The type rules allow no new transition.'],
  advice:
    'Roles, booleans, constraints or rules that the kernel checks have changed. Give a context to start from (--from), or compare by type rules alone (--semantics types).',
}

const STEPS_NOT_FOLLOWED: Unknown = {
  reason: 'inconclusive',
  covered: ['The type rules allow no new transition.'],
  advice:
    'Added steps are followed only from a start. Give one (--from), and ask what an attacker can do (--semantics control).',
}

export interface CompareSettings {
  /** How many changed rules to list besides those that explain. */
  maxRules: number
  graph?: boolean
  onProgress?(progress: Progress): void
}

/** What can be reached in one policy and not in the other, and the changes that explain it. */
export function comparePolicies(
  sides: Sides,
  question: Question,
  options: RunOptions,
  settings: CompareSettings,
): Comparison {
  const budget = new SharedBudget(options, settings.onProgress)
  if (!hasTypes(sides))
    return explained(sides, compareLeaks(sides, question, budget, settings.graph ?? false), settings)
  const { from, snapshot, reach, access, leak } = question
  if (reach !== undefined || access !== undefined || leak !== undefined) {
    const results = onBoth(sides, ({ policy }, isLast) => budget.decide(policy, question, { share: isLast ? 1 : 0.5 }))
    const pair = pairOf(reach ?? access ?? '', results.older, results.newer)
    const outline = { ...outlineOf([pair], []), assumptions: results.newer.assumptions }
    const left = { ...options, timeoutSeconds: budget.secondsLeft }
    return explained(sides, settings.graph ? withBackground(sides, outline, left, settings) : outline, settings)
  }
  if (from !== undefined || snapshot !== undefined) {
    return explained(
      sides,
      withGains(sides, question, compareReach(sides, { older: question, newer: question }, budget)),
      settings,
    )
  }
  if (!sides.newer.policy.rulebook().typeEdges)
    return explained(sides, withGains(sides, question, compareTargets(sides, question, budget)), settings)
  return explained(
    sides,
    withGains(sides, question, compareTransitions(sides, question, settings.graph ?? false)),
    settings,
    question.semantics === 'types' ? 'types' : 'kernel',
  )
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
    ...outlineOf([pair], isOneQuestion ? [] : ['The two runs ask different questions.']),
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

/** `typeRulesFor`: the outline has looked at type rules alone, and this is what the question is about. */
function explained(
  sides: Sides,
  { edges, actors: _, ...outline }: Outline,
  { maxRules }: CompareSettings,
  typeRulesFor?: 'types' | 'kernel',
): Comparison {
  const { older, newer } = sides
  const evidence = (name: keyof Sides): Evidence => ({
    findings: outline.answers.flatMap((pair) => pair[name] ?? []),
    edges: edges?.[name].slice(0, MOST_EXPLAINED_EDGES) ?? [],
  })
  const differences =
    older.policy.kind === newer.policy.kind
      ? newer.policy.rulebook().changesSince(older.policy.rulebook(), evidence('older'), evidence('newer'), maxRules)
      : undefined
  const isOpened = outline.gained.length > 0 || outline.permissions?.listed.some(({ target }) => target)
  const read = joinNotes([newer.policy.notes, older.policy.notes])
  const steps = stepChanges(sides, { older: evidence('older'), newer: evidence('newer') }, maxRules)
  const changes = differences && joinChanges(steps, differences)
  // Taking a line out of a step can open as much as putting one in, and any rule may be one that a step relies on.
  const haveStepsChanged = newer.policy.addedSteps !== undefined && steps.added + steps.removed > 0
  const areStepsSkipped = typeRulesFor && newer.policy.addedSteps && changes && changes.added + changes.removed > 0
  const isInDoubt = typeRulesFor === 'kernel' && !differences?.opensNothing
  const doubt = isOpened ? undefined : areStepsSkipped ? STEPS_NOT_FOLLOWED : isInDoubt ? KERNEL_MAY_DIFFER : undefined
  const unknown = doubt ?? outline.unknown
  const caveats = [
    doubt === STEPS_NOT_FOLLOWED && 'The added steps may allow more.',
    doubt === KERNEL_MAY_DIFFER && 'Other changes may let the kernel allow more.',
    !isOpened && !doubt && haveStepsChanged && 'The added steps have changed, and may allow more than was compared.',
  ].filter(Boolean)
  return {
    outcome: isOpened ? 'opened' : unknown ? 'unknown' : outline.lost.length > 0 ? 'closed' : 'same',
    ...outline,
    notes: [...new Set([...outline.notes, ...read.warnings])],
    assumptions: [...new Set([...outline.assumptions, ...read.assumptions])],
    summary: [outline.summary, ...caveats].join(' '),
    ...(haveStepsChanged && { mayAllowMore: true }),
    ...(unknown && { unknown }),
    ...(changes && { changes }),
  }
}
