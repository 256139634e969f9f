import { example } from '../../../../shared/model/evaluate'
import { findCommand, step } from '../../../../shared/model/interpreter'
import { factsAmong, justify, justifyInput, type Reason } from '../../../../shared/model/justify'
import { findTable } from '../../../../shared/model/lookup'
import type { Command, Fact, Input } from '../../../../shared/model/model'
import { State } from '../../../../shared/model/state'
import { peel } from '../../../../shared/model/walk'
import type { Finding } from '../../rulebook'
import type { Cluster } from '../cluster/cluster'
import type { Identity } from '../cluster/things'
import { problemFor, startingAs } from '../model/problem'
import { circumstancesOf } from './circumstances'
import { type Goal, goalsOf } from './goal'
import { startsOf } from './names'
import type { Scenario, Scenarios } from './scenario'
import { isIn, type Use, usesIn } from './uses'
import { isBookkeeping, labelOf, sentenceFor } from './wording'

/** What a step or the goal relies on. */
export interface Grounds {
  readonly uses: readonly Use[]
  /** The attacker's facts. */
  readonly needs: readonly Fact[]
}

export interface TracedStep extends Grounds {
  readonly args: Input['args']
  readonly sentence: string
  /** Why it works, besides its requests. */
  readonly circumstances: readonly string[]
  /** What was not there before it. */
  readonly gains: readonly Fact[]
}

/** A witness with the rules behind each step. */
export interface Trace {
  readonly start: Identity
  readonly steps: readonly TracedStep[]
  readonly end: Grounds & { readonly goal: Goal; readonly identity: string }
}

export function isSameFact(one: Fact, other: Fact): boolean {
  return one.table === other.table && one.row.every((name, column) => name === other.row[column])
}

function groundsOf(cluster: Cluster, reasons: readonly Reason[], { initial }: State): Grounds {
  const isAttackers = (fact: Fact): boolean =>
    fact.table.component.dynamic &&
    !isBookkeeping(fact) &&
    (isIn(fact, 'Acting', 'Credentialed') || !initial.has(fact.table, fact.row))
  return { uses: usesIn(cluster, reasons), needs: factsAmong(reasons).filter(isAttackers) }
}

/** The steps that can be taken, as far as they go, and the state after them. */
export function follow(cluster: Cluster, start: State, inputs: readonly Input[]): [TracedStep[], State] {
  const steps: TracedStep[] = []
  let state = start
  for (const input of inputs) {
    const outcome = step(state, { command: input.command, args: input.args })
    if (!outcome.allowed) break
    const [before, { model }] = [state, state]
    const grounds = groundsOf(
      cluster,
      justifyInput(findCommand(model, input.command) as Command, input, before),
      before,
    )
    const gains = outcome
      .changes()
      .filter(({ op }) => op === 'add')
      .map(({ component, args, value }) => ({
        table: findTable(model, component),
        row: value === undefined ? args : [...args, value],
      }))
      .filter((fact) => !isBookkeeping(fact))
      .sort((a, b) => Number(isIn(b, 'Acting')) - Number(isIn(a, 'Acting')))
    const held = (set: string, member: string): boolean => before.has(findTable(model, set), [member])
    const context = { cluster, uses: grounds.uses, held }
    steps.push({
      ...grounds,
      args: input.args,
      gains,
      sentence: sentenceFor(input, gains, context),
      circumstances: circumstancesOf(input, context),
    })
    state = outcome.state
  }
  return [steps, state]
}

export function trace(
  scenario: Scenario,
  starts: readonly Identity[],
  goals: readonly Goal[],
  inputs: readonly Input[],
): Trace | undefined {
  const { cluster } = scenario
  const { model, leak } = problemFor(scenario, goals)
  const { variables, body } = peel('exists', leak.formula)
  for (const start of starts) {
    const [steps, state] = follow(cluster, State.start(startingAs(cluster, model, [start])), inputs)
    const values = steps.length === inputs.length ? example(leak.formula, state) : undefined
    if (!values) continue
    const [identity, aim] = variables.map((variable) => values.get(variable)) as [string, string]
    const reasons = [{ table: findTable(model, 'Acting'), row: [identity] }, ...justify(body, state, values)]
    const goal = goals.find(({ text }) => text === aim) as Goal
    return { start, steps, end: { ...groundsOf(cluster, reasons, state), goal, identity } }
  }
  return undefined
}

export function traceOf(scenarios: Scenarios, { question, witness }: Finding): Trace | undefined {
  if (!witness) return undefined
  const scenario = scenarios.of(question)
  return trace(scenario, startsOf(scenario, question.from), goalsOf(scenario.cluster, question), witness)
}

/** A step gives much on the side. These are the names of what is put to use later. */
export function usedOf(gains: readonly Fact[], later: readonly Pick<Grounds, 'needs'>[]): string[] {
  const used = gains.filter((gain) => later.some(({ needs }) => needs.some((need) => isSameFact(need, gain))))
  return [...new Set((used.length > 0 ? used : gains.slice(0, 1)).map(labelOf))]
}
