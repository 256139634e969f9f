import './findings.css'
import { keepPreviousData } from '@tanstack/react-query'
import { FileClock } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import type { AuditHistory, StoredAudit } from '../../shared/api/audit'
import { DEFAULT_OPTIONS } from '../../shared/api/question'
import type { Project } from '../../shared/api/records'
import { changesHeadline, findingChangesIn } from '../../shared/audit/change-words'
import { countsOf } from '../../shared/audit/judge'
import { severityCounts } from '../../shared/audit/words'
import { formatCount, plural } from '../../shared/reports/words'
import { useLive } from '../api/hooks'
import { Button } from '../ui/button'
import { EmptyState, ErrorNotice, Loaded } from '../ui/feedback'
import { formatTime } from '../ui/format'
import { Card } from '../ui/layout'
import { Pager } from '../ui/pager'
import { type Column, TableHead } from '../ui/table-head'
import { ChangedFindings } from './change-lists'
import { useAuditJob } from './use-audit-job'

const PAGE = 10
const FIRST_CHANGES = 4

const COLUMNS: readonly Column[] = [
  { name: 'Revision', width: 150 },
  { name: 'Open', width: '22%' },
  { name: 'Accepted', width: 90 },
  { name: 'Since the audit before' },
]

function Changes({ audit }: { audit: StoredAudit }): ReactElement {
  if (!audit.closed) return <span className="muted">The first audit</span>
  const findings = findingChangesIn(audit)
  if (findings.length > 0) return <ChangedFindings label="Changed findings" findings={findings} first={FIRST_CHANGES} />
  return <span className="muted">{changesHeadline(audit).sentence}</span>
}

function Running({ revisionId }: { revisionId: number }): ReactElement {
  const { query, progress } = useAuditJob(revisionId, DEFAULT_OPTIONS)
  return query.error ? (
    <ErrorNotice error={query.error} />
  ) : (
    <span className="muted">{progress?.phase || 'Auditing'}…</span>
  )
}

function Row({ id, number, createdAt, audit }: AuditHistory['revisions'][number]): ReactElement {
  const [isAsked, setAsked] = useState(false)
  const counts = audit && countsOf(audit)
  return (
    <tr>
      <td>
        {number} <span className="muted small">· {formatTime(createdAt)}</span>
      </td>
      {audit && counts ? (
        <>
          <td>
            {[
              severityCounts(counts),
              counts.undecided > 0 && `${formatCount(counts.undecided)} undecided`,
              counts.gaps && plural(counts.gaps, 'open gap'),
            ]
              .filter(Boolean)
              .join('; ') || (counts.assumed ? 'None, if the assumed gaps are harmless' : 'None')}
          </td>
          <td>{formatCount(counts.accepted)}</td>
          <td>
            <Changes audit={audit} />
          </td>
        </>
      ) : (
        <td colSpan={3}>
          {isAsked ? (
            <Running revisionId={id} />
          ) : (
            <Button onPress={() => setAsked(true)}>Audit revision {number}</Button>
          )}
        </td>
      )}
    </tr>
  )
}

export function FindingHistory({ project }: { project: Project }): ReactElement {
  const [offset, setOffset] = useState(0)
  const query = useLive(
    'audits.history',
    { projectId: project.id, offset, limit: PAGE },
    { placeholderData: keepPreviousData },
  )
  if (!project.revision) {
    return (
      <EmptyState icon={FileClock} title="No audits yet">
        Each revision’s findings are kept here.
      </EmptyState>
    )
  }
  return (
    <Loaded query={query}>
      {({ revisions, total }) => (
        <Card flush>
          <table className="table finding-history" aria-label="Findings by revision">
            <TableHead columns={COLUMNS} />
            <tbody>
              {revisions.map((revision) => (
                <Row key={revision.id} {...revision} />
              ))}
            </tbody>
          </table>
          <Pager offset={offset} size={PAGE} total={total} onChange={setOffset} />
        </Card>
      )}
    </Loaded>
  )
}
