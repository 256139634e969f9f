import type { PolicyKind } from '../families/family'
import type { Gap, GapLists } from './gaps'
import type { Analysis, Unknown } from './result'

/** What is asked. These are the fields in `fields.ts`; a family adds its own by declaration merging. */
export interface Question {
  /** One of the leaks that a policy names itself. */
  leak?: string
  /** The actor that starts. */
  from?: string
  /** In place of a start: every actor but these, or the members of these groups. */
  only?: string[]
  /** What it must not become. */
  reach?: string
  /** A permission that it must not come to hold. */
  access?: string
  /** Actors who never act. */
  trust?: string[]
  exclude?: string[]
  /** Rules or start facts to take out, by their text. */
  cutRules?: string[]
  /** Rules or start facts to add, written in the same way. They are added before any is taken out. */
  addRules?: string[]
  /** The ids of the gaps that are taken to be harmless, or `all`. */
  assume?: string[]
}

/** Without one, a question is about a policy's only leak. */
export function hasTarget({ leak, reach, access }: Question): boolean {
  return (leak ?? reach ?? access) !== undefined
}

/** How it is asked. The same options give the same result, unless a budget runs out. */
export interface RunOptions {
  strategy: 'auto' | 'depsearch'
  shortest: boolean
  seed: number
  timeoutSeconds: number
  maxMemoryMb: number
}

export const DEFAULT_OPTIONS: RunOptions = {
  strategy: 'auto',
  shortest: false,
  seed: 1,
  timeoutSeconds: 60,
  maxMemoryMb: 2048,
}

export interface CheckResult extends Analysis, GapLists<Gap> {
  /** Modules that were put on top of a whole policy. */
  addedFiles?: string[]
  /** The question with its defaults filled in, so that a saved result can be verified and repeated. */
  question: Question
  /** The verdict in one plain sentence. */
  summary: string
  assumptions: string[]
  warnings?: string[]
  /** The alternatives of the input in which it is unsafe. Absent where it is in all, or there are none. */
  within?: string[]
  /** What stands in the way of a path that nearly works, and what would open one. */
  notes?: string[]
  /** Where an attacker is followed: how many steps of the witness take an exploit, and how many a victim. */
  exploits?: number
  victims?: number
  /** For a safe answer: how an attacker whom the question leaves out gets there all the same. */
  bypass?: Bypass
}

/** The words by which a stored summary is known to end with a bypass. */
export const GETS_ROUND = 'an attacker gets round that'

export interface Bypass {
  /** One sentence, with which the result's own summary ends. */
  summary: string
  route: string[]
  /** The question that shows it. */
  question: Question
}

/** One of `from` (or `snapshot`) and `to`. */
export interface ReachQuestion extends Omit<Question, 'leak' | 'reach' | 'access'> {
  to?: string
}

export interface ReachResult extends GapLists {
  /** The least number of steps for each type. */
  reached: Record<string, number>
  /** Where an attacker is followed: what the way to each takes. Its steps are then those of that way. */
  takes?: Record<string, { exploits: number; victims: number }>
  /** The transitions between those types, where a graph was asked for. */
  edges?: { from: string; to: string }[]
  /** With `edges`: the types along one shortest path for each type, those of no steps included. */
  paths?: Record<string, string[]>
  /** Present when `reached` may be incomplete. */
  unknown?: Unknown
  assumptions: string[]
  warnings?: string[]
}

export interface Verification {
  valid: boolean
  message: string
  /** The step that was refused, counted from 1. */
  failedStep?: number
}

export interface PolicyInfo {
  kind: PolicyKind
  name?: string
  version?: number
  counts: Record<string, number>
  /** Further facts to list, such as whether MLS is on. */
  properties?: Record<string, string>
  leaks?: { name: string; formula: string }[]
  assumptions?: string[]
  warnings?: string[]
  /** Those of the input, which could change any answer. */
  gaps?: Gap[]
}
