import { useState } from 'react'
import type { JudgedAudit } from '../../shared/api/audit'
import type { RunOptions } from '../../shared/api/question'
import { type Job, useJob } from '../api/use-job'

/** Audits the revision once for each time that the caller is mounted. Mount it only while an audit is due. */
export function useAuditJob(revisionId: number, options: RunOptions): Job<JudgedAudit> {
  const [attempt] = useState(() => crypto.randomUUID())
  return useJob('audits.make', { revisionId, options }, true, attempt)
}
