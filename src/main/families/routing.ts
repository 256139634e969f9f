// What a family can add to the routes graph. Without any of it, the graph is made from the model and from further runs.

import type { Question } from '../../shared/api/question'
import type { Cut } from '../../shared/api/repair'
import type { RouteStep } from '../../shared/api/route-graph'
import type { Engine } from '../../shared/model/engine'
import type { Pattern } from '../../shared/model/facts'
import type { Finding } from './rulebook'

/** One actor may be in many states, as a type is in many contexts. */
export interface ActorState {
  readonly actor: string
  readonly isStart: boolean
  readonly isGoal: boolean
  readonly next: readonly number[]
}

export interface StateGraph {
  readonly states: readonly ActorState[]
  /** Whether it has only steps that the real system allows, and whether it has all of them. */
  readonly isReal: boolean
  readonly isWhole: boolean
}

/** For a question in which one actor changes into another, and nothing else changes. */
export interface ActorSpace {
  /** All that the start can become, with one state for each actor. It may allow more than the real system does. */
  outline(engine: Engine): StateGraph
  /** The states of these actors alone, ever more exactly. */
  within(actors: ReadonlySet<string>, engine: Engine): Iterable<StateGraph>
  cutsOf(from: string, to: string): RouteStep['cuts']
}

/** Why a safe question is safe. A step that leads on from what is reached has a `refusal`. */
export interface Barrier {
  readonly reached: readonly string[]
  readonly steps: readonly Pick<RouteStep, 'needs' | 'gives' | 'label' | 'refusal'>[]
  /** What is not reached, and would each be the leak. */
  readonly goals: readonly string[]
  readonly summary: string
}

/** One witness by what depends on what. A need that no earlier step gives is had from the start. */
export interface Outline {
  /** One for each step of the witness. */
  readonly steps: readonly Pick<RouteStep, 'needs' | 'gives' | 'label' | 'cuts'>[]
  /** What the leak itself needs. */
  readonly ending: readonly string[]
  /** Who holds each, where its name does not say. */
  readonly holders?: ReadonlyMap<string, readonly string[]>
  /** Each set of cuts closes this route, and another is then looked for. By default, each of the rulebook's switches. */
  readonly closures?: readonly (readonly Cut[])[]
}

/** A looser question than a safe one. Where it is unsafe, its witness shows a refused step. */
export interface Loosening {
  readonly question: Question
  readonly refusal: string
}

export interface Routing {
  readonly space?: ActorSpace
  /** In place of the model's facts, where they are not what a user would draw. */
  outline?(finding: Finding): Outline
  /** Whether a run gives the cheapest witness rather than the shortest. */
  readonly isPriced?: boolean
  barrier?(engine: Engine): Barrier | undefined
  /** For a safe question without a `barrier`. The question without its cuts is tried anyway. */
  readonly loosenings?: readonly Loosening[]
  /**
   * The name of a fact of the model in the graph, and who holds it. Facts of one name are one node, and one
   * without a name is not drawn. A row may have gaps.
   */
  holding?(component: string, row: Pattern): { name: string; holder?: string } | undefined
  /** The cuts after which nobody has this holding at the start. */
  cutsOfStart?(holding: string): Cut[]
  /** A few words for a command of the model. */
  label?(command: string): string
}
