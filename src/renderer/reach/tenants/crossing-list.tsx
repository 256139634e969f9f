import { type ReactElement, useState } from 'react'
import { Button } from 'react-aria-components'
import { type Crossing, EVERY_TENANT } from '../../../shared/api/tenants'
import { groupBy } from '../../../shared/group-by'
import { effortText } from '../../../shared/reports/who-report'
import { plural } from '../../../shared/reports/words'
import { Capped } from '../../ui/capped'
import { Badge } from '../../ui/feedback'
import { Card } from '../../ui/layout'
import { Pager } from '../../ui/pager'
import { wordMatcher } from '../../ui/search-names'
import { SearchBox } from '../../ui/text-inputs'
import type { CrossingsProps } from './crossing-grid'

const PAGE = 25
const FIRST_CROSSINGS = 12

/** A matrix that is too large for a grid: each row with the cells that are not empty. */
export function CrossingList({ matrix, noun, onChoose }: CrossingsProps & { noun: string }): ReactElement {
  const [{ from, into, offset }, setView] = useState({ from: '', into: '', offset: 0 })
  const [isFrom, isInto] = [wordMatcher(from), wordMatcher(into)]
  const byRow = groupBy(
    matrix.crossings.filter(({ to }) => to === EVERY_TENANT || isInto(to)),
    (each) => each.from,
  )
  const undecided = new Set(matrix.undecided)
  const rows = matrix.from.filter((name) => isFrom(name) && (byRow.has(name) || undecided.has(name)))
  const button = (crossing: Crossing): ReactElement => {
    const isEvery = crossing.to === EVERY_TENANT
    const to = isEvery ? `every ${noun}` : crossing.to
    return (
      <Button
        key={to}
        className="crossing"
        data-tone={isEvery ? 'unsafe' : undefined}
        aria-label={`${crossing.from} into ${to}: ${effortText(crossing)}`}
        onPress={() => onChoose(crossing)}
      >
        {isEvery ? to : <code>{to}</code>} <span>{effortText(crossing)}</span>
      </Button>
    )
  }
  const searches = (
    <>
      <SearchBox label="From" value={from} onChange={(text) => setView({ from: text, into, offset: 0 })} />
      <SearchBox label="Into" value={into} onChange={(text) => setView({ from, into: text, offset: 0 })} />
    </>
  )
  return (
    <Card title={plural(rows.length, noun)} actions={searches} flush>
      <table className="table crossing-list" aria-label="Crossings">
        <thead>
          <tr>
            <th scope="col">From</th>
            <th scope="col">Can get into</th>
          </tr>
        </thead>
        <tbody>
          {rows.slice(offset, offset + PAGE).map((name) => (
            <tr key={name}>
              <td>
                <code>{name}</code>
              </td>
              <td>
                <div>
                  <Capped items={byRow.get(name) ?? []} first={FIRST_CROSSINGS}>
                    {(shown) => shown.map(button)}
                  </Capped>
                  {undecided.has(name) && (
                    <Badge tone="unknown">{byRow.has(name) ? 'perhaps more' : 'undecided'}</Badge>
                  )}
                </div>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <Pager
        offset={offset}
        size={PAGE}
        total={rows.length}
        onChange={(next) => setView({ from, into, offset: next })}
      />
    </Card>
  )
}
