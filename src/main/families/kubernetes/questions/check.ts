import type { CheckResult, Question } from '../../../../shared/api/question'
import type { Analysis, Proof, WitnessStep } from '../../../../shared/api/result'
import { byEffort } from '../../../../shared/api/who'
import {
  type Derivation,
  type DerivationProblem,
  type Derivations,
  SATURATION,
} from '../../../../shared/model/derivation'
import type { Engine } from '../../../../shared/model/engine'
import type { Fact } from '../../../../shared/model/model'
import { replay } from '../../../../shared/model/replay'
import { inWords, plural } from '../../../../shared/reports/words'
import { distinct } from '../../collections'
import { inSteps } from '../../named-leaks'
import type { Problem } from '../../policy'
import type { Identity } from '../cluster/things'
import { problemFor, startFacts, startingAs } from '../model/problem'
import { assumptions, inputWarnings, mountWarnings } from './caveats'
import { type Goal, goalPhrase, goalsOf, goalsPhrase } from './goal'
import { guestsLeftOut, startsOf } from './names'
import type { Scenario } from './scenario'
import { strangeNamespaceGaps } from './strange-namespaces'
import { type Trace, trace } from './trace'
import { isIn } from './uses'
import { graphOf, reasonsOf, worded } from './witness'

/** What the engine found, before it is worded. Where it is safe, `facts` has all that each start can come to. */
interface Decision extends Analysis {
  readonly start?: Identity
  readonly facts?: readonly (readonly Fact[])[]
}

function withoutCosts({ model, ...rest }: DerivationProblem): DerivationProblem {
  return { model: { ...model, commands: model.commands.map((command) => ({ ...command, takes: undefined })) }, ...rest }
}

/** Each start is an attacker of its own, so no two of them pool their rights. */
function bySaturation(
  { cluster }: Scenario,
  posed: DerivationProblem,
  starts: readonly Identity[],
  engine: Engine,
): Decision {
  const { shortest, seed, strategy } = engine.options
  const derive = (problem: DerivationProblem): Derivations[] =>
    starts.map((start) => engine.derive(problem, { given: startFacts(cluster, problem.model, start), shortest }))
  const cheapestOf = (runs: readonly Derivations[]): Derivation | undefined =>
    runs.flatMap(({ found }) => [...found.values()]).sort(byEffort)[0]

  const runs = derive(shortest ? withoutCosts(posed) : posed)
  const best = cheapestOf(runs)
  const facts = runs.map((run) => run.facts())
  const counts = { seed, strategy, method: SATURATION, facts: facts.reduce((sum, { length }) => sum + length, 0) }
  const stats = { milliseconds: runs.at(-1)?.milliseconds ?? 0, ...counts }
  const unknown = runs.find((run) => run.unknown)?.unknown
  if (!best) return unknown ? { verdict: 'unknown', unknown, stats } : { verdict: 'safe', facts, stats }

  const start = starts[runs.findIndex(({ found }) => found.get('') === best)] as Identity
  const { steps, leaked } = best.trace()
  const outcome = replay(startingAs(cluster, posed.model, [start]), posed.leak, steps, leaked)
  if (!outcome.valid) throw new Error(`The reference interpreter refuses a Kubernetes witness: ${outcome.reason}`)
  const hasNoShorter = ({ found }: Derivations): boolean =>
    [...found.values()].every(({ hasFewestSteps, steps: length }) => hasFewestSteps && length >= best.steps)
  const isShortest = !unknown && runs.every(hasNoShorter)
  return {
    verdict: 'unsafe',
    start,
    witness: outcome.steps,
    leaked: outcome.leaked,
    ...(isShortest && { shortest: true }),
    stats,
  }
}

/** The paper's Algorithm 1 on the model itself. It finds some witness, and proves nothing. */
function byDepSearch(
  { cluster }: Scenario,
  { model, leak }: Problem,
  starts: readonly Identity[],
  engine: Engine,
): Decision {
  let decision: Decision | undefined
  for (const start of starts) {
    decision = { ...engine.analyse(startingAs(cluster, model, [start]), leak), start }
    if (decision.witness) break
  }
  return decision as Decision
}

function leaked(
  { start, steps, end }: Trace,
  witness: readonly WitnessStep[],
): Pick<CheckResult, 'witness' | 'summary' | 'notes'> {
  const { goal, identity, uses } = end
  const now =
    goal.wanted || goal.namespace
      ? `can already ${goalPhrase(goal)}`
      : goal.identity
        ? `is ${identity === goal.identity.id ? '' : 'in '}${goal.identity.id} already`
        : 'already holds every permission everywhere'
  const as = identity !== start.id && !goal.identity ? `, as ${identity}` : ''
  const reasons = reasonsOf(uses.filter(({ held }) => !held.isGained))
  return {
    witness: worded(witness, steps),
    summary: `${start.id} ${steps.length === 0 ? now : `can ${goal.wanted ? 'come to ' : ''}${goalPhrase(goal)} ${inSteps(steps.length)}${as}`}.`,
    ...(reasons.length > 0 && {
      notes: reasons.map((reason, at) => (at === 0 && steps.length > 0 ? `In the end: ${reason}` : reason)),
    }),
  }
}

function proofOf(facts: readonly Fact[], phrase: string): Proof {
  const team = distinct(facts.flatMap((fact) => (isIn(fact, 'Acting') ? fact.row : [])))
  const changes = facts.filter((fact) => isIn(fact, 'shared', 'Widened', 'Emptied', 'lent', 'carries')).length
  return {
    method: SATURATION,
    explanation: `Every step that the API server would allow was followed. That gives ${plural(team.length, 'identity', 'identities')}, the start included, and none can ${phrase}.`,
    reasons: [
      `The attacker can act as ${inWords(team)}.`,
      ...(changes > 0
        ? [`${plural(changes, 'change')} to roles and bindings would be allowed, and none leads there.`]
        : []),
    ],
  }
}

function findingsOf(
  scenario: Scenario,
  starts: readonly Identity[],
  goals: readonly Goal[],
  { start, facts = [], ...analysis }: Decision,
  engine: Engine,
): Omit<CheckResult, 'question' | 'assumptions'> {
  const [names, phrase] = [starts.map(({ id }) => id), goalsPhrase(goals)]
  const { witness, verdict } = analysis
  if (witness) {
    const traced = trace(scenario, [start as Identity], goals, witness) as Trace
    return { ...(engine.wantsGraph && { graph: graphOf(traced, witness) }), ...analysis, ...leaked(traced, witness) }
  }
  if (verdict === 'unknown')
    return { ...analysis, summary: `It is not known whether ${names.join(' or ')} can ${phrase}.` }
  return {
    ...analysis,
    proof: proofOf(facts.flat(), phrase),
    summary: names.length > 1 ? `None of ${inWords(names)} can ${phrase}.` : `${names[0]} cannot ${phrase}.`,
    warnings: facts.flatMap((each) => mountWarnings(each, goals)),
  }
}

export function check(scenario: Scenario, question: Question, engine: Engine): CheckResult {
  const starts = startsOf(scenario, question.from)
  const goals = goalsOf(scenario.cluster, question)
  const decide = engine.options.strategy === 'depsearch' ? byDepSearch : bySaturation
  const findings = findingsOf(
    scenario,
    starts,
    goals,
    decide(scenario, problemFor(scenario, goals), starts, engine),
    engine,
  )
  const gaps = findings.witness || engine.skipsGaps ? [] : strangeNamespaceGaps(scenario, starts, goals, engine)
  const warnings = distinct([
    ...goals.flatMap((goal) => goal.warnings ?? []),
    ...(findings.warnings ?? []),
    ...inputWarnings(scenario.cluster),
  ])
  return {
    ...findings,
    question,
    ...(gaps.length > 0 && { gaps }),
    assumptions: [...assumptions(scenario), ...guestsLeftOut(scenario.cluster, question.from)],
    warnings: warnings.length > 0 ? warnings : undefined,
  }
}
