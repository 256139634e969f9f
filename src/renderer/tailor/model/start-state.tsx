import { Table2 } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Outline, TableOutline } from '../../../shared/tailoring/outline'
import { EmptyState } from '../../ui/feedback'
import { Intro } from '../intro'
import type { Subject } from '../subject'
import { MemberTable } from './member-table'
import { RowTable } from './row-table'

function outermost(set: string, tables: readonly TableOutline[]): string {
  const within = tables.find(({ component }) => component === set)?.within
  return within === undefined ? set : outermost(within, tables)
}

/** The set in whose table this one is a column: that of its subset, or of the one entity that it labels. */
function hostOf({ component, shape, columns, rows }: TableOutline, { tables, tailoring }: Outline): string | undefined {
  const isEntitySet = (set: string): boolean =>
    tailoring.components.some(({ name, category }) => name === set && category === 'ES')
  const [key] = columns as [string]
  if (shape === 'set') return outermost(component, tables)
  return rows && columns.length === 2 && isEntitySet(key) ? outermost(key, tables) : undefined
}

export function StartState(subject: Subject): ReactElement {
  const { outline } = subject
  const hosted = outline.tables.map((table) => ({ table, host: hostOf(table, outline) }))
  const sets = hosted
    .filter(({ table, host }) => host === table.component)
    .map(({ table: set }) => ({
      set,
      labels: hosted.filter(({ table, host }) => host === set.component && table !== set).map(({ table }) => table),
    }))
  const labelled = sets.filter(({ labels }) => labels.length > 0)
  const plain = sets.filter(({ labels }) => labels.length === 0)
  const memberTable = (each: (typeof sets)[number]): ReactElement => (
    <MemberTable key={each.set.component} subject={subject} {...each} />
  )
  return (
    <>
      <Intro title="Where does it start?">
        List the members of each set, their labels and the rules. Every search begins in this state, and a leak is
        measured against it.
      </Intro>
      {sets.length === 0 && (
        <div className="card">
          <EmptyState icon={Table2} title="No sets yet">
            Add components first. Each gets a table here.
          </EmptyState>
        </div>
      )}
      {labelled.map(memberTable)}
      {plain.length > 0 && <div className="state-sets">{plain.map(memberTable)}</div>}
      {hosted.map(
        ({ table, host }) =>
          host === undefined && <RowTable key={`${table.component} ${table.field}`} subject={subject} table={table} />,
      )}
    </>
  )
}
