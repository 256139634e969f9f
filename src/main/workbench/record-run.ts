import { InputError } from '../../shared/api/input-error'
import { MAX_MEMORY_MB, MAX_NAME_LENGTH, MAX_TIMEOUT_SECONDS } from '../../shared/api/limits'
import type { CheckResult, Question, RunOptions } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import type { SuiteQuestion } from '../../shared/api/saved-question'
import type { PolicyKind } from '../../shared/families/family'
import type { GivenFile } from '../input/file'
import { storableFiles } from '../operations/open/tables'
import { Store } from '../store/store'
import { explainStoreError } from '../store/store-error'
import { namedForProject } from './file-names'

export interface FinishedRun {
  /** A question with `only` is filed as it was asked, since its result may be that of one actor's. */
  asked?: Question
  options: RunOptions
  result: CheckResult
  reachableTypes?: number | null
}

export interface Recording {
  /** A project's name. It is created where there is none of that name. */
  project: string
  db?: string
  files: readonly GivenFile[]
  kind: PolicyKind
  runs: readonly FinishedRun[]
  /** Questions to save, as importing their suite would. */
  questions?: readonly SuiteQuestion[]
}

/** The command line takes larger budgets than a worker can be given when the run is repeated. */
function withinLimits(options: RunOptions): RunOptions {
  return {
    ...options,
    timeoutSeconds: Math.min(options.timeoutSeconds, MAX_TIMEOUT_SECONDS),
    maxMemoryMb: Math.min(options.maxMemoryMb, MAX_MEMORY_MB),
  }
}

export type Destination = Pick<Recording, 'project' | 'db' | 'files' | 'kind'>

/** Opens the database for as long as the work takes. */
export function inStore<Result>(db: string | undefined, work: (store: Store) => Result): Result {
  const store = new Store(db)
  try {
    return work(store)
  } catch (error) {
    throw explainStoreError(error, store.path)
  } finally {
    store.close()
  }
}

/** Makes the files the project's latest revision, and records something on it in the same transaction. */
export async function recordOn<Result>(
  { project, db, files, kind }: Destination,
  record: (store: Store, revision: Revision) => Result,
): Promise<Result> {
  const name = project.trim()
  if (name.length === 0 || name.length > MAX_NAME_LENGTH) {
    throw new InputError(`A project's name has 1 to ${MAX_NAME_LENGTH} characters.`)
  }
  const stored = await storableFiles(namedForProject(files))
  return inStore(db, (store) =>
    store.transaction(() => {
      const { id } = store.projects.findByName(name) ?? store.projects.create(name)
      return record(store, store.revisions.add(id, kind, stored))
    }),
  )
}

/** Adds command-line runs to a project. A workbench that has the database open shows them within a second. */
export function recordRuns(recording: Recording): Promise<{ projectId: number; runIds: number[] }> {
  const { runs, questions = [] } = recording
  return recordOn(recording, (store, revision) => {
    const { projectId } = revision
    for (const entry of questions) store.questions.save(projectId, entry)
    const runIds = runs.map(({ asked, options, result, reachableTypes = null }) => {
      // What the project assumes is no part of the question, so that asking again goes by what it assumes then.
      const question = asked?.only ? asked : asked ? { ...result.question, assume: asked.assume } : result.question
      const { id } = store.runs.create(revision, { question, options: withinLimits(options), origin: 'command-line' })
      store.runs.finish(id, result)
      store.runs.setReachableTypes(id, reachableTypes)
      return id
    })
    return { projectId, runIds }
  })
}
