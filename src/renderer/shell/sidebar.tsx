import { LayoutGrid } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Link, useLocation } from 'wouter'
import { questionQualifiers, questionTitle } from '../../shared/api/question-words'
import type { ProjectOverview } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { ProjectMenu } from '../projects/project-menu'
import { kindName } from '../ui/format'
import { OUTCOMES, OutcomeIcon, outcomeOf } from '../ui/verdict'
import { Brand } from './brand'
import { SCREENS } from './screens'
import { ThemeSwitch } from './theme'

function NavLink({ href, children }: { href: string; children: ReactNode }): ReactElement {
  const [location] = useLocation()
  const isCurrent = location === href || location.startsWith(`${href}/`)
  return (
    <Link href={href} className="nav-link" aria-current={isCurrent ? 'page' : undefined}>
      {children}
    </Link>
  )
}

function ProjectLinks({ project }: { project: ProjectOverview }): ReactElement {
  const { id, name, notes, revision, latestRuns } = project
  return (
    <>
      <div className="sidebar-project">
        <ProjectMenu project={project} />
        <p className="sidebar-project-name two-lines" title={name}>
          {name}
        </p>
        <p className="muted small">{revision ? `${kindName(revision.kind)} · revision ${revision.number}` : 'Empty'}</p>
        {notes && (
          <p className="sidebar-notes muted small two-lines" title={notes}>
            {notes}
          </p>
        )}
      </div>
      {SCREENS.filter(({ isFor }) => isFor?.(project) ?? true).map(({ path, label, icon: Icon }) => (
        <NavLink key={path} href={routes.screen(id, path)}>
          <Icon />
          {label}
        </NavLink>
      ))}
      {latestRuns.length > 0 && <p className="eyebrow sidebar-heading">Latest runs</p>}
      {latestRuns.map((run) => (
        <NavLink key={run.id} href={routes.run(id, run.id)}>
          <OutcomeIcon outcome={outcomeOf(run)} />
          <span className="sidebar-run" title={questionTitle(run.question)}>
            <span className="two-lines">{run.savedAs ?? questionTitle(run.question)}</span>
            <span className="truncate muted">
              {[
                OUTCOMES[outcomeOf(run)].word,
                `run ${run.number}`,
                ...(run.revisionId === revision?.id ? [] : [`revision ${run.revisionNumber}`]),
                ...questionQualifiers(run.question),
              ].join(' · ')}
            </span>
          </span>
        </NavLink>
      ))}
    </>
  )
}

export function Sidebar({ project }: { project: ProjectOverview | undefined }): ReactElement {
  return (
    <nav className="sidebar" aria-label="Project">
      <div className="sidebar-top">
        <Brand />
      </div>
      <div className="sidebar-links">{project && <ProjectLinks project={project} />}</div>
      <div className="sidebar-bottom">
        <NavLink href={routes.home}>
          <LayoutGrid />
          Projects
        </NavLink>
        <ThemeSwitch />
      </div>
    </nav>
  )
}
