import { keepPreviousData } from '@tanstack/react-query'
import type { ReactElement, ReactNode } from 'react'
import type { Listing, ListingFilter } from '../../../shared/families/kubernetes/channels'
import { useFixed } from '../../api/hooks'
import { Breakable } from '../../ui/breakable'
import { Loaded } from '../../ui/feedback'
import { Card } from '../../ui/layout'
import { Pager } from '../../ui/pager'
import { TableHead } from '../../ui/table-head'

export interface TableProps {
  revisionId: number
  filter: ListingFilter
  onPage(offset: number): void
  onSubject(subject: string): void
}

interface PageProps<Row> extends TableProps {
  label: string
  columns: { name: string; width?: string }[]
  listing: Listing<Row>
  cells(row: Row): ReactNode
}

function Page<Row extends { place?: string }>({
  label,
  columns,
  listing,
  cells,
  filter,
  onPage,
}: PageProps<Row>): ReactElement {
  const { rows, total } = listing
  return (
    <Card flush>
      <table className="table cluster-table" aria-label={label}>
        <TableHead columns={[...columns, { name: 'Written at', width: '18%' }]} />
        <tbody>
          {rows.map((row, at) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: manifests may have a row twice
            <tr key={at}>
              {cells(row)}
              <td className="muted small">{row.place ?? 'built in'}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {total === 0 && <p className="empty-state">Nothing matches.</p>}
      <Pager offset={filter.offset} size={filter.limit} total={total} onChange={onPage} />
    </Card>
  )
}

function Words({ words }: { words: readonly string[] }): ReactElement {
  return (
    <span className="cluster-words">
      {words.map((word) => (
        <code key={word} data-tone={word.startsWith('*') ? 'unsafe' : undefined}>
          <Breakable text={word} />
        </code>
      ))}
    </span>
  )
}

/** `Role shop/reader`, with its kind standing back. */
function Named({ id }: { id: string }): ReactElement {
  const [, kind, name = id] = /^(\w*Role\w*) (.*)$/s.exec(id) ?? []
  return (
    <>
      <div className="mono">{name}</div>
      <div className="muted small">{kind}</div>
    </>
  )
}

export function RuleTable(props: TableProps): ReactElement {
  const { revisionId, filter } = props
  const query = useFixed('kubernetes.rules', { revisionId, ...filter }, { placeholderData: keepPreviousData })
  const columns = [
    { name: 'Role', width: '24%' },
    { name: 'Verbs', width: '20%' },
    { name: 'Resources' },
    ...(filter.subject ? [{ name: 'Where', width: '12%' }] : []),
  ]
  return (
    <Loaded query={query} waiting="Opening the manifests…">
      {(listing) => (
        <Page
          {...props}
          label="Rules"
          columns={columns}
          listing={listing}
          cells={({ role, verbs, resources, names, scope }) => (
            <>
              <td>
                <Named id={role} />
              </td>
              <td>
                <Words words={verbs} />
              </td>
              <td>
                <Words words={resources} />
                {names.length > 0 && <div className="muted small">named {names.join(', ')}</div>}
              </td>
              {filter.subject && <td>{scope}</td>}
            </>
          )}
        />
      )}
    </Loaded>
  )
}

export function BindingTable(props: TableProps): ReactElement {
  const { revisionId, filter, onSubject } = props
  const query = useFixed('kubernetes.bindings', { revisionId, ...filter }, { placeholderData: keepPreviousData })
  const columns = [{ name: 'Binding', width: '26%' }, { name: 'Gives', width: '26%' }, { name: 'To' }]
  return (
    <Loaded query={query} waiting="Opening the manifests…">
      {(listing) => (
        <Page
          {...props}
          label="Bindings"
          columns={columns}
          listing={listing}
          cells={({ binding, role, isMissing, subjects }) => (
            <>
              <td>
                <Named id={binding} />
              </td>
              <td>
                <Named id={role} />
                {isMissing && <div className="muted small">not in the input</div>}
              </td>
              <td>
                <span className="cluster-words">
                  {[...new Set(subjects)].map((subject) => (
                    <button
                      key={subject}
                      type="button"
                      className="mono"
                      title="Show its rules"
                      onClick={() => onSubject(subject)}
                    >
                      {subject}
                    </button>
                  ))}
                </span>
              </td>
            </>
          )}
        />
      )}
    </Loaded>
  )
}
