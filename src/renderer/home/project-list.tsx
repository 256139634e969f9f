import { FolderOpen } from 'lucide-react'
import type { ReactElement } from 'react'
import { Link } from 'wouter'
import type { ProjectOverview, Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { useLive } from '../api/hooks'
import { EmptyState, Loaded } from '../ui/feedback'
import { formatTime, KIND_NAMES, plural, questionQualifiers, questionTitle } from '../ui/format'
import { Card } from '../ui/layout'
import { QuestionLabel } from '../ui/question-label'
import { outcomeOf, VerdictBadge } from '../ui/verdict'

const SHOWN_VERDICTS = 3

function latestOfEachQuestion(runs: readonly Run[]): Run[] {
  const labels = runs.map(({ question }) => JSON.stringify([questionTitle(question), questionQualifiers(question)]))
  return runs.filter((_run, index) => labels.indexOf(labels[index] as string) === index).slice(0, SHOWN_VERDICTS)
}

function ProjectRow({ project }: { project: ProjectOverview }): ReactElement {
  const { id, name, revision, runCount, latestRuns, updatedAt } = project
  return (
    <tr>
      <td>
        <Link href={routes.project(id)} className="row-link project-name truncate">
          {name}
        </Link>
        <p className="muted small">
          {revision
            ? `${KIND_NAMES[revision.kind]} · revision ${revision.number} · ${plural(runCount, 'run')}`
            : 'Empty'}
        </p>
      </td>
      <td>
        {latestOfEachQuestion(latestRuns).map((run) => (
          <Link key={run.id} href={routes.run(id, run.id)} className="project-verdict">
            <VerdictBadge outcome={outcomeOf(run)} />
            <QuestionLabel question={run.question} />
            {run.revisionId !== revision?.id && <span className="muted small">on revision {run.revisionNumber}</span>}
          </Link>
        ))}
        {runCount === 0 && <span className="muted">Nothing asked yet</span>}
      </td>
      <td className="numeric muted">{formatTime(updatedAt)}</td>
    </tr>
  )
}

export function ProjectList(): ReactElement {
  return (
    <section className="stack-tight">
      <h2>Projects</h2>
      <Card flush>
        <Loaded query={useLive('projects.list', {})}>
          {(projects) =>
            projects.length === 0 ? (
              <EmptyState icon={FolderOpen} title="No projects yet">
                Open a policy or a sample. It is kept here, with every question that you ask of it.
              </EmptyState>
            ) : (
              <table className="table projects">
                <thead>
                  <tr>
                    <th style={{ width: '34%' }}>Name</th>
                    <th>Latest verdicts</th>
                    <th className="numeric" style={{ width: 170 }}>
                      Last active
                    </th>
                  </tr>
                </thead>
                <tbody>
                  {projects.map((project) => (
                    <ProjectRow key={project.id} project={project} />
                  ))}
                </tbody>
              </table>
            )
          }
        </Loaded>
      </Card>
    </section>
  )
}
