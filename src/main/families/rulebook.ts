import type { Gains, RuleChange, RuleChanges, TypeEdge } from '../../shared/api/comparison'
import type { Bypass, CheckResult, Question } from '../../shared/api/question'
import { type Cut, cutKey, type FixFile, type LostPermissions, type Switch } from '../../shared/api/repair'
import type { TextEdit } from '../../shared/language/edit/text-edit'
import type { Span } from '../../shared/language/span'
import type { Engine } from '../../shared/model/engine'

/** A question and, where it is unsafe, its witness. */
export type Finding = Pick<CheckResult, 'question' | 'verdict' | 'witness' | 'leaked' | 'unknown' | 'gaps' | 'assumed'>

/** What one side of a comparison can do, and the other perhaps cannot. */
export interface Evidence {
  readonly findings: readonly Finding[]
  readonly edges: readonly (TypeEdge & { via?: string | null })[]
}

export interface Differences extends RuleChanges {
  /** Given where it can be ruled out that the changes allow any step that was not allowed before. */
  opensNothing?: boolean
}

/** Puts `text` in place of a stretch of one of the policy's files. Offsets are those of its `Part`'s text. */
export interface FileEdit {
  readonly file: string
  readonly start: number
  readonly end: number
  readonly text: string
}

/** How cuts are made for good. */
export interface Remedy {
  /** Given only where they make every one of the cuts. */
  readonly edits?: readonly FileEdit[]
  /** Where there are no `edits`, or those fail: text files that make every cut when they are opened with the policy's own. A name is the ending of the file's. */
  readonly additions?: readonly Omit<FixFile, 'title'>[]
  /** Scripts or modules that make them without touching the policy's text. A name is the ending of the file's, such as `.sh`. */
  readonly files?: readonly FixFile[]
  readonly notes?: readonly string[]
}

export type Locate = (cut: Cut) => Span | undefined

export function fileEdit({ source, start, end, insert }: TextEdit): FileEdit {
  return { file: source.name, start, end, text: insert }
}

/** A policy as its author sees it: rules that can be cut, and compared with another's. */
export interface Rulebook {
  /** What the witness relies on. */
  switches(finding: Finding): Switch[]
  /** Whether the policy has the rule or fact that this cut takes out. */
  has(rule: string): boolean
  /** `older` is of the same family. At most `limit` changes are listed beyond those that explain the evidence. */
  changesSince(older: this, before: Evidence, after: Evidence, limit: number): Differences
  /** The permissions that the question's start and these actors, or without them all, lack in `older`. `doubts` are sentences on what else may allow more. */
  gainsSince?(older: this, question: Question, actors?: readonly string[]): Gains & { doubts: string[] }
  /** The verdict and witness alone, where `check` spends long on explaining them. */
  decide?(question: Question, engine: Engine): CheckResult
  /** For a safe question: how an attacker whom it leaves out gets there all the same. */
  bypass?(question: Question, engine: Engine): Bypass | 'unknown' | undefined
  /** What these cuts take from legitimate users, on top of those that the question makes. */
  lostPermissions?(question: Question, cuts: readonly Cut[]): LostPermissions
  remedy?(cuts: readonly Cut[], locate: Locate): Remedy | undefined
  /** The question as it must be put to this policy, if a fix has taken the last mention of one of its names out. */
  afterFix?(question: Question): Question
  /** The question that a fix must make safe, where a witness's own is narrower than the one that was asked. */
  toRepair?(answered: Question, asked: Question): Question
  /** What a command stands for, where its name may change from one revision to the next. */
  identify?(command: string): string
  /** For a family with types: every step from one to another that the type rules allow. */
  typeEdges?(question: Question): Evidence['edges']
}

/** Counts every change, and words only those that will be listed: two distributions differ in 200,000. */
export class ChangeList {
  private readonly counts = { added: 0, removed: 0 }
  private readonly explaining: RuleChange[] = []
  private readonly others: RuleChange[] = []

  constructor(private readonly limit: number) {}

  note(op: RuleChange['op'], explains: boolean, describe: () => Pick<RuleChange, 'text' | 'place'>): void {
    this.counts[op]++
    if (explains) this.explaining.push({ op, ...describe(), explains })
    else if (this.others.length < this.limit) this.others.push({ op, ...describe(), explains })
  }

  result(): RuleChanges {
    return { ...this.counts, listed: [...this.explaining, ...this.others] }
  }
}

/** Gathers switches, joining the steps of one that is met again. */
export function joinSwitches(switches: Iterable<Switch>): Switch[] {
  const joined = new Map<string, Switch>()
  for (const each of switches) {
    const known = joined.get(cutKey(each))
    if (!known) joined.set(cutKey(each), { ...each, steps: [...each.steps] })
    else known.steps.push(...each.steps.filter((step) => step !== known.steps.at(-1)))
  }
  return [...joined.values()]
}
