import './saved.css'
import { type ReactElement, useState } from 'react'
import type { ProjectOverview } from '../../../shared/api/records'
import { judge } from '../../../shared/api/saved-question'
import { useLive } from '../../api/hooks'
import { StandingBadges } from '../../projects/standing'
import { ErrorNotice } from '../../ui/feedback'
import { Checkbox } from '../../ui/fields'
import { Card } from '../../ui/layout'
import { Pager } from '../../ui/pager'
import { type Column, TableHead } from '../../ui/table-head'
import { SavedRow } from './saved-row'

const PAGE = 10

export function SavedTable({ project }: { project: ProjectOverview }): ReactElement {
  const { data: all = [], error } = useLive('questions.list', { projectId: project.id })
  const [offset, setOffset] = useState(0)
  const [hidesMet, setHidesMet] = useState(false)
  if (all.length === 0) return <ErrorNotice error={error} />
  const shown = all.filter(({ expected, run }) => !hidesMet || judge(expected, run?.verdict) !== 'met')
  const columns: Column[] = [
    { name: 'Question' },
    { name: 'Expected', width: 88 },
    { name: `Revision ${project.revision?.number}`, width: 168 },
    { name: 'Remark', width: 232, isQuiet: true },
    { name: 'Actions', width: 80, isQuiet: true },
  ]
  const actions = (
    <>
      <StandingBadges standing={project.standing} />
      {(all.length > PAGE || hidesMet) && (
        <Checkbox label="Hide those as expected" isSelected={hidesMet} onChange={setHidesMet} />
      )}
    </>
  )
  return (
    <Card title="Saved questions" actions={actions} flush>
      <table className="table" aria-label="Saved questions">
        <TableHead columns={columns} />
        <tbody>
          {shown.slice(offset, offset + PAGE).map((saved) => (
            <SavedRow key={saved.id} saved={saved} />
          ))}
        </tbody>
      </table>
      <Pager offset={offset} size={PAGE} total={shown.length} onChange={setOffset} />
    </Card>
  )
}
