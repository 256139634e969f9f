import { useState } from 'react'
import type { Kept, Repair } from '../../../shared/api/repair'
import { useLive } from '../../api/hooks'
import { type Job, useJob } from '../../api/use-job'

export interface Repairing {
  /** The stored one, until another search is asked for. */
  repair?: Repair
  job: Job<Repair>
  keep: readonly Kept[]
  search(keep: readonly Kept[]): void
}

/** A run's repair. It is looked for when it is first wanted, unless one is stored. */
export function useRepair(runId: number, isWanted: boolean): Repairing {
  const stored = useLive('repair.stored', { runId }).data
  const [asked, setAsked] = useState<{ keep: Kept[]; attempt: string }>()
  const job = useJob(
    'repair.find',
    { runId, keep: asked?.keep },
    asked !== undefined || (isWanted && stored === null),
    asked?.attempt,
  )
  return {
    repair: asked ? job.query.data : (stored ?? job.query.data),
    job,
    keep: asked?.keep ?? stored?.kept ?? [],
    search: (keep) => setAsked({ keep: [...keep], attempt: crypto.randomUUID() }),
  }
}
