import { Check } from 'lucide-react'
import type { ReactElement } from 'react'
import type { AuditFinding, JudgedFinding } from '../../shared/api/audit'
import type { Revision } from '../../shared/api/records'
import { Card } from '../ui/layout'
import { FindingRow } from './finding-row'

interface Props {
  title?: string
  revision: Revision
  findings: readonly JudgedFinding[]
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

export function ClosedList({ title, findings }: { title: string; findings: readonly AuditFinding[] }): ReactElement {
  return (
    <Card title={title}>
      <ul className="stack-tight closed-findings" aria-label={title}>
        {findings.map(({ id, title: sentence }) => (
          <li key={id}>
            <Check color="var(--safe)" />
            {sentence}
          </li>
        ))}
      </ul>
    </Card>
  )
}
