import type { GapLists, JudgedGap } from './gaps'
import type { Question } from './question'
import type { Cut, Fix, LostPermissions, Repair, Switch } from './repair'
import type { Progress, Unknown, WitnessStep } from './result'
import type { Effort } from './who'

/** The worst first. */
export const SEVERITIES = ['critical', 'high', 'medium', 'low'] as const
export type Severity = (typeof SEVERITIES)[number]

export function isAtLeast(severity: Severity, least: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(least)
}

/** The source of a leak that is about nobody in particular. */
export const ANYONE = '*'

/** One source can get one target, at this least cost. These are an audit's record, and findings present them. */
export interface Exposure extends Required<Effort> {
  source: string
  /** The target's id. */
  target: string
  /** Where the search for a cheaper route was not finished: the least that one could take. */
  atLeast?: Effort
  /** The alternatives of the input, such as overlays, that have it. Absent where all do, or there are none. */
  within?: readonly string[]
}

export interface ExposureChange extends Pick<Exposure, 'source' | 'target'> {
  /** `unasked`: it may still be there, but the audit no longer looks for it. */
  change: 'new' | 'easier' | 'harder' | 'gone' | 'unasked'
  /** Absent where there was none, or the earlier audit did not record its cost. */
  before?: Effort
  after?: Effort
  /** For one that is new only in some alternatives of the input: those that had it before. */
  wasWithin?: readonly string[]
}

/** One cause by which some actors get one target. Its effort, route and question are those of its first source. */
export interface AuditFinding extends Effort {
  /** Made from the target and the cause alone, so that it survives other changes. */
  id: string
  severity: Severity
  title: string
  /** What it takes, and who of the sources is exposed. */
  detail: string
  /** The most telling first. Empty for a leak that is about nobody in particular. */
  sources: string[]
  /** The target's id. */
  target: string
  /** The ids of the other targets that the same cause gives its sources, and that have no finding of their own. */
  leadsTo?: string[]
  /** Why it is by design, where it is. It then counts only if it is worse than in a baseline. */
  expected?: string
  /** Where audits have not always looked for its kind: the id of a target that is missing from those which did not. */
  addedWith?: string
  through?: string
  route: readonly string[]
  /** An ordinary question, whose verdict is unsafe. */
  question: Question
}

/** A target that was looked at. */
export interface AuditedTarget {
  id: string
  phrase: string
  /** How many sources can get it, whether a finding names them for it or for a worse one. */
  exposed: number
  isDecided: boolean
  /** Whether to get it is to get everything, so that findings of lesser targets need not name those who do. */
  isEverything?: boolean
  /** What it asks, where that can change while its id stays: a leak's formula, or the only sources that it is about. */
  definition?: string
  /** The id of the target that this is one case of, such as one namespace. Only the parts that someone can get are listed. */
  partOf?: string
  /** Whether to get it is to get every part, so that no exposure to a part is recorded besides. */
  coversParts?: boolean
  /** For a whole: the id of the part that is a source's own, where that can change. Nobody is exposed to their own. */
  homes?: Record<string, string>
}

export interface UndecidedTarget {
  target: string
  title: string
  sources: string[]
  unknown: Unknown
}

export interface Audit extends GapLists<JudgedGap> {
  /** The worst first, and the expected ones last. */
  findings: AuditFinding[]
  /** Those of all sources, whether a finding names them or not. Audits of format 2 lack them. */
  exposures?: Exposure[]
  /** What the actors in `privileged` can get. */
  privilegedExposures?: Exposure[]
  /** Findings for the exposures that no other stands for, such as a password tool's. They are shown only once they get worse. */
  byDesign?: AuditFinding[]
  /** What kind of source each is, such as "login user", where it is among the first to be compromised. */
  sourceKinds?: { source: string; kind: string }[]
  undecided: UndecidedTarget[]
  targets: AuditedTarget[]
  /** What was looked for, and is not in this policy. */
  missing: string[]
  /** How many actors were taken to be compromised, one at a time. */
  sourceCount: number
  /** The sources, where the audit was narrowed to them. */
  narrowedTo?: string[]
  /** The actors that are meant to have power, and were no sources. */
  privileged: string[]
  /** The question that it was asked with: what narrows its sources, adds a target or sets conditions. */
  asked?: Question
  /** What every finding's question says besides its start and target. */
  conditions: Question
  /** The project's audit settings, where it had any. They describe the real system, and are no what-if. */
  settings?: Question
  assumptions: string[]
  warnings: string[]
  milliseconds: number
  advice?: Advice
}

/** What a change does to an audit, as a whole audit with the change made has shown. */
export interface FixEffect {
  /** The ids of the findings that it closes, and of those that it shrinks. */
  closes: string[]
  shrinks: string[]
  /** Those of `shrinks` that are listed no more, while some of their sources have other routes. */
  removesCauseOf: string[]
  /** The targets that it keeps from some sources, with how many it keeps from each and how many can still get it. */
  targets: { id: string; lost: number; left: number }[]
  /** The open findings afterwards, by severity. */
  remaining: Record<Severity, number>
  /** How many of those are listed only now, since their exposures were under other findings. */
  regrouped: number
  /** How many exposures there are before and after. */
  exposures: { before: number; after: number }
  /** What the change itself opens or makes easier. */
  worsens: ExposureChange[]
}

export interface FindingFix extends Fix {
  /** Absent where there was no time to audit with it. */
  effect?: FixEffect
}

/** The question is that of the finding's first source. Choke points and other witnesses are not looked for. */
export interface FindingRepair extends Repair {
  finding: AuditFinding
  targets: AuditedTarget[]
  /** With each, no source of the finding can get its target. */
  fixes: FindingFix[]
  /** Milder changes that remove the cause, and leave the sources other routes. Their questions are not safe. */
  partial: FindingFix[]
}

/** One change of a plan. It is made on top of the steps before it, and its effect is what it adds to theirs. */
export interface PlanStep {
  cuts: Switch[]
  /** A finding's question, with its cuts and those of the earlier steps made. It is safe if the step closes a finding. */
  question: Question
  effect: FixEffect
  lostPermissions?: LostPermissions
}

/** Each was tried: the worst targets were audited again with it. `sources` counts those who lose or gain one of them. */
export interface Advice {
  /** The cuts that close the most, the best first. `findings` are ids. */
  cuts: { cut: Cut; findings: string[]; sources: number }[]
  /** The few changes, in order, that close the most. Audits of format 2 lack it. */
  plan?: PlanStep[]
  /** The switches that would open the most. */
  switches: { cut: Cut; sources: number; example: string }[]
  /** Whether every candidate was tried before the time was up. */
  isComplete: boolean
}

/** A finding's witness, and the rules that it relies on. */
export interface Evidence {
  summary: string
  witness: WitnessStep[]
  notes: string[]
}

/** The least that is known of an earlier finding. The effort is that of its first source. */
export type KnownFinding = Pick<AuditFinding, 'id' | 'severity' | 'sources' | 'target' | 'title'> & Partial<Effort>

/** An earlier audit, or what a baseline file has of one. */
export type Baseline = Pick<Audit, 'findings'> & Partial<Audit>

export interface Acceptance extends KnownFinding {
  /** What was accepted. Acceptances of format 2 lack them. */
  exposures?: Exposure[]
  reason: string
  createdAt: number
}

/** A finding against an earlier audit and the project's acceptances. */
export interface JudgedFinding extends AuditFinding {
  /** Present where one of its exposures is new or easier. It is `grown` if the earlier audit had a finding of its id. */
  change?: 'new' | 'grown'
  /** The earlier audit had all of its exposures, under other findings. */
  isRegrouped?: true
  /** The sources that it has gained. */
  gained?: string[]
  /** Its exposures that are new or easier. */
  worsened?: ExposureChange[]
  /** `ids` are those of the acceptances that cover it. */
  accepted?: { reason: string; createdAt: number; ids?: string[] }
  /** It was accepted when it was smaller or harder to use, and so counts again. */
  outgrew?: { reason: string; createdAt: number }
}

/** An earlier finding that is better, and not closed. */
export interface ShrunkFinding extends AuditFinding {
  /** The sources that can no longer get its target. */
  lost: string[]
  /** Those for which it takes more. */
  harder: string[]
}

/** What has become of an earlier audit's exposures and findings. */
export interface AuditChanges {
  changes: ExposureChange[]
  /** None of their sources can get the target any more. */
  closed: AuditFinding[]
  shrunk: ShrunkFinding[]
  /** Their targets or sources are no longer asked about, which is neither better nor worse. */
  unasked: AuditFinding[]
  /** They are found no more, and a gap may be why. Absent where there are none. */
  hidden?: AuditFinding[]
}

/** It has the changes where there is an earlier audit. */
export interface JudgedAudit extends Audit, Partial<AuditChanges> {
  findings: JudgedFinding[]
}

export interface StoredAudit extends JudgedAudit {
  createdAt: number
  /** The revision that `change` and `closed` are against. */
  since?: number
  /** A nearer revision whose audit it is not set against, since that had other settings. */
  passedOver?: { id: number; number: number }
  /** It was made by another Leakpath, before a target was marked, or came in a project file. */
  isStale: boolean
}

export interface AuditCounts {
  /** Those that are neither accepted nor as expected, by severity. */
  open: Record<Severity, number>
  accepted: number
  expected: number
  new: number
  closed: number
  shrunk: number
  unasked: number
  undecided: number
  /** The open ones. Counts of format 2 lack them. */
  gaps?: number
  assumed?: number
}

export interface AuditProgress extends Progress {
  soFar?: Audit
}

export interface RepairProgress extends Progress {
  soFar?: FindingRepair
}

export interface AuditHistory {
  /** `audit` is absent for a revision that has not been audited. */
  revisions: { id: number; number: number; createdAt: number; audit?: StoredAudit }[]
  total: number
}
