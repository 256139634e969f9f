import type { PolicyKind } from '../families/family'
import type { AuditCounts } from './audit'
import type { PolicyInfo, Question, RunOptions } from './question'
import type { Verdict } from './result'
import type { Standing } from './saved-question'

// Times are milliseconds since the epoch.

export interface Project {
  id: number
  name: string
  notes: string
  createdAt: number
  updatedAt: number
  /** The latest revision. A new project has none. */
  revision: Revision | null
}

export interface AuditStanding {
  counts: AuditCounts
  isStale: boolean
}

export interface ProjectOverview extends Project {
  /** Of the latest revision. Null where that has not been audited. */
  audit: AuditStanding | null
  runCount: number
  /** Newest first. */
  latestRuns: Run[]
  standing: Standing
  /** A few of the saved questions' runs on the latest revision, worst first. */
  savedRuns: Run[]
  /** Runs that are queued or running. */
  activeCount: number
}

export interface DeletedProject extends Pick<Project, 'id' | 'name'> {
  deletedAt: number
}

/** The files of a project at one time. A revision never changes. */
export interface Revision {
  id: number
  projectId: number
  /** Counted from 1 within the project. */
  number: number
  /** The same for revisions with the same file names and contents. */
  digest: string
  kind: PolicyKind
  files: { name: string; size: number }[]
  createdAt: number
}

export interface RevisionSource {
  name: string
  /** Null for a binary file, or one too large to show. */
  text: string | null
}

/** What a revision holds, or why it does not open. */
export type Description = { info: PolicyInfo; errors?: undefined } | { info?: undefined; errors: string }

/** `done` and `cancelled` runs have a result. A run is `interrupted` when its process ended first. */
export type RunStatus = 'queued' | 'running' | 'done' | 'cancelled' | 'failed' | 'interrupted'

export interface Run {
  id: number
  /** Counted from 1 within the project. */
  number: number
  projectId: number
  revisionId: number
  revisionNumber: number
  /** Of that revision. */
  kind: PolicyKind
  question: Question
  /** The same for runs that ask the same. */
  questionKey: string
  /** The name under which the question is saved, if it is. */
  savedAs: string | null
  options: RunOptions
  origin: 'workbench' | 'command-line'
  status: RunStatus
  verdict: Verdict | null
  summary: string | null
  witnessLength: number | null
  milliseconds: number | null
  /** Where a policy can list them: how many types the start can become. It is counted after the verdict is in. */
  reachableTypes: number | null
  notes: string
  /** The run that this one repeats. */
  repeats: number | null
  /** Of the Leakpath that made the run. */
  version: string
  /** It came in a project file, so its result was not computed here. */
  isImported: boolean
  /** Why a run failed. */
  error: string | null
  createdAt: number
  startedAt: number | null
}

export function isActive(run: Pick<Run, 'status'>): boolean {
  return run.status === 'queued' || run.status === 'running'
}

export interface Sample {
  id: string
  name: string
  description: string
  kind: PolicyKind
  /** Whether this is the machine's own policy. */
  installed: boolean
}
