import type { Cut } from './repair'
import type { Analysis, Verdict, WitnessStep } from './result'

export const DEFAULT_SLACK = 2
export const MAX_SLACK = 20
/** How long routes are looked for where they only illustrate an answer. */
export const SECONDS_FOR_A_PICTURE = 6

/** A longer witness is not drawn as a route. */
export const MOST_ROUTE_STEPS = 150
/** Beside a longer witness, other routes make a thicket. */
const MOST_STEPS_WITH_OTHERS = 12

/** The slack with which an answer's picture opens. With none, it has the witness alone. */
export function pictureSlack({ witness = [] }: Pick<Analysis, 'witness'>): number | undefined {
  return witness.length > MOST_STEPS_WITH_OTHERS ? undefined : DEFAULT_SLACK
}

/** An actor, or something that is held: a type, a role, an account or a fact. */
export interface Holding {
  name: string
  /** Who holds it in the witness, where the name does not say. */
  holders?: string[]
  /** It is had from the start. */
  isStart?: true
  /** No route of any length avoids it. */
  isChoke?: true
}

export interface RouteStep {
  /** All of these together allow it. With none, it can be taken in the start state. */
  needs: string[]
  gives: string[]
  label: string
  /** The least number of steps by which a route through it is longer than the shortest. */
  extra: number
  /** Indexes into the witness. */
  witnessSteps: number[]
  isChoke?: true
  /** What it takes besides the rules. */
  takes?: WitnessStep['takes']
  /** Together they switch it off. */
  cuts: (Cut & { breadth?: string })[]
  /** For a safe answer: why it cannot be taken. */
  refusal?: string
  /** For a safe answer: it stands for a way round, by an attacker whom the question leaves out. */
  isBypass?: true
}

/** Holdings that together are the leak. */
export type Ending = Pick<RouteStep, 'needs' | 'extra'> & { isOnWitness: boolean }

/** For an unsafe answer, the routes to the leak. For a safe one, what is reached and the refused steps that would lead on. */
export interface Routes {
  verdict: Verdict
  /** The leak, in the question's words. */
  goal: string
  holdings: Holding[]
  steps: RouteStep[]
  endings: Ending[]
  /** `steps` as pairs of what is needed and what is given. */
  edges: { from: string; to: string }[]
  /** The length of the shortest route that is known, and how many more steps a route may have. */
  shortest?: number
  slack: number
  /** Whether there is proof that nothing is missing. */
  complete: boolean
  /** Says so in plain words. */
  summary: string
  /** For a safe answer, nearest first. */
  reached?: string[]
}
