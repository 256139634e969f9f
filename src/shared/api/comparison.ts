import type { AuditedTarget, ExposureChange } from './audit'
import type { GapLists, JudgedGap } from './gaps'
import type { CheckResult } from './question'
import type { DependencyGraph, Unknown } from './result'

/** A rule, or a line of a model, that only one of two policies has. */
export interface RuleChange {
  op: 'added' | 'removed'
  text: string
  /** Where it stands, for a policy that is text. */
  place?: string
  /** Whether a witness or a changed transition relies on it. */
  explains: boolean
}

export interface RuleChanges {
  added: number
  removed: number
  /** Those that explain come first. There may be fewer than `added` and `removed` count. */
  listed: RuleChange[]
}

/** A row of two witnesses side by side, as indexes into each. */
export interface AlignedStep {
  older?: number
  newer?: number
  isSame: boolean
}

export type Answer = Pick<
  CheckResult,
  'question' | 'verdict' | 'summary' | 'witness' | 'leaked' | 'unknown' | 'bypass' | 'gaps' | 'assumed'
>

/** One question put to both sides. A side that lacks the leak or the type has no result. */
export interface AnswerPair {
  name: string
  older?: Answer
  newer?: Answer
  steps: AlignedStep[]
  /** Both dependency graphs in one, with what was gained and lost marked. */
  graph?: DependencyGraph
}

export interface TypeEdge {
  from: string
  to: string
}

/** A permission that an actor has only on the newer side. */
export interface Gain {
  actor: string
  /** As for `--access`. */
  access: string
  /** Where it is a high-value target: "switch SELinux off". */
  target?: string
}

export interface Gains {
  count: number
  /** False where the search was cut short, so that `count` is a least number. */
  isComplete: boolean
  /** The targets come first. There may be fewer than `count`. */
  listed: Gain[]
}

/** What the changed exposures come to, for one finding of either side. */
export interface FindingChange {
  id: string
  title: string
  change: 'new' | 'grown' | 'closed' | 'shrunk' | 'unasked' | 'hidden'
  detail?: string
}

/** Its gaps are those of the newer side, each against the older side's. */
export interface Comparison extends GapLists<JudgedGap> {
  /** `opened` where anything was gained or is easier; else `unknown` where that cannot be ruled out. */
  outcome: 'opened' | 'unknown' | 'closed' | 'same'
  summary: string
  /** What can be reached, or for a policy that names its leaks, those. */
  gained: string[]
  lost: string[]
  /** Those of which one side's answer is not known. */
  undecided: string[]
  /** Leaks and saved questions that the newer side lacks, or words otherwise. */
  unasked?: string[]
  /** Saved questions that are meant to be unsafe, and no longer are. */
  broken?: string[]
  /** The exposures that differ, the targets that those name, and the findings that they change. */
  exposures?: ExposureChange[]
  targets?: AuditedTarget[]
  findings?: FindingChange[]
  unknown?: Unknown
  /** With no target, only a few of the types gained and lost have one. */
  answers: AnswerPair[]
  /** What the start can become on one side only: the same as `gained` and `lost` unless one target is asked about. */
  types?: { gained: string[]; lost: string[] }
  transitions?: { gained: TypeEdge[]; lost: TypeEdge[] }
  /** What the actors that can be reached have gained, or with no start, any actor. A target among it is `opened` too. */
  permissions?: Gains
  /** Whether something else has changed that may allow more, such as the labels of objects. The summary says what. */
  mayAllowMore?: boolean
  /** What can be reached, and the transitions between. */
  graph?: DependencyGraph
  /** Absent where the two are not written in one language. */
  changes?: RuleChanges
  notes: string[]
  assumptions: string[]
}
