import './changes.css'
import type { ReactElement } from 'react'
import { ANYONE, type AuditChanges, type AuditedTarget, type ExposureChange } from '../../shared/api/audit'
import type { FindingChange } from '../../shared/api/comparison'
import { costText, improvementsIn, phraseOf } from '../../shared/audit/change-words'
import { FIRST_FINDINGS } from '../../shared/audit/words'
import { FINDING_CHANGES } from '../../shared/reports/comparison-headline'
import { Capped } from '../ui/capped'
import { Badge, type Tone } from '../ui/feedback'
import { Card } from '../ui/layout'
import { TableHead } from '../ui/table-head'

const TONES: Record<FindingChange['change'] | ExposureChange['change'], Tone> = {
  ...{ new: 'unsafe', grown: 'unsafe', easier: 'unsafe', closed: 'safe', gone: 'safe' },
  ...{ shrunk: 'accent', harder: 'accent', unasked: 'neutral', hidden: 'unknown' },
}

const FIRST_IN_A_CARD = 5

const COLUMNS = [
  { name: 'Change', width: 130 },
  { name: 'Source' },
  { name: 'Can', width: '32%' },
  { name: 'Before', width: '15%' },
  { name: 'After', width: '15%' },
]

export function ChangedFindings({
  label,
  findings,
  first = FIRST_FINDINGS,
}: {
  label: string
  findings: readonly FindingChange[]
  first?: number
}): ReactElement {
  return (
    <Capped items={findings} first={first}>
      {(shown) => (
        <ul className="changed-findings" aria-label={label}>
          {shown.map(({ id, title, change, detail }) => (
            <li key={`${change} ${id}`}>
              <Badge tone={TONES[change]}>{FINDING_CHANGES[change]}</Badge>
              <div>
                <p>{title}</p>
                {detail && <p className="muted small">{detail}</p>}
              </div>
            </li>
          ))}
        </ul>
      )}
    </Capped>
  )
}

export function FindingChangeList({ findings }: { findings: readonly FindingChange[] }): ReactElement | null {
  if (findings.length === 0) return null
  return (
    <section className="stack-tight">
      <h2>Findings</h2>
      <ChangedFindings label="Changed findings" findings={findings} />
    </section>
  )
}

/** A card each for the earlier findings that are perhaps hidden, closed, shrunk and no longer asked. */
export function ChangeLists({ audit, since }: { audit: Partial<AuditChanges>; since?: number }): ReactElement {
  const all = improvementsIn(audit)
  return (
    <>
      {(['hidden', 'closed', 'shrunk', 'unasked'] as const).map((change) => {
        const findings = all.filter((each) => each.change === change)
        const title = `${FINDING_CHANGES[change]}${since === undefined ? '' : ` since revision ${since}`}`
        return (
          findings.length > 0 && (
            <Card key={change} title={title}>
              <ChangedFindings label={title} findings={findings} first={FIRST_IN_A_CARD} />
            </Card>
          )
        )
      })}
    </>
  )
}

export function ExposureTable({
  changes,
  targets,
}: {
  changes: readonly ExposureChange[]
  targets: readonly AuditedTarget[]
}): ReactElement {
  const cost = (effort: ExposureChange['before'], otherwise: string): string => (effort ? costText(effort) : otherwise)
  return (
    <Capped items={changes} first={50}>
      {(shown) => (
        <table className="table exposure-table" aria-label="Changed exposures">
          <TableHead columns={COLUMNS} />
          <tbody>
            {shown.map(({ source, target, change, before, after }) => (
              <tr key={`${source} ${target}`}>
                <td>
                  <Badge tone={TONES[change]}>{change === 'unasked' ? 'no longer asked' : change}</Badge>
                </td>
                <td>{source === ANYONE ? 'Someone' : <code>{source}</code>}</td>
                <td>{phraseOf(target, targets)}</td>
                <td>{cost(before, change === 'new' ? 'no route' : 'not recorded')}</td>
                <td>{cost(after, change === 'gone' ? 'no route' : 'not known')}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Capped>
  )
}
