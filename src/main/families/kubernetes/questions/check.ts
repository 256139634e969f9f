import type { CheckResult, Question } from '../../../../shared/api/question'
import type { Proof, Unknown } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import type { Input } from '../../../../shared/model/model'
import { replay } from '../../../../shared/model/replay'
import { inWords, plural } from '../../../../shared/reports/words'
import { inSteps } from '../../named-leaks'
import type { Identity } from '../cluster/things'
import { type Step, usesIn } from '../moves/search'
import { assumptions, frailties, inputWarnings } from './caveats'
import { type Goal, goalPhrase, goalsOf } from './goal'
import { posedProblem } from './model'
import { type Scenario, startsOf } from './scenario'
import { type Found, WaysTo } from './ways'
import { graphOf, reasonsOf, trace, worded } from './witness'

type Findings = Omit<CheckResult, 'question' | 'assumptions' | 'stats'>

const METHOD = 'saturation'

export function inputsOf(way: readonly Step[]): Input[] {
  return way.map(({ move, args }) => ({ command: move?.name ?? '', args }))
}

/** The search lets a role keep its rules after it is rewritten, which the model does not. */
export function unconfirmed(reason: string): Unknown {
  return {
    reason: 'inconclusive',
    covered: [`A way was found that rewrites a role and also needs what it had before. In that order, ${reason}.`],
    advice:
      'Take away the permission to write that role, or ask again with --exclude emptyRole to leave such ways out.',
  }
}

function leaked(
  scenario: Scenario,
  start: Identity,
  goals: readonly Goal[],
  found: Found,
  engine: Engine,
): Findings | Unknown {
  const inputs = inputsOf(found.way ?? [])
  const { model, leak } = posedProblem(scenario, [start], goals)
  const outcome = replay(model, leak, inputs)
  const traced = outcome.valid ? trace(scenario, [start], goals, inputs) : undefined
  if (!outcome.valid || !traced) return unconfirmed(outcome.valid ? 'its rules cannot be told' : outcome.reason)
  const { goal, identity, grounds } = traced.end
  const now = goal.wanted
    ? `can already ${goalPhrase(goal)}`
    : goal.identity
      ? `is ${identity === goal.identity ? '' : 'in '}${goal.identity.id} already`
      : 'already holds every permission everywhere'
  const as = identity !== start && !goal.identity ? `, as ${identity.id}` : ''
  const reasons = reasonsOf(usesIn(grounds).filter(({ held }) => !held.facts))
  return {
    verdict: 'unsafe',
    witness: worded(outcome.steps, traced.steps),
    leaked: outcome.leaked,
    ...(found.isShortest && { shortest: true }),
    summary: `${start.id} ${inputs.length === 0 ? now : `can ${goal.wanted ? 'come to ' : ''}${goalPhrase(goal)} ${inSteps(inputs.length)}${as}`}.`,
    ...(reasons.length > 0 && {
      notes: reasons.map((reason, at) => (at === 0 && inputs.length > 0 ? `In the end: ${reason}` : reason)),
    }),
    ...(engine.wantsGraph && { graph: graphOf(traced, inputs) }),
  }
}

function proofOf(searches: readonly Found[], phrase: string): Proof {
  const team = [...new Set(searches.flatMap(({ at }) => at.team.map(({ id }) => id)))]
  const regranted = searches.flatMap(({ origins }) =>
    [...new Set(origins.values())].filter(({ move }) => move?.regrants),
  ).length
  return {
    method: METHOD,
    explanation: `Every step that the API server would allow was followed. That gives ${plural(team.length, 'identity', 'identities')}, the start included, and none can ${phrase}.`,
    reasons: [
      `The attacker can act as ${inWords(team)}.`,
      ...(regranted > 0
        ? [`${plural(regranted, 'change')} to roles and bindings would be allowed, and none leads there.`]
        : []),
    ],
  }
}

export function check(scenario: Scenario, question: Question, engine: Engine): CheckResult {
  const starts = startsOf(scenario, question.from)
  const goals = goalsOf(scenario.cluster, question)
  const ways = new WaysTo(scenario, goals)
  const searches = starts.map((start) => ({ start, ...ways.from(start, engine, engine.options.shortest) }))
  const who = starts.map(({ id }) => id).join(' or ')
  const phrase = goals.map(goalPhrase).join(' or ')

  let unknown = searches.find((each) => each.unknown)?.unknown
  let findings: Findings | undefined
  for (const found of searches.filter(({ way }) => way).sort((a, b) => (a.way?.length ?? 0) - (b.way?.length ?? 0))) {
    const isShortest = !unknown && searches.every((each) => each.isShortest)
    const confirmed = leaked(scenario, found.start, goals, { ...found, isShortest }, engine)
    if ('verdict' in confirmed) findings = confirmed
    else unknown ??= confirmed
    if (findings) break
  }
  findings ??= unknown
    ? { verdict: 'unknown', unknown, summary: `It is not known whether ${who} can ${phrase}.` }
    : {
        verdict: 'safe',
        proof: proofOf(searches, phrase),
        summary:
          starts.length > 1
            ? `None of ${inWords(starts.map(({ id }) => id))} can ${phrase}.`
            : `${who} cannot ${phrase}.`,
        warnings: searches.flatMap(({ at }) => frailties(at, goals)),
      }

  const warnings = [
    ...new Set([
      ...goals.flatMap((goal) => goal.warnings ?? []),
      ...(findings.warnings ?? []),
      ...inputWarnings(scenario.cluster),
    ]),
  ]
  const { seed, strategy } = engine.options
  return {
    ...findings,
    question,
    assumptions: assumptions(scenario),
    warnings: warnings.length > 0 ? warnings : undefined,
    stats: {
      milliseconds: searches.at(-1)?.milliseconds ?? 0,
      seed,
      strategy,
      method: METHOD,
      facts: searches.reduce((sum, { origins }) => sum + origins.size, 0),
    },
  }
}
