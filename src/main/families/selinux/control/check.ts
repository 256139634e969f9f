import type { Bypass, CheckResult, Question } from '../../../../shared/api/question'
import { GETS_ROUND } from '../../../../shared/api/question'
import type { Analysis, Proof, Stats } from '../../../../shared/api/result'
import type { Engine } from '../../../../shared/model/engine'
import { replay } from '../../../../shared/model/replay'
import { distinct, groupBy } from '../../collections'
import { nameOf } from '../binary/policy-db'
import { type Context, isSame } from '../kernel/context-space'
import { TOO_MANY_RANGES } from '../questions/decide'
import { type Goal, goalPhrase } from '../questions/goal'
import { departuresIn, holdingWords } from '../questions/notes'
import type { Scenario } from '../questions/scenario'
import { frailtyWarning } from '../questions/survivor'
import { counted, listed, settings } from '../rules/wording'
import type { SelinuxStep } from '../semantics/machine'
import { explainHolding, explainSteps } from './accounts'
import { type Attack, type ControlDecision, decideControl } from './decide'
import { drawSteps } from './graph'
import { controlProblem } from './model'
import { nearMisses } from './near-misses'
import { stepsReached } from './reach'
import { gainsOf, readStep } from './steps'
import { type ControlSystem, controlStages, startsIn } from './system'
import { capitalised, limitWords, premise, routeOf } from './words'

export type Findings = Omit<CheckResult, 'question' | 'assumptions'>

const METHOD = 'saturation'

/** `who` is the start as it was asked for. `isBrief` gives the verdict and a witness alone. */
export function checkControl(
  scenario: Scenario,
  goal: Goal,
  who: string | undefined,
  engine: Engine,
  isBrief: boolean,
): Findings {
  if (engine.options.strategy === 'depsearch') return byDepSearch(scenario, goal, who, engine)
  const decision = decideControl(scenario, goal, engine)
  const { seed, strategy } = engine.options
  const stats = { milliseconds: decision.milliseconds, seed, strategy, method: METHOD }
  if (decision.verdict === 'unknown') return undecided(scenario, goal, who, { ...decision, stats })
  if (decision.verdict === 'unsafe') {
    const attack = isBrief ? decision.attack : surviving(scenario, goal, engine, decision.attack)
    const { system, trace } = attack
    const found = leaked(attack, goal, who, stats)
    const doubt = decision.isCheapest ? [] : ['It is not proved that no way takes fewer exploits or victims.']
    return {
      ...found,
      warnings: [...(found.warnings ?? []), ...doubt],
      notes: [...(found.notes ?? []), ...(isBrief ? [] : withoutWaiting(scenario, goal, engine, attack))],
      ...(engine.wantsGraph && trace && { graph: drawSteps(system, trace.steps, goal, trace.needs) }),
    }
  }
  const subject = who ? `${who} cannot` : 'No running process can'
  const { system } = decision
  return {
    verdict: 'safe',
    summary: `${subject} ${goalPhrase(scenario, goal)}, ${limitWords(scenario.mostExploits)}.`,
    proof: proofOf(decision, goal),
    ...(!isBrief && nearMisses(scenario, goal, engine)),
    ...(engine.wantsGraph && { graph: drawSteps(system, stepsReached(system, engine), goal) }),
    stats,
  }
}

/** For a question that is safe under `kernel`: how an attacker's code gets there all the same, or why that is not known. */
export function findBypass(
  scenario: Scenario,
  goal: Goal,
  question: Question,
  engine: Engine,
): Bypass | 'unknown' | undefined {
  const attacked: Scenario = { ...scenario, semantics: 'control' }
  const decision = decideControl(attacked, goal, engine)
  if (decision.verdict !== 'unsafe') return decision.verdict === 'unknown' ? 'unknown' : undefined
  const { attack } = decision
  const { kernel } = attack.system
  replayed(attack, goal)
  const route = routeOf(kernel, attack.steps)
  const first = `But ${premise(kernel, attack.steps)}, ${GETS_ROUND}: ${route.join(' → ')}.`
  const summary = [first, ...withoutWaiting(attacked, goal, engine, attack)].join(' ')
  return { summary, route, question: { ...question, semantics: 'control' } }
}

/** The cheapest attack may wait for a victim that never comes, so one that takes exploits in its place is told too. */
function withoutWaiting(scenario: Scenario, goal: Goal, engine: Engine, cheapest: Attack): string[] {
  if (!cheapest.steps.some(({ command }) => command === 'await')) return []
  const decision = decideControl(scenario, goal, engine, { without: ['await'] })
  if (decision.verdict !== 'unsafe') return []
  const { system, steps } = decision.attack
  replayed(decision.attack, goal)
  return [`With no wait, ${premise(system.kernel, steps)}: ${routeOf(system.kernel, steps).join(' → ')}.`]
}

/** The paper's Algorithm 1 on the model itself. It finds some witness, and proves nothing. */
function byDepSearch(scenario: Scenario, goal: Goal, who: string | undefined, engine: Engine): Findings {
  // Counting exploits makes the graph far larger, and most witnesses keep to the limit unasked.
  const { mostExploits } = scenario
  const free = mostExploits ? byDepSearch({ ...scenario, mostExploits: undefined }, goal, who, engine) : undefined
  if (free && (free.exploits ?? 0) <= (mostExploits as number)) return free
  const { widest, sampled } = controlStages(scenario)
  const system = widest()
  const { model, leak } = controlProblem(goal, system, sampled)
  const analysis = engine.analyse(model, leak, { shortest: false })
  const { witness, graph } = analysis
  const stats = { ...analysis.stats, method: 'fDepSearch' }
  if (!witness) return { ...undecided(scenario, goal, who, { ...analysis, stats }), ...(graph && { graph }) }
  const steps = witness.map((step) => readStep(system, step, step.takes ?? 'nothing', gainsOf(step)))
  const count = (what: string): number => steps.filter(({ takes }) => takes === what).length
  const attack = { system, steps, leaked: analysis.leaked ?? {}, exploits: count('exploit'), victims: count('victim') }
  const found = leaked(attack, goal, who, stats)
  const warning =
    'fDepSearch gives the first witness that it finds. The auto strategy gives one with the fewest exploits.'
  return {
    ...found,
    ...(graph && { graph }),
    warnings: [...(found.warnings ?? []), ...(found.exploits || found.victims ? [warning] : [])],
  }
}

function undecided(
  scenario: Scenario,
  goal: Goal,
  who: string | undefined,
  { unknown = TOO_MANY_RANGES, stats }: Pick<Analysis, 'unknown' | 'stats'>,
): Findings {
  const summary = `It is not known whether ${who ?? 'a running process'} can ${goalPhrase(scenario, goal)}.`
  return { verdict: 'unknown', unknown, stats, summary }
}

/** In place of an attack on which an ordinary program would fail: one that takes no more, if there is one. */
function surviving(scenario: Scenario, goal: Goal, engine: Engine, attack: Attack): Attack {
  if (!explainSteps(attack.system, goal, attack.steps).some(({ account }) => account.lacks)) return attack
  const usual = decideControl({ ...scenario, isUsualOnly: true, mostExploits: attack.exploits }, goal, engine)
  if (usual.verdict !== 'unsafe') return attack
  const { victims, steps } = usual.attack
  const isTooLong = engine.options.shortest && steps.length > attack.steps.length
  return victims <= attack.victims && !isTooLong ? usual.attack : attack
}

function replayed(
  { system, steps, leaked }: Attack,
  goal: Goal,
): Pick<Analysis, 'leaked'> & { witness: SelinuxStep[] } {
  const { model, leak } = controlProblem(goal, system)
  const outcome = replay(model, leak, steps, leaked)
  if (!outcome.valid) throw new Error(`The reference interpreter refuses a SELinux witness: ${outcome.reason}`)
  return { witness: explained(system, goal, outcome.steps), leaked: outcome.leaked }
}

/** Replayed steps in the policy's own terms. */
export function explained(system: ControlSystem, goal: Goal, steps: readonly SelinuxStep[]): SelinuxStep[] {
  const accounts = explainSteps(system, goal, steps)
  return steps.map((step, at) => ({
    ...step,
    changes: step.changes.filter(({ component }) => component !== 'exploitsLeft' && component !== 'unchecked'),
    ...accounts[at]?.account,
  }))
}

function leaked(attack: Attack, goal: Goal, who: string | undefined, stats: Stats): Findings {
  const { system, steps, exploits, victims } = attack
  const { scenario, kernel } = system
  const { witness, leaked: values } = replayed(attack, goal)
  const end = system.names.read(values?.c) as Context
  const holding = explainHolding(system, goal, values)
  const start = steps[0]?.from ?? end
  const process = scenario.origins.find(
    ({ context }) => context && isSame(kernel.contexts.from(context) ?? start, start),
  )
  const subject = who ?? (process ? `the process ${process.name}` : 'a running process')
  const setsBooleans = steps.some(({ command }) => command === 'setbool')
  const departures = setsBooleans ? [] : departuresIn(scenario, [...witness, ...(holding ? [holding] : [])])
  const needing = departures.length > 0 ? `, with ${settings(departures)}` : ''
  const claim = `${capitalised(premise(kernel, steps))}, ${subject} can ${goalPhrase(scenario, goal)} in ${counted(steps.length, 'step')}`
  return {
    verdict: 'unsafe',
    summary: `${steps.length > 0 ? claim : `${who ?? capitalised(subject)} ${goalPhrase(scenario, goal, 'already')}`}${needing}.`,
    exploits,
    victims,
    witness,
    leaked: values,
    warnings: witness.some(({ lacks }) => lacks) ? [frailtyWarning(witness)] : [],
    notes: holding
      ? [holdingWords(nameOf(kernel.db.types, end.type), holding)]
      : values?.s === 'enforcement'
        ? ['Once the policy is no longer enforced, every process has every permission.']
        : [],
    stats,
  }
}

function proofOf({ system, facts }: Extract<ControlDecision, { verdict: 'safe' }>, goal: Goal): Proof {
  const { scenario, precision, names } = system
  const { db } = scenario.index
  const gained = groupBy(facts(), ({ table }) => table.component.name)
  const typesOf = (component: string, first: readonly Context[] = []): string[] => {
    const contexts = (gained.get(component) ?? []).map(({ row }) => names.read(row[0]) as Context)
    return distinct([...first, ...contexts].map(({ type }) => nameOf(db.types, type)))
  }
  const [domains, files] = [typesOf('controlled', startsIn(system)), typesOf('planted')]
  return {
    method: METHOD,
    explanation: `Every step that an attacker could take was followed. That gives control of ${counted(domains.length, 'type')}, the start included, and none ${goalPhrase(scenario, goal, 'does')}.`,
    reasons: [
      `Types under control, the cheapest first: ${listed(domains, 'and', 12)}.`,
      `Files that can be planted: ${listed(files, 'and', 12)}.`,
      ...(gained.get('switched')?.some(({ row }) => row[0] === 'booleans')
        ? ['The attacker can set the booleans, so any values were tried.']
        : []),
      ...(precision === 'over' && db.mls ? ['This holds whatever MLS ranges are chosen along the way.'] : []),
    ],
  }
}
