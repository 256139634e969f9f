import { CircleDashed, History, ShieldCheck, ShieldEllipsis, ShieldQuestionMark } from 'lucide-react'
import type { ReactElement } from 'react'
import { SEVERITIES } from '../../shared/api/audit'
import type { AuditStanding } from '../../shared/api/records'
import { SEVERITY_TONES } from '../../shared/audit/words'
import { formatCount, plural } from '../../shared/reports/words'
import { Badge } from '../ui/feedback'

/** Whether the latest revision is known to have no open finding. Nothing else of a project may be green. */
export function isClear(audit: AuditStanding | null): boolean {
  if (!audit || audit.isStale || audit.counts.undecided > 0 || audit.counts.gaps) return false
  return SEVERITIES.every((severity) => audit.counts.open[severity] === 0)
}

export function OpenFindings({ audit }: { audit: AuditStanding | null }): ReactElement {
  if (!audit) {
    return (
      <Badge>
        <CircleDashed />
        Not audited
      </Badge>
    )
  }
  const { open, undecided, accepted, expected, gaps, assumed } = audit.counts
  const isEmpty = accepted + expected === 0
  return (
    <>
      {SEVERITIES.filter((severity) => open[severity] > 0).map((severity) => (
        <Badge key={severity} tone={SEVERITY_TONES[severity]}>
          <span data-severity={severity}>
            {formatCount(open[severity])} {severity}
          </span>
        </Badge>
      ))}
      {undecided > 0 && (
        <Badge tone="unknown">
          <ShieldQuestionMark />
          {formatCount(undecided)} undecided
        </Badge>
      )}
      {gaps && (
        <Badge tone="unknown">
          <ShieldQuestionMark />
          {plural(gaps, 'gap')}
        </Badge>
      )}
      {audit.isStale && (
        <Badge>
          <History />
          Out of date
        </Badge>
      )}
      {isClear(audit) && (
        <Badge tone={isEmpty && !assumed ? 'safe' : 'accent'}>
          {assumed ? <ShieldEllipsis /> : <ShieldCheck />}
          {isEmpty ? 'No findings' : 'No open findings'}
          {assumed && ' if…'}
        </Badge>
      )}
    </>
  )
}
