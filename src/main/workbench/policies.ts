import { InputError } from '../../shared/api/input-error'
import type { Description } from '../../shared/api/records'
import type { ImportPreview } from '../../shared/api/tables'
import { familyOf } from '../../shared/families'
import type { PolicyKind } from '../../shared/families/family'
import type { GivenFile, InputFile } from '../input/file'
import { needsGathering } from '../operations/open/gather'
import { policyKind } from '../operations/open/open-policy'
import { isTable } from '../operations/open/recognise'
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

  /** The kind of files that are to be imported. A model may have errors, to be mended later; others must open. */
  async admit(files: readonly InputFile[]): Promise<PolicyKind> {
    try {
      return (await this.pool.query(unstored(files), 'info', null)).kind
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof CutOff) throw error
      const kind = policyKind(files)
      if (familyOf(kind).source !== 'language') throw error
      return kind
    }
  }

  /** Unpacking can take seconds, so it is a worker's job. */
  async gather(given: readonly GivenFile[]): Promise<readonly InputFile[]> {
    return needsGathering(given) ? this.pool.query(unstored([]), 'gather', given) : given
  }

  previewTables(policy: readonly InputFile[], tables: readonly InputFile[]): Promise<ImportPreview> {
    return this.pool.query(unstored(policy), 'previewTables', tables)
  }

  /** The files as a revision keeps them. Throws for a table that has problems. */
  async storable(files: readonly InputFile[]): Promise<readonly InputFile[]> {
    const tables = files.length > 1 ? files.filter(isTable) : []
    if (tables.length === 0 && !files.some(mayHoldSecrets)) return files
    return this.pool.query(unstored(files.filter((file) => !tables.includes(file))), 'storableFiles', tables)
  }

  private openable(revisionId: number): Openable {
    return { digest: this.store.revisions.get(revisionId).digest, files: () => this.store.revisions.files(revisionId) }
  }
}
