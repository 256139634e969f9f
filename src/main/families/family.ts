import type { Question } from '../../shared/api/question'
import type { PolicyKind } from '../../shared/families/family'
import type { ReadingNotes } from '../../shared/families/reading-notes'
import type { Source } from '../../shared/language/span'
import type { InputFile, SlimmerFor } from '../input/file'
import { memoizeWeakly } from './collections'
import type { Fillable } from './fillable'
import type { Policy } from './policy'

/** One form in which a family's files come. It is told by content, since names say little. */
export interface Format {
  /** In a sentence: "a policy.conf". */
  readonly name: string
  readonly mostMb?: number
  /** Whether one file is a whole policy, so that two cannot be opened together. */
  readonly isWhole?: true
  matchesBytes?(bytes: Uint8Array): boolean
  /** `start` is the text from its first word on, past any comments. */
  matchesText?(text: string, start: string): boolean
  /** A match counts even where the lines could be taken for the cells of a table. */
  readonly outranksTables?: true
  /** Whether files with nothing but comments are usual among these, and no sign of a lost part. */
  readonly hasBlankParts?: true
  /** Other programs read these too, so no character may be taken for another that looks like it. */
  readonly isVerbatim?: true
  /** For a file that the family knows but cannot use: what to do. */
  readonly refusal?: string
  /** For a format whose files may hold passwords and keys beside the policy. */
  loadSecretFinder?(): Promise<(source: Source) => Secret[]>
}

/** What a stored file has in place of a secret value. */
export const DROPPED = '(dropped)'

/** A stretch of a file that is never stored or shown. What stands `instead` has as many lines, and is itself found. */
export interface Secret {
  readonly start: number
  readonly end: number
  readonly instead: string
}

/** One of the files that together are a policy. `text` is empty for a binary format. */
export interface Part {
  readonly file: InputFile
  readonly format: Format
  readonly text: string
}

export interface Reader {
  /** `steps` are the `.acm` files beside the policy. There are some only where the family `takesSteps`, and it must follow them. */
  open(parts: readonly Part[], steps: readonly Source[]): Policy
  /** For a family that takes tables. */
  fillable?(parts: readonly Part[]): Fillable
  /** The policy with its tables written into its own text, where the family can keep them so. */
  absorb?(parts: readonly Part[], fill: (policy: Fillable) => void): InputFile[]
}

/** The files of a folder that are the policy, and why those. */
export interface Choice extends Partial<ReadingNotes> {
  readonly files: readonly InputFile[]
}

export interface SampleFile {
  readonly id: string
  readonly name: string
  readonly description: string
  /** Within `resources/samples`, or absolute for this machine's own policy. */
  readonly path: string
  /** A question whose answer is a leak. */
  readonly question?: Question
}

/** How a family's files are recognised and opened. This part is loaded for every command, so it is kept small. */
export interface FileFamily {
  readonly kind: PolicyKind
  readonly formats: readonly Format[]
  /** Text that goes with the family but is no policy: how it starts, and what it is. */
  readonly lookalikes?: readonly (readonly [RegExp, string])[]
  /** For a family whose folders hold more than the policy. The files' names are paths within the folder. */
  loadChooser?(): Promise<(folder: string, files: readonly InputFile[]) => Choice>
  /** For a family with a `repository`: whether these files make a folder its own, against so many of other families. */
  claimsFolder?(files: readonly InputFile[], foreignFiles: number): boolean
  /** For a family whose files may be far larger than what is needed of them. */
  readonly slimmerFor?: SlimmerFor
  /** Whether these are modules, which need a policy to be added to. */
  isAddition?(parts: readonly Part[]): boolean
  samples?(): SampleFile[]
  loadReader(): Promise<Reader>
}

/** The same object for the same part, so that what is worked out from a file can be kept with it. */
const sourceOf = memoizeWeakly(({ file, text }: Part): Source => ({ name: file.name, text }))

export function sourcesOf(parts: readonly Part[]): Source[] {
  return parts.map(sourceOf)
}
