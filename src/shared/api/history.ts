import type { Question } from './question'
import type { Revision, Run } from './records'
import type { Expectation, SavedQuestion } from './saved-question'

/**
 * The run that speaks for a question on a revision: one that is under way, or else the latest that came to safe or
 * unsafe, or else the latest.
 */
export interface Answer
  extends Pick<
    Run,
    | 'revisionId'
    | 'revisionNumber'
    | 'isImported'
    | 'status'
    | 'verdict'
    | 'summary'
    | 'witnessLength'
    | 'milliseconds'
    | 'reachableTypes'
  > {
  runId: number
  runNumber: number
  /** The last earlier answer of safe or unsafe, where this one says the opposite. */
  flippedFrom?: { runId: number; revisionNumber: number }
}

export interface AnsweredQuestion extends SavedQuestion {
  /** On the latest revision. */
  run: Run | null
  flippedFrom?: Answer['flippedFrom']
}

/** A question that is saved, or has been asked. */
export interface Topic {
  key: string
  question: Question
  saved: { id: number; name: string; expected: Expectation | null } | null
}

export interface MatrixRow extends Topic {
  /** One for each of the matrix's revisions. */
  cells: (Answer | null)[]
  /** Over all revisions, shown or not. */
  flips: number
}

/** A window on questions against revisions. */
export interface Matrix {
  /** Oldest first. */
  revisions: Pick<Revision, 'id' | 'number' | 'createdAt'>[]
  rows: MatrixRow[]
  revisionCount: number
  rowCount: number
}

export interface RevisionRecord extends Revision {
  notes: string
  runCount: number
}

/** How a repeated run came out, against the run that it repeats. */
export type Agreement = 'same' | 'other-witness' | 'other-verdict' | 'undecided'
