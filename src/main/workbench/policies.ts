import { InputError } from '../../shared/api/input-error'
import type { Description } from '../../shared/api/records'
import type { ImportPreview } from '../../shared/api/tables'
import { familyOf, MODEL_KIND } from '../../shared/families'
import type { PolicyKind } from '../../shared/families/family'
import { isNamedAsSteps } from '../../shared/families/steps'
import type { Problem } from '../../shared/language/diagnostics'
import type { Source } from '../../shared/language/span'
import type { GivenFile, InputFile } from '../input/file'
import { needsGathering } from '../operations/open/gather'
import { policyKind } from '../operations/open/open-policy'
import { isTable, kindOfFile } from '../operations/open/recognise'
import { mayHoldSecrets } from '../operations/open/secrets'
import { digestOf } from '../store/revisions'
import type { Store } from '../store/store'
import { CutOff } from './worker/policy-worker'
import type { Budget, Openable, WorkerPool } from './worker/pool'
import type { QueryInput, QueryName, QueryOutput } from './worker/queries'

function unstored(files: readonly InputFile[]): Openable {
  return { digest: digestOf(files), files: () => files }
}

/** The way to a revision's opened policy, which lives in a worker thread. */
export class Policies {
  constructor(
    private readonly store: Store,
    private readonly pool: WorkerPool,
  ) {}

  /** What all workers may take together, and so the most that one can be given. */
  get roomMb(): number {
    return this.pool.roomMb
  }

  /** Puts one of worker/queries.ts to the policy. It is answered also while an analysis runs. */
  query<Name extends QueryName>(revisionId: number, name: Name, input: QueryInput<Name>): Promise<QueryOutput<Name>> {
    return this.pool.query(this.openable(revisionId), name, input)
  }

  /** The same for long work, which gets budgets and holds up no query. */
  run<Name extends QueryName>(
    revisionId: number,
    name: Name,
    input: QueryInput<Name>,
    budget: Budget,
  ): Promise<QueryOutput<Name>> {
    return this.pool.run(this.openable(revisionId), name, input, budget)
  }

  async describe(revisionId: number): Promise<Description> {
    const policy = this.openable(revisionId)
    try {
      return { info: await this.pool.query(policy, 'info', null) }
    } catch (error) {
      if (error instanceof InputError) return { errors: error.message }
      throw error
    }
  }

  /** The kind of files that are to be imported. A model or added steps may have errors, to be fixed later; others must open. */
  async admit(files: readonly InputFile[]): Promise<PolicyKind> {
    try {
      return (await this.pool.query(unstored(files), 'info', null)).kind
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof CutOff) throw error
      const kind = policyKind(files)
      const { source, takesSteps } = familyOf(kind)
      if (source === 'language') return kind
      const policy = files.filter(({ name }) => !isNamedAsSteps(name))
      if (!takesSteps || policy.length === files.length || policy.length === 0) throw error
      return this.admit(policy)
    }
  }

  /** Whether the files open by themselves, as a model does and added steps do not. */
  async opens(files: readonly InputFile[]): Promise<boolean> {
    try {
      await this.pool.query(unstored(files), 'info', null)
      return true
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof CutOff) throw error
      return false
    }
  }

  checkSteps(policy: readonly InputFile[], steps: readonly Source[]): Promise<Problem[]> {
    return this.pool.query(unstored(policy), 'checkSteps', steps)
  }

  /** Unpacking can take seconds, so it is a worker's job. */
  async gather(given: readonly GivenFile[]): Promise<readonly GivenFile[]> {
    return needsGathering(given) ? this.pool.query(unstored([]), 'gather', given) : given
  }

  previewTables(policy: readonly InputFile[], tables: readonly InputFile[]): Promise<ImportPreview> {
    return this.pool.query(unstored(policy), 'previewTables', tables)
  }

  /** The files as a revision keeps them. Throws for a table that has problems. */
  async storable(files: readonly InputFile[]): Promise<readonly InputFile[]> {
    const tables = files.length > 1 ? files.filter(isTable) : []
    const mayBeRenamed = (file: InputFile): boolean => !isNamedAsSteps(file.name) && kindOfFile(file) === MODEL_KIND
    if (tables.length === 0 && !files.some(mayHoldSecrets) && !(files.length > 1 && files.some(mayBeRenamed)))
      return files
    return this.pool.query(unstored(files.filter((file) => !tables.includes(file))), 'storableFiles', tables)
  }

  private openable(revisionId: number): Openable {
    return { digest: this.store.revisions.get(revisionId).digest, files: () => this.store.revisions.files(revisionId) }
  }
}
