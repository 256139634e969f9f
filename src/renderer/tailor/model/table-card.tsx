import { type ReactElement, type ReactNode, useMemo, useState } from 'react'
import type { Row } from '../../../shared/model/facts'
import { formatCount } from '../../../shared/reports/words'
import type { TableOutline } from '../../../shared/tailoring/outline'
import { Card } from '../../ui/layout'
import { wordMatcher } from '../../ui/search-names'
import { SearchBox } from '../../ui/text-inputs'
import { Refusal } from '../refusal'

const MOST_SHOWN = 25

export function titleOf({ component, field }: TableOutline): string {
  return field === undefined ? component : `${component}.${field}`
}

interface Props {
  table: TableOutline
  error: Error | null
  /** The form that adds a row. */
  footer: ReactNode
  children(shown: readonly Row[]): ReactNode
}

/** A table's rows. Of many, only a few are shown, and a search finds the others. */
export function TableCard({ table, error, footer, children }: Props): ReactElement {
  const { rows } = table
  const title = titleOf(table)
  const [text, setText] = useState('')
  const found = useMemo(() => {
    const distinct = new Map(rows?.map((row) => [row.join('\n'), row]))
    const hasWords = wordMatcher(text)
    return [...distinct].filter(([key]) => hasWords(key)).map(([, row]) => row)
  }, [rows, text])
  const search = ((rows?.length ?? 0) > MOST_SHOWN || text !== '') && (
    <SearchBox label={`Search ${title}`} placeholder="Search" value={text} onChange={setText} />
  )
  // Rows are added at the end, and what was just added should be in sight.
  const shown = footer && !text ? found.slice(-MOST_SHOWN) : found.slice(0, MOST_SHOWN)
  return (
    <section className="state-table" aria-label={`Table of ${title}`}>
      <Card title={title} actions={search} flush>
        {shown.length > 0 && <div className="state-table-rows">{children(shown)}</div>}
        {!rows && <p className="state-table-note muted">Too large to list here.</p>}
        {rows && found.length === 0 && (text || !footer) && (
          <p className="state-table-note muted">{text ? 'Nothing matches.' : 'Empty.'}</p>
        )}
        {found.length > shown.length && (
          <p className="state-table-note muted small">
            {formatCount(shown.length)} of {formatCount(found.length)}. Search to find the others.
          </p>
        )}
        {rows && footer}
        <Refusal error={error} />
      </Card>
    </section>
  )
}
