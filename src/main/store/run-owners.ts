import { hostname } from 'node:os'
import type { Runs } from './runs'
import type { Database } from './sqlite'

const HEARTBEAT_MS = 10_000
const SILENCE_MS = 60_000

interface Claim {
  id: number
  host: string
  pid: number
  seenAt: number
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0)
    return true
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

/** A process id may have been reused, or belong to another machine: then only the silence tells. */
function isOrphan({ host, pid, seenAt }: Claim): boolean {
  return Date.now() - seenAt > SILENCE_MS || (host === hostname() && !isAlive(pid))
}

/** Tells the unfinished runs of live processes from those that a crash left behind. */
export class RunOwners {
  constructor(
    private readonly database: Database,
    private readonly runs: Runs,
  ) {}

  /** Vouches for the caller's own runs, and marks orphans as interrupted. Returns whether there were any. */
  sweep(isOwn: (runId: number) => boolean): boolean {
    const claims = this.database
      .prepare<[], Claim>(
        `SELECT id, owner_host AS host, owner_pid AS pid, owner_seen_at AS seenAt
         FROM runs WHERE status IN ('queued', 'running')`,
      )
      .all()
    const due = claims.filter(({ id, seenAt }) => isOwn(id) && Date.now() - seenAt > HEARTBEAT_MS)
    const orphans = claims.filter((claim) => !isOwn(claim.id) && isOrphan(claim))
    if (due.length + orphans.length === 0) return false
    const vouch = this.database.prepare('UPDATE runs SET owner_seen_at = ? WHERE id = ?')
    const update = this.database.transaction(() => {
      for (const { id } of due) vouch.run(Date.now(), id)
      for (const { id } of orphans) this.runs.abandon(id, 'interrupted')
    })
    update.immediate()
    return orphans.length > 0
  }
}
