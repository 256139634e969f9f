import { FolderOpen, SearchX } from 'lucide-react'
import { type ReactElement, useState } from 'react'
import { Link } from 'wouter'
import type { ProjectOverview, Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { plural } from '../../shared/reports/words'
import { useLive } from '../api/hooks'
import { ProjectMenu } from '../projects/project-menu'
import { StandingBadges, savedCount } from '../projects/standing'
import { EmptyState, Loaded } from '../ui/feedback'
import { formatTime, kindName } from '../ui/format'
import { Card } from '../ui/layout'
import { RunLabel } from '../ui/question-label'
import { wordMatcher } from '../ui/search-names'
import { type Column, TableHead } from '../ui/table-head'
import { SearchBox } from '../ui/text-inputs'
import { RunBadge } from '../ui/verdict'
import { isClear, OpenFindings } from './open-findings'

const SHOWN_VERDICTS = 3

const COLUMNS: readonly Column[] = [
  { name: 'Name', width: '25%' },
  { name: 'Open findings', width: '30%' },
  { name: 'Latest verdicts' },
  { name: 'Last active', width: 140, isNumeric: true },
  { name: 'Actions', width: 52, isQuiet: true },
]

function latestOfEachQuestion(runs: readonly Run[]): Run[] {
  const keys = runs.map(({ questionKey }) => questionKey)
  return runs.filter(({ questionKey }, index) => keys.indexOf(questionKey) === index).slice(0, SHOWN_VERDICTS)
}

function searchedText({ name, notes, revision }: ProjectOverview): string {
  const files = revision ? [kindName(revision.kind), ...revision.files.map((file) => file.name)] : []
  return [name, notes, ...files].join('\n')
}

function ProjectRow({ project }: { project: ProjectOverview }): ReactElement {
  const { id, name, notes, revision, runCount, latestRuns, savedRuns, standing, audit, updatedAt } = project
  return (
    <tr>
      <td>
        <Link href={routes.project(id)} className="row-link project-name truncate">
          {name}
        </Link>
        <p className="muted small">
          {revision ? `${kindName(revision.kind)} · revision ${revision.number} · ${plural(runCount, 'run')}` : 'Empty'}
        </p>
        {notes && <p className="muted small truncate">{notes}</p>}
      </td>
      <td>
        {revision && (
          <Link href={routes.screen(id, 'findings')} className="project-findings">
            <OpenFindings audit={audit} />
          </Link>
        )}
      </td>
      <td className="project-verdicts" data-clear={isClear(audit) || undefined}>
        {savedCount(standing) > 0 && (
          <Link href={routes.screen(id, 'questions')} className="project-verdict">
            <StandingBadges standing={standing} />
          </Link>
        )}
        {(savedCount(standing) > 0 ? savedRuns : latestOfEachQuestion(latestRuns)).map((run) => (
          <Link key={run.id} href={routes.run(id, run.id)} className="project-verdict">
            <RunBadge run={run} />
            <RunLabel run={run} />
            {run.revisionId !== revision?.id && <span className="muted small">on revision {run.revisionNumber}</span>}
          </Link>
        ))}
        {runCount + savedCount(standing) === 0 && <span className="muted">Nothing asked yet</span>}
      </td>
      <td className="numeric muted">{formatTime(updatedAt)}</td>
      <td className="row-controls">
        <div>
          <ProjectMenu project={project} />
        </div>
      </td>
    </tr>
  )
}

function ProjectTable({ projects, search }: { projects: ProjectOverview[]; search: string }): ReactElement {
  if (projects.length === 0) {
    return (
      <EmptyState icon={FolderOpen} title="No projects yet">
        Open a policy or a sample. It is kept here, with every question that you ask of it.
      </EmptyState>
    )
  }
  const hasWords = wordMatcher(search)
  const found = projects.filter((project) => hasWords(searchedText(project)))
  if (found.length === 0) {
    return (
      <EmptyState icon={SearchX} title="No project matches">
        Names, notes, kinds and file names are searched.
      </EmptyState>
    )
  }
  return (
    <table className="table projects">
      <TableHead columns={COLUMNS} />
      <tbody>
        {found.map((project) => (
          <ProjectRow key={project.id} project={project} />
        ))}
      </tbody>
    </table>
  )
}

export function ProjectList(): ReactElement {
  const query = useLive('projects.list', {})
  const [search, setSearch] = useState('')
  return (
    <section className="stack-tight">
      <div className="row">
        <h2 className="grow">Projects</h2>
        {Boolean(query.data?.length) && <SearchBox label="Search projects" value={search} onChange={setSearch} />}
      </div>
      <Card flush>
        <Loaded query={query}>{(projects) => <ProjectTable projects={projects} search={search} />}</Loaded>
      </Card>
    </section>
  )
}
