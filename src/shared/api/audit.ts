import type { Question } from './question'
import type { Cut } from './repair'
import type { Progress, Unknown, WitnessStep } from './result'
import type { Effort } from './who'

/** The worst first. */
export const SEVERITIES = ['critical', 'high', 'medium', 'low'] as const
export type Severity = (typeof SEVERITIES)[number]

export function isAtLeast(severity: Severity, least: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(least)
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
}

export interface UndecidedTarget {
  target: string
  title: string
  sources: string[]
  unknown: Unknown
}

export interface Audit {
  /** The worst first. */
  findings: AuditFinding[]
  undecided: UndecidedTarget[]
  targets: AuditedTarget[]
  /** What was looked for, and is not in this policy. */
  missing: string[]
  /** How many actors were taken to be compromised, one at a time. */
  sourceCount: number
  /** The actors that are meant to have power, and were no sources. */
  privileged: string[]
  /** What every finding's question says besides its start and target. */
  conditions: Question
  assumptions: string[]
  warnings: string[]
  milliseconds: number
  advice?: Advice
}

/** Each was tried: the worst targets were audited again with it. `sources` counts those who lose or gain one of them. */
export interface Advice {
  /** The cuts that close the most, the best first. `findings` are ids. */
  cuts: { cut: Cut; findings: string[]; sources: number }[]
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

/** What is remembered of a finding, to tell later whether it has grown. */
export type KnownFinding = Pick<AuditFinding, 'id' | 'severity' | 'sources' | 'target'>

export interface Acceptance extends KnownFinding {
  title: string
  reason: string
  createdAt: number
}

/** A finding against an earlier audit and the project's acceptances. */
export interface JudgedFinding extends AuditFinding {
  /** `grown` has more sources, or is more severe. Absent where it is as before, or nothing came before. */
  change?: 'new' | 'grown'
  /** The sources that it has gained. */
  gained?: string[]
  accepted?: { reason: string; createdAt: number }
  /** It was accepted when it was smaller, and so counts again. */
  outgrew?: { reason: string; createdAt: number }
}

export interface JudgedAudit extends Audit {
  findings: JudgedFinding[]
  /** The earlier audit's findings that are gone. Present where there is an earlier audit. */
  closed?: AuditFinding[]
}

export interface StoredAudit extends JudgedAudit {
  createdAt: number
  /** The revision that `change` and `closed` are against. */
  since?: number
  /** It was made by another Leakpath, before a target was marked, or came in a project file. */
  isStale: boolean
}

export interface AuditCounts {
  /** Those that are not accepted, by severity. */
  open: Record<Severity, number>
  accepted: number
  new: number
  closed: number
  undecided: number
}

export interface AuditProgress extends Progress {
  soFar?: Audit
}

export interface AuditHistory {
  /** `audit` is absent for a revision that has not been audited. */
  revisions: { id: number; number: number; createdAt: number; audit?: StoredAudit }[]
  total: number
}
