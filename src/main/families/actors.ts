// What `who` and `audit` ask of a policy: who acts, what must not be had, and who can come to have it.

import type { Severity } from '../../shared/api/audit'
import type { Gap, SourcedGap } from '../../shared/api/gaps'
import type { Unknown } from '../../shared/api/result'
import type { Aim, Effort, Holding } from '../../shared/api/who'
import type { Engine } from '../../shared/model/engine'

export type { Aim }

export interface Actor {
  /** As `--from` takes it. */
  readonly name: string
  /** Why it is among the first to be compromised, as a noun: "login user". */
  readonly exposure?: string
  /** Whether it runs strangers' code by design, so that an attacker needs no way in. */
  readonly isUntrusted?: boolean
  /** Whether it is meant to have power, so that an audit does not start from it. */
  readonly isPrivileged?: boolean
  /** Whether it is privileged, and has just what the system itself gives it. An audit then does not ask about it at all. */
  readonly hasOnlyDefaults?: boolean
  /** Of sources that are otherwise alike, a finding names those with a lower number first, and then goes by name. */
  readonly precedence?: number
}

/** How an actor comes to have an aim: the way that `check` would show, or one as short. */
export interface Way extends Readonly<Effort> {
  readonly aim: Aim
  /** What a question must exclude for `check` to show this way, and not a cheaper one. */
  readonly without?: readonly string[]
  /** What it becomes or gets on the way, in order and without itself. */
  readonly route: readonly string[]
  /** The cause, as it follows "through": an actor, a rule, a binding. Ways that share it are one finding. */
  readonly through?: string
  /** The alternatives of the input, such as overlays, in which it has a way. Absent where it has one in all, or there are none. */
  readonly within?: readonly string[]
  /** It takes a repository's tests or examples, and so comes after the ways of the install itself. */
  readonly isAside?: boolean
}

/** A way as an audit reports it. */
export interface ExplainedWay extends Way {
  /** Tells causes apart in place of `through`, where several wordings share one. Ids are made from it. */
  readonly cause?: string
  /** Why it is by design, as a lower-case clause. The finding then does not count, so this is absent in case of doubt. */
  readonly expected?: string
  /** The actor on the route whose having the target outright is the cause. */
  readonly holder?: string
  /** The id of a lesser target that the source has outright, and that the route makes use of. */
  readonly uses?: string
  /** Whether the source takes over another actor before it comes to the cause. */
  readonly isIndirect?: boolean
  /** Whether few would be surprised at this source, though it counts. A finding names the others first. */
  readonly isUsual?: boolean
  /** Whether it leads from one tenant into another, which is at least a high finding. */
  readonly isCrossing?: boolean
  /** For a way to a part: the ids of the targets whose finding, if the source has one, tells of this too. */
  readonly joins?: readonly string[]
  /** What to change, as sentences for the finding's detail. */
  readonly advice?: string
  /** As a finding's `addedWith`. */
  readonly addedWith?: string
}

/** What an audit knows of a source by the time that it asks about one of its ways. */
export interface Known {
  /** Whether the source gets everything as cheaply by design, so that only routes which are not expected matter. */
  readonly hasEverything?: boolean
  /** A route that costs more than this does not matter, unless it is the cheapest. */
  readonly limit?: Effort
}

/**
 * Gives a route as cheap as `way`, and of several the first by name. Where that one is expected, it is followed by the
 * cheapest that is not, if there is one.
 */
export type Explainer = (actor: Actor, way: Way, known: Known) => readonly ExplainedWay[]

/** One of the things that a target stands for, such as one namespace, with those who can get it. */
export interface Part {
  readonly target: Target
  readonly found: ReadonlyMap<string, Way>
}

export interface Ways {
  /** By the actor's name. Each is a way that the real system allows. */
  readonly found: ReadonlyMap<string, Way>
  /** Those who were neither found nor ruled out. */
  readonly undecided: readonly string[]
  /** Why, where any are undecided. */
  readonly unknown?: Unknown
  /** Each with the actors that have no route, and would have one if the worst were true of it. */
  readonly gaps?: readonly SourcedGap[]
  /** In an audit, for those whose way needs a victim or starts inside a workload: one that does not. It is a cause of its own. */
  readonly unaided?: ReadonlyMap<string, Way>
  /** Those for whom fewer steps may do. */
  readonly maybeNearer?: readonly string[]
  /** In an audit, for those whose way was not searched to the end since they get everything: the least that it could take. */
  readonly atLeast?: ReadonlyMap<string, Effort>
  /** For a target that is a whole. An audit records these in its place. Nobody is listed for a part that is their own. */
  readonly parts?: readonly Part[]
  /** Those who get every part by a wider target, with their way to that. They are listed only for a part that costs less. */
  readonly covered?: ReadonlyMap<string, Way>
  /** The id of the part that is an actor's own, where that depends on what the actor is given. */
  readonly homes?: Readonly<Record<string, string>>
}

/** Those who share a system, each in a part of it that the others should not get into. */
export interface Tenancy {
  /** "namespace". */
  readonly noun: string
  /** To get into another's part. */
  readonly aim: Aim
  /** `id` is that of its part, and what `--from` and `--reach` take. One that is not ordinary belongs to the system, or is unused. */
  tenants(): {
    readonly name: string
    readonly id: string
    readonly members: readonly string[]
    readonly isOrdinary: boolean
  }[]
  /** What to ask to learn whether these actors get the part of this id. Nothing where it is the own of one of several. */
  aimsOf(part: string, actors: readonly string[]): readonly Aim[]
}

/** A policy as far as it bears on one aim, for actors that are put to the engine's ordinary search. */
export interface Slice {
  /** The members of a class get the same answer. An actor in no class cannot get the aim. */
  readonly classes: readonly (readonly string[])[]
  /** Whether any of these can get the aim. */
  ask(actors: readonly string[], engine: Engine): SliceAnswer
}

export type SliceAnswer = SliceWitness | { readonly verdict: 'safe' | 'unknown'; readonly unknown?: Unknown }

/** How one of those who were asked about gets the aim. */
export interface SliceWitness {
  readonly verdict: 'unsafe'
  readonly actor: string
  readonly way: Way
  /** Whether it is proved that there is no cheaper or shorter way: for this actor, and for any who was asked about. */
  readonly isLeast: boolean
  readonly isLeastOfAll: boolean
  /** The same steps with another actor in this one's place, where they work. */
  wayFor?(other: string): Way | undefined
}

/** Who acts in a policy, under what a question says besides its start and target. */
export interface Actors {
  readonly all: readonly Actor[]
  /** The actors that a name stands for: itself, or a group's members. Throws an `InputError` for an unknown one. */
  named(name: string): readonly string[]
  /**
   * Every actor that has one of the aims or can come to, worked out once for all of them. Given `among`, the others
   * may be left out. Throws an `InputError` for an aim that the policy does not know. In an audit, those who can get
   * everything need not have their shortest way to each thing.
   */
  waysTo?(aims: readonly Aim[], engine: Engine, among?: ReadonlySet<string>, isAudit?: boolean): Ways
  /** Told beforehand of all the targets that `waysTo` will be asked about, so that they can share work. */
  expect?(targets: readonly (readonly Aim[])[]): void
  /** For those whom `waysTo` leaves open, or for all where there is none. A family has at least one of the two. */
  slice?(aim: Aim): Slice
  /** Those who can be trusted, where they are not just the actors. */
  performers?(): string[]
  /** What is meant where a question names no target. Throws an `InputError` where that is not plain. */
  defaultAim?(): Aim
  /** All that can be had, where that is few enough for the columns of a matrix. The targets stand in otherwise. */
  readonly holdings?: readonly Holding[]
  readonly tenancy?: Tenancy
  /** Those who run the system, whom `--only` allows unasked. `who` is a sentence's subject: "The control plane". */
  excused?(): { readonly who: string; readonly names: readonly string[] }
  /** What an audit looks for. */
  targets(): Targets
  /** For an audit's findings, given what was found for the target and who was asked about. Without it, no way is expected. */
  explainer?(target: Target, ways: Ways, among: ReadonlySet<string>): Explainer
  /** What every answer takes for granted. */
  readonly assumptions: readonly string[]
  readonly warnings?: readonly string[]
  /** Those that could change the answer for any actor and any target. */
  readonly gaps?: readonly Gap[]
}

/** Who can get `everything` is not reported again for the targets after it, unless those come more cheaply. */
export type Worth = 'everything' | 'high' | 'medium' | 'low'

/** What must not be had. */
export interface Target {
  /** The same in every revision, since the ids of findings are made from it. */
  readonly id: string
  /** As it follows "can": "switch SELinux off". */
  readonly phrase: string
  readonly worth: Worth
  /** Any of these is the target. */
  readonly aims: readonly Aim[]
  /** Where it is forbidden to these actors alone. */
  readonly sources?: readonly string[]
  /** Whether having it now is no finding: for anyone, or for these actors. */
  readonly heldByDesign?: true | readonly string[]
  /** The ids of the later targets that come with it, and so are not reported again. */
  readonly implies?: readonly string[]
  /** The policy itself forbids it, so it has findings of its own even where another target has the same cause. */
  readonly isStated?: boolean
  /** A user marked it, and so wants to hear of every source, even one that is expected or can get everything. */
  readonly isMarked?: boolean
  /** The id of the whole, for one of its `parts`. */
  readonly partOf?: string
  /** Whether to get it is to get every part. */
  readonly coversParts?: boolean
}

export interface Targets {
  /** The worthiest first, and of equally worthy ones the more telling. */
  readonly found: readonly Target[]
  /** The phrases of those that were looked for, and that this policy does not seem to have. */
  readonly missing: readonly string[]
}

/** A leak that an audit asks about. It is one finding, whoever it can happen for. */
export interface Concern {
  readonly leak: string
  /** What it means that the leak happens, as a sentence without its full stop. */
  readonly sentence: string
  readonly severity: Severity
  /** The leak's formula, as text. */
  readonly definition: string
}
