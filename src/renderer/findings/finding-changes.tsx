import { GapList } from '../gaps/gap-list'
import './findings.css'
import { GitCompareArrows } from 'lucide-react'
import type { ReactElement } from 'react'
import type { StoredAudit } from '../../shared/api/audit'
import { DEFAULT_OPTIONS } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { changeCounts, changesHeadline } from '../../shared/audit/change-words'
import { countsOf, isOpen } from '../../shared/audit/judge'
import { FIRST_FINDINGS } from '../../shared/audit/words'
import { useLive } from '../api/hooks'
import { Warnings } from '../result/explanations'
import { Banner } from '../ui/banner'
import { Button } from '../ui/button'
import { Capped } from '../ui/capped'
import { Loaded } from '../ui/feedback'
import { JobView } from '../ui/job-view'
import { Card, Scroller } from '../ui/layout'
import { ChangeLists, ExposureTable } from './change-lists'
import { FindingList } from './finding-list'
import { useAuditJob } from './use-audit-job'

interface Props {
  older: Revision
  newer: Revision
}

function Auditing({ revision }: { revision: Revision }): ReactElement {
  const job = useAuditJob(revision.id, DEFAULT_OPTIONS)
  return (
    <JobView job={job}>
      {({ undecided }) =>
        undecided.some(({ unknown }) => unknown.reason === 'cancelled') && (
          <div className="empty-state">
            <Button isPending={job.query.isFetching} onPress={() => job.query.refetch()}>
              Audit revision {revision.number}
            </Button>
          </div>
        )
      }
    </JobView>
  )
}

function Changes({ older, newer, audit }: Props & { audit: StoredAudit }): ReactElement {
  const { findings, changes = [], undecided, warnings, targets } = audit
  const open = findings.filter(isOpen)
  const groups = [
    { title: 'New or grown', items: open.filter(({ change }) => change) },
    { title: 'Accepted', items: findings.filter(({ accepted }) => accepted) },
    { title: 'Still open', items: open.filter(({ change }) => !change) },
  ].map(
    ({ title, items }) =>
      items.length > 0 && (
        <Capped key={title} items={items} first={FIRST_FINDINGS}>
          {(shown) => <FindingList title={title} revision={newer} findings={shown} audit={audit} canAccept />}
        </Capped>
      ),
  )
  return (
    <>
      <Banner
        label="Changes in the findings"
        {...changesHeadline(audit)}
        mark={<GitCompareArrows color="var(--tone)" />}
        facts={[
          `Findings: ${changeCounts(countsOf(audit))}`,
          `The audits of revisions ${older.number} and ${newer.number}`,
        ]}
      />
      <Scroller label="Findings compared">
        <div className="screen-column">
          <Warnings warnings={[...warnings, ...undecided.map(({ title }) => title)]} />
          {groups[0]}
          <GapList projectId={newer.projectId} of={audit} />
          <ChangeLists audit={audit} />
          {changes.length > 0 && (
            <Card title="Exposures" flush>
              <ExposureTable changes={changes} targets={targets} />
            </Card>
          )}
          {groups.slice(1)}
        </div>
      </Scroller>
    </>
  )
}

/** Audits each revision that has no audit yet, and sets the two against each other. */
export function FindingChanges({ older, newer }: Props): ReactElement {
  const before = useLive('audits.get', { revisionId: older.id })
  const after = useLive('audits.get', { revisionId: newer.id, sinceId: older.id })
  return (
    <Loaded query={before}>
      {(earlier) => {
        if (!earlier || earlier.isStale) return <Auditing key={older.id} revision={older} />
        return (
          <Loaded query={after}>
            {(audit) =>
              !audit || audit.isStale ? (
                <Auditing key={newer.id} revision={newer} />
              ) : (
                audit.closed && <Changes older={older} newer={newer} audit={audit} />
              )
            }
          </Loaded>
        )
      }}
    </Loaded>
  )
}
