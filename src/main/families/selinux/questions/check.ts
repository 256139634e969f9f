import { alternativesIn } from '../../../../shared/api/alternatives'
import type { CheckResult, Question } from '../../../../shared/api/question'
import type { DependencyGraph, Proof } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import { distinct } from '../../collections'
import { nameOf } from '../binary/policy-db'
import { checkControl, type Findings, findBypass } from '../control/check'
import type { RuleIndex } from '../rules/rule-index'
import { counted, listed, settings } from '../rules/wording'
import type { Label, Machine } from '../semantics/machine'
import { assumptions, powerWarnings } from './caveats'
import { type Decision, decide } from './decide'
import { type Goal, goalPhrase, isGoalContext, resolveGoal } from './goal'
import { departures, holdingNote, nearMisses, unlistedFiles } from './notes'
import { type Origin, resolveScenario, type Scenario } from './scenario'
import { survey } from './survey'
import { withSurvivor } from './survivor'
import { type Path, withoutBeginnings } from './witness'

/** (t)-safety asks about a change, so running processes and members of an attribute that have the type are left out. */
export function resolveQuestion(index: RuleIndex, question: Question): [Scenario, Goal] {
  const scenario = resolveScenario(index, question)
  const goal = resolveGoal(scenario, question)
  if (goal.kind === 'holds') return [scenario, goal]
  const isSnapshot = question.from === undefined
  const isThere = (origin: Origin): boolean =>
    (isSnapshot || origin.isMember === true) && isGoalContext(goal, origin.context ?? origin)
  const origins = scenario.origins.filter((origin) => !isThere(origin))
  const already = scenario.origins.filter(isThere).map(({ name, type }) => name ?? nameOf(index.db.types, type))
  if (already.length === 0 || (origins.length === 0 && !isSnapshot)) return [scenario, goal]
  const warning = `Already running as ${goal.name}, and not counted: ${listed(already)}.`
  const own = `This is about the members of ${question.from} other than ${listed(distinct(already))}.`
  return [{ ...scenario, origins, warnings: [...scenario.warnings, isSnapshot ? warning : own] }, goal]
}

/** `isBrief` leaves a safe answer unexplained, which is most of its cost. */
export function check(index: RuleIndex, question: Question, engine: Engine, { isBrief = false } = {}): CheckResult {
  const [scenario, goal] = resolveQuestion(index, question)
  const { semantics } = scenario
  const who = question.from === undefined ? undefined : listed(alternativesIn(question.from), 'or')
  const asked: Question = {
    ...question,
    semantics,
    booleans: semantics === 'types' ? 'any' : (question.booleans ?? 'default'),
  }
  let findings = (semantics === 'control' ? checkControl : checkLabels)(scenario, goal, who, engine, isBrief)
  if (semantics === 'kernel' && findings.verdict === 'safe' && !isBrief)
    findings = withBypass(findings, findBypass(scenario, goal, asked, engine))

  const { warnings = [], notes = [], ...rest } = findings
  const allWarnings = [...scenario.warnings, ...warnings]
  return {
    ...rest,
    ...(rest.graph && { graph: withNamedGoal(withoutBeginnings(rest.graph), goal) }),
    question: asked,
    assumptions: assumptions(scenario, question),
    ...(allWarnings.length > 0 && { warnings: allWarnings }),
    ...(scenario.gaps.length > 0 && { gaps: [...scenario.gaps] }),
    ...(notes.length > 0 && { notes }),
  }
}

/** Under `kernel` and `types`, which follow the label of one process. */
function checkLabels(
  scenario: Scenario,
  goal: Goal,
  who: string | undefined,
  engine: Engine,
  isBrief: boolean,
): Findings {
  const first = decide(scenario, goal, engine)
  const [decision, frailties] = isBrief ? [first, []] : withSurvivor(scenario, goal, engine, first)
  const { analysis, path } = decision
  const phrase = goalPhrase(scenario, goal)
  if (path) {
    const findings = leaked(decision, path, goal, who ?? `The process ${path.process.name}`)
    return { ...findings, warnings: [...frailties, ...(findings.warnings ?? [])] }
  }
  if (analysis.verdict !== 'safe')
    return { ...analysis, summary: `It is not known whether ${who ?? 'a running process'} can ${phrase}.` }
  return {
    ...(isBrief ? analysis : proved(decision, goal, engine)),
    summary: who ? `${who} cannot ${phrase}.` : `No running process can ${phrase}.`,
  }
}

function withBypass(findings: Findings, bypass: ReturnType<typeof findBypass>): Findings {
  if (bypass !== 'unknown')
    return bypass ? { ...findings, summary: `${findings.summary} ${bypass.summary}`, bypass } : findings
  const doubt =
    'It is not known whether an attacker gets round this by other processes or files. Ask with --semantics control.'
  return { ...findings, warnings: [...(findings.warnings ?? []), doubt] }
}

/** The model's formula for the leak does not say which type or permission was asked about. */
function withNamedGoal(graph: DependencyGraph, goal: Goal): DependencyGraph {
  const detail = goal.name
  return { ...graph, nodes: graph.nodes.map((node) => (node.kind === 'sink' ? { ...node, detail } : node)) }
}

function leaked(decision: Decision, path: Path, goal: Goal, who: string): Findings {
  const { machine, analysis } = decision
  const phrase = goalPhrase(machine.scenario, goal)
  const values = departures(decision, goal)
  const needing = values.length > 0 ? `, with ${settings(values)}` : ''
  const already = goalPhrase(machine.scenario, goal, 'already')
  return {
    ...analysis,
    witness: path.steps,
    leaked: { p: path.process.name },
    ...(path.graph && { graph: path.graph }),
    summary: `${who} ${path.steps.length > 0 ? `can ${phrase} in ${counted(path.steps.length, 'step')}` : already}${needing}.`,
    warnings: powerWarnings(machine, path.labels),
    notes: holdingNote(machine, path, goal),
  }
}

function proved(
  { machine, analysis, reached: known }: Decision,
  goal: Goal,
  engine: Engine,
): Omit<Findings, 'summary'> {
  const surveyed = known ? undefined : survey(machine, engine)
  const reached = known ?? surveyed?.states.map(({ label }) => label) ?? []
  const warnings = powerWarnings(machine, reached)
  if (surveyed?.unknown) {
    return {
      ...analysis,
      warnings: [...warnings, 'The budget ran out while looking for reached domains that can change the rules.'],
    }
  }
  return {
    ...analysis,
    proof: proofInWords(analysis.proof as Proof, machine, reached, goal),
    warnings: [...warnings, ...unlistedFiles(machine.scenario, goal, engine)],
    notes: machine.scenario.semantics === 'kernel' ? nearMisses(machine, reached, goal, engine) : [],
  }
}

function proofInWords({ method }: Proof, machine: Machine, reached: readonly Label[], goal: Goal): Proof {
  const types = distinct(reached.map((label) => machine.typeOf(label)))
  const isKernel = machine.scenario.semantics === 'kernel'
  const lacks = goalPhrase(machine.scenario, goal, 'does')
  const names = (column: number): string =>
    listed(distinct(reached.map((label) => label[column] as string)).sort(), 'and', 12)
  const reasons = [
    `Types that can be reached, nearest first: ${listed(types, 'and', 12)}.`,
    ...(isKernel ? [`Users: ${names(0)}. Roles: ${names(1)}.`] : []),
    ...(machine.precision === 'over' ? ['This holds whatever MLS ranges are chosen along the way.'] : []),
  ]
  const followed = `Every transition that ${isKernel ? 'the kernel would allow' : 'the type rules allow'} was followed`
  return {
    method,
    explanation: `${followed}. That gives ${counted(types.length, 'type')}, the start included, and none ${lacks}.`,
    reasons,
  }
}
