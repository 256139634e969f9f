import type { ReactElement } from 'react'
import type { Audit, JudgedFinding } from '../../shared/api/audit'
import type { Revision } from '../../shared/api/records'
import { Card } from '../ui/layout'
import { FindingRow } from './finding-row'

interface Props {
  title?: string
  revision: Revision
  findings: readonly JudgedFinding[]
  audit: Audit
  canAccept?: boolean
}

export function FindingList({ title, findings, ...rest }: Props): ReactElement {
  return (
    <Card title={title} flush>
      <ol className="finding-list" aria-label={title ?? 'Findings'}>
        {findings.map((finding) => (
          <FindingRow key={finding.id} finding={finding} {...rest} />
        ))}
      </ol>
    </Card>
  )
}
