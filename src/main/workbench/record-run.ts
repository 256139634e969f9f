import { InputError } from '../../shared/api/input-error'
import { MAX_MEMORY_MB, MAX_NAME_LENGTH, MAX_TIMEOUT_SECONDS } from '../../shared/api/limits'
import type { CheckResult, RunOptions } from '../../shared/api/question'
import type { SuiteQuestion } from '../../shared/api/saved-question'
import type { PolicyKind } from '../../shared/families/family'
import type { InputFile } from '../input/file'
import { storableFiles } from '../operations/open/tables'
import { Store } from '../store/store'
import { explainStoreError } from '../store/store-error'
import { withoutFolders } from './import-project'

export interface FinishedRun {
  options: RunOptions
  result: CheckResult
  reachableTypes?: number | null
}

export interface Recording {
  /** A project's name. It is created where there is none of that name. */
  project: string
  db?: string
  files: readonly InputFile[]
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

/** Adds command-line runs to a project. A workbench that has the database open shows them within a second. */
export async function recordRuns(recording: Recording): Promise<{ projectId: number; runIds: number[] }> {
  const { db, files, kind, runs, questions = [] } = recording
  const name = recording.project.trim()
  if (name.length === 0 || name.length > MAX_NAME_LENGTH) {
    throw new InputError(`A project's name has 1 to ${MAX_NAME_LENGTH} characters.`)
  }
  const stored = await storableFiles(withoutFolders(files))
  const store = new Store(db)
  try {
    return store.transaction(() => {
      const project = store.projects.findByName(name) ?? store.projects.create(name)
      const revision = store.revisions.add(project.id, kind, stored)
      for (const entry of questions) store.questions.save(project.id, entry)
      const runIds = runs.map(({ options, result, reachableTypes = null }) => {
        const request = { question: result.question, options: withinLimits(options), origin: 'command-line' as const }
        const { id } = store.runs.create(revision, request)
        store.runs.finish(id, result)
        store.runs.setReachableTypes(id, reachableTypes)
        return id
      })
      return { projectId: project.id, runIds }
    })
  } catch (error) {
    throw explainStoreError(error, store.path)
  } finally {
    store.close()
  }
}
