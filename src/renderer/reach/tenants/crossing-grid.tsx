import type { ReactElement } from 'react'
import { Button, VisuallyHidden } from 'react-aria-components'
import type { Crossing, TenantMatrix } from '../../../shared/api/tenants'
import { cellsOf } from '../../../shared/reports/tenant-matrix'
import { effortText } from '../../../shared/reports/who-report'
import { Card } from '../../ui/layout'

/** With more columns, their names stand upright. */
const MOST_LEVEL = 8

export interface CrossingsProps {
  matrix: TenantMatrix
  onChoose(crossing: Crossing): void
}

export function CrossingGrid({ matrix, onChoose }: CrossingsProps): ReactElement {
  const cellOf = cellsOf(matrix)
  const isLevel = matrix.to.length <= MOST_LEVEL
  const cell = (from: string, to: string): ReactElement => {
    const crossing = cellOf(from, to)
    if (crossing) {
      return (
        <td key={to} data-tone="unsafe" title={`From ${crossing.source}: ${effortText(crossing)}`}>
          <Button aria-label={`${from} into ${to}: ${effortText(crossing)}`} onPress={() => onChoose(crossing)}>
            {isLevel ? effortText({ steps: crossing.steps }) : crossing.steps || 'now'}
          </Button>
        </td>
      )
    }
    const isOpen = from !== to && matrix.undecided.includes(from)
    return (
      <td key={to} data-own={from === to || undefined} data-tone={isOpen ? 'unknown' : undefined}>
        {isOpen && <span aria-hidden>?</span>}
        <VisuallyHidden>{from === to ? 'its own' : isOpen ? 'undecided' : 'no route'}</VisuallyHidden>
      </td>
    )
  }
  return (
    <Card title="Steps from each row into each column" flush>
      <div className="crossing-frame">
        <table className="crossing-grid" data-level={isLevel || undefined} aria-label="Crossings">
          <thead>
            <tr>
              <th scope="col" className="muted small">
                From ↓ into →
              </th>
              {matrix.to.map((to) => (
                <th key={to} scope="col" title={to}>
                  <code>{to}</code>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {matrix.from.map((from) => (
              <tr key={from}>
                <th scope="row" title={from}>
                  <code>{from}</code>
                </th>
                {matrix.to.map((to) => cell(from, to))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  )
}
