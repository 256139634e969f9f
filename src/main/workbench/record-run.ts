import { InputError } from '../../shared/api/input-error'
import { MAX_NAME_LENGTH } from '../../shared/api/limits'
import type { CheckResult, PolicyKind, RunOptions } from '../../shared/api/question'
import type { InputFile } from '../importers/policy'
import { Store } from '../store/store'
import { explainStoreError } from '../store/store-error'
import { withoutFolders } from './import-project'

export interface FinishedRun {
  /** A project's name. It is created where there is none of that name. */
  project: string
  db?: string
  files: readonly InputFile[]
  kind: PolicyKind
  options: RunOptions
  result: CheckResult
}

/** Adds a command-line run to a project. A workbench that has the database open shows it within a second. */
export function recordRun(finished: FinishedRun): { projectId: number; runId: number } {
  const { db, files, kind, options, result } = finished
  const name = finished.project.trim()
  if (name.length === 0 || name.length > MAX_NAME_LENGTH) {
    throw new InputError(`A project's name has 1 to ${MAX_NAME_LENGTH} characters.`)
  }
  const store = new Store(db)
  try {
    return store.transaction(() => {
      const project = store.projects.findByName(name) ?? store.projects.create(name)
      const revision = store.revisions.add(project.id, kind, withoutFolders(files))
      const run = store.runs.create(revision, { question: result.question, options, origin: 'command-line' })
      store.runs.finish(run.id, result)
      return { projectId: project.id, runId: run.id }
    })
  } catch (error) {
    throw explainStoreError(error, store.path)
  } finally {
    store.close()
  }
}
