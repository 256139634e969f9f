import { anyOf } from './alternatives'
import type { GapLists } from './gaps'
import type { Question } from './question'
import type { Unknown } from './result'

/** The part of a question that says what must not be had. */
export type Aim = Pick<Question, 'reach' | 'access' | 'leak'>

/** What a way takes. */
export interface Effort {
  /** 0 where the actor has the aim now. */
  steps: number
  exploits?: number
  victims?: number
}

/** Fewer exploits first, then fewer victims. */
export function byExploitsAndVictims(a: Effort, b: Effort): number {
  return (a.exploits ?? 0) - (b.exploits ?? 0) || (a.victims ?? 0) - (b.victims ?? 0)
}

/** Fewer exploits first, then fewer victims, then fewer steps. */
export function byEffort(a: Effort, b: Effort): number {
  return byExploitsAndVictims(a, b) || a.steps - b.steps
}

export interface WhoRow extends Effort {
  actor: string
  aim: Aim
  route: readonly string[]
  /** The alternatives of the input, such as overlays, that have it, where not all do. */
  within?: readonly string[]
  exposure?: string
  isPrivileged?: boolean
}

export interface WhoResult extends GapLists {
  /** Where the question names no target: the one that the policy supplied. */
  aim?: Aim
  /** The least number of steps for each actor, the nearest first. */
  who: Record<string, number>
  /** Those who were neither found nor ruled out. */
  undecided: string[]
  /** The same actors as `who`, with their ways. */
  ways: WhoRow[]
  /** Where the question says that only some may: the others who can. */
  others?: string[]
  /** Who else may, as a phrase, where some of those can. */
  excused?: string
  /** Present when the list may be incomplete. */
  unknown?: Unknown
  assumptions: string[]
  warnings?: string[]
}

/** Something that can be had, for a list to choose from or a column of a matrix. */
export interface Holding {
  label: string
  /** Any of them. */
  aims: readonly Aim[]
}

/** The names that a policy's questions can be made of. */
export interface Cast {
  actors: string[]
  /** Those that are meant to have power. */
  privileged: string[]
  /** As `--from` and `--reach` take them, where actors belong to tenants. */
  tenants?: string[]
  /** Those who can be trusted, where they are not just the actors. */
  performers?: string[]
  /** All that can be had, where that is few enough to list. */
  holdings?: readonly Holding[]
  /** What an audit looks for. Each label follows "can". */
  targets: Holding[]
}

/** Who can get what. Actors with the same cells share a row. */
export interface WhoMatrix extends GapLists {
  columns: Holding[]
  /** A cell has the steps of a way, null where there is none, and `undecided` where that is not known. */
  rows: { actors: string[]; cells: (number | null | 'undecided')[] }[]
  unknown?: Unknown
}

/** The field that an aim gives. */
export function aimField({ reach, leak }: Aim): keyof Aim {
  return reach !== undefined ? 'reach' : leak !== undefined ? 'leak' : 'access'
}

export function aimText(aim: Aim): string {
  return aim[aimField(aim)] ?? ''
}

/** Any of them, as one. They all give the same field. */
export function joinAims(aims: readonly Aim[]): Aim {
  return { [aimField(aims[0] ?? {})]: anyOf(aims.map(aimText)) }
}

export function aimKey(aim: Aim): string {
  return `${aimField(aim)} ${aimText(aim)}`
}

/** What a question says besides its start and target. */
export function conditionsOf({ from, only, leak, reach, access, ...conditions }: Question): Question {
  return conditions
}
