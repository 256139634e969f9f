import { CircleStop, LoaderCircle, RotateCw } from 'lucide-react'
import type { ReactElement } from 'react'
import type { AuditProgress } from '../../shared/api/audit'
import type { RunOptions } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { FIRST_FINDINGS } from '../../shared/audit/words'
import { Banner } from '../ui/banner'
import { Button } from '../ui/button'
import { JobView } from '../ui/job-view'
import { Scroller } from '../ui/layout'
import { AuditView } from './audit-view'
import { FindingList } from './finding-list'
import { useAuditJob } from './use-audit-job'

interface Props {
  revision: Revision
  options: RunOptions
  onRerun(changes: Partial<RunOptions>): void
}

/** An audit under way, with the findings so far. One that is stopped stays on show, and is not stored. */
export function Auditing({ revision, options, onRerun }: Props): ReactElement {
  const job = useAuditJob(revision.id, options)
  const { query, cancel } = job
  const progress: AuditProgress | undefined = job.progress
  if (query.data || query.error) {
    const again = (
      <Button icon={RotateCw} onPress={() => query.refetch()} isPending={query.isFetching}>
        Audit again
      </Button>
    )
    return (
      <JobView job={job}>
        {(audit) => <AuditView revision={revision} audit={audit} rerun={{ options, onRerun }} actions={again} />}
      </JobView>
    )
  }
  const findings = progress?.soFar?.findings.slice(0, FIRST_FINDINGS) ?? []
  return (
    <>
      <Banner
        label="Audit"
        word="Auditing"
        tone="accent"
        sentence={`${progress?.phase || 'Opening the policy'}…`}
        mark={<LoaderCircle className="spin" color="var(--tone)" />}
        facts={progress?.covered.length ? progress.covered : ['No target looked at yet.']}
        actions={
          <Button icon={CircleStop} onPress={cancel}>
            Stop
          </Button>
        }
      />
      <Scroller label="Findings so far">
        <div className="audit-columns">
          {progress?.soFar && findings.length > 0 && (
            <FindingList revision={revision} audit={progress.soFar} findings={findings} />
          )}
        </div>
      </Scroller>
    </>
  )
}
