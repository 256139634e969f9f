import { DEFAULT_OPTIONS } from '../../../shared/api/question'
import type { InputFile } from '../../input/file'
import { CutOff, PolicyWorker, type Supervision } from './policy-worker'
import type { QueryInput, QueryName, QueryOutput } from './queries'

const MAX_IDLE_WORKERS = 4
const QUERY_TIMEOUT_SECONDS = 120

/** Files to open. They are read only when no worker has them open already. */
export interface Openable {
  readonly digest: string
  files(): readonly InputFile[]
}

export interface Budget extends Supervision {
  /** Without it, any worker that has the policy open will do. */
  maxMemoryMb?: number
}

/** Worker threads, kept warm with the policies that they have opened. */
export class WorkerPool {
  /** Least recently used first. */
  private idle: PolicyWorker[] = []
  private readonly busy = new Set<PolicyWorker>()
  private readonly lastQuery = new Map<string, Promise<unknown>>()
  private closed = false

  constructor(private readonly script: string) {}

  /** For quick work. Queries on one policy wait for each other, to share a worker, but never for a `run`. */
  query<Name extends QueryName>(policy: Openable, name: Name, input: QueryInput<Name>): Promise<QueryOutput<Name>> {
    const earlier = this.lastQuery.get(policy.digest) ?? Promise.resolve()
    const answer = earlier.then(() => this.run(policy, name, input, { timeoutSeconds: QUERY_TIMEOUT_SECONDS }))
    const forget = () => {
      if (this.lastQuery.get(policy.digest) === settled) this.lastQuery.delete(policy.digest)
    }
    const settled = answer.then(forget, forget)
    this.lastQuery.set(policy.digest, settled)
    return answer as Promise<QueryOutput<Name>>
  }

  /** For long work, on a worker of its own. Throws a `CutOff` when it is cancelled or over budget. */
  async run<Name extends QueryName>(
    policy: Openable,
    name: Name,
    input: QueryInput<Name>,
    budget: Budget,
  ): Promise<QueryOutput<Name>> {
    if (this.closed || budget.signal?.aborted) throw new CutOff('cancelled')
    const worker = this.take(policy, budget.maxMemoryMb)
    this.busy.add(worker)
    try {
      return (await worker.ask({ name, input }, budget)) as QueryOutput<Name>
    } finally {
      this.busy.delete(worker)
      if (worker.isAlive) this.idle.push(worker)
      if (this.idle.length > MAX_IDLE_WORKERS) this.idle.shift()?.stop()
    }
  }

  close(): void {
    this.closed = true
    for (const worker of [...this.idle, ...this.busy]) worker.stop()
  }

  private take(policy: Openable, maxMemoryMb: number | undefined): PolicyWorker {
    const warm = this.idle.findLast(
      (worker) =>
        worker.isAlive && worker.digest === policy.digest && worker.maxMemoryMb === (maxMemoryMb ?? worker.maxMemoryMb),
    )
    this.idle = this.idle.filter((worker) => worker !== warm && worker.isAlive)
    return (
      warm ?? new PolicyWorker(this.script, policy.files(), policy.digest, maxMemoryMb ?? DEFAULT_OPTIONS.maxMemoryMb)
    )
  }
}
