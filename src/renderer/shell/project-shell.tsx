import type { ReactElement } from 'react'
import { Redirect, Route, Switch } from 'wouter'
import type { Project } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { useFixed, useLive } from '../api/hooks'
import { UnsavedNotice } from '../model/working-copy/unsaved-notice'
import { RunBar } from '../projects/run-bar'
import { ResultScreen } from '../result/result-screen'
import { Loaded, Waiting } from '../ui/feedback'
import { ErrorBoundary } from './error-boundary'
import { SCREENS } from './screens'
import { Sidebar } from './sidebar'

/** A project opens on its findings, unless it has no policy that can be audited yet. */
function Opening({ project: { id, revision } }: { project: Project }): ReactElement {
  const description = useFixed('revisions.describe', { revisionId: revision?.id ?? 0 }, { enabled: !!revision })
  if (revision && description.isPending) return <Waiting>Opening the policy…</Waiting>
  return <Redirect to={routes.screen(id, description.data?.info ? 'findings' : 'model')} replace />
}

export function ProjectShell({ projectId }: { projectId: number }): ReactElement {
  const query = useLive('projects.get', { projectId })
  return (
    <div className="project-shell">
      <Sidebar project={query.data} />
      <main>
        {query.data && <UnsavedNotice project={query.data} />}
        <ErrorBoundary>
          <Loaded query={query}>
            {(project) => (
              <Switch>
                {SCREENS.map(({ path, component: Component }) => (
                  <Route key={path} path={`${routes.screen(projectId, path)}/*?`}>
                    <Component project={project} />
                  </Route>
                ))}
                <Route path={/^\/projects\/\d+\/runs\/(?<runId>[1-9]\d*)(?:\/(?<tab>repair))?$/}>
                  {({ runId, tab }) => (
                    <ResultScreen key={runId} project={project} runId={Number(runId)} opening={tab} />
                  )}
                </Route>
                <Opening project={project} />
              </Switch>
            )}
          </Loaded>
        </ErrorBoundary>
        {query.data && <RunBar project={query.data} />}
      </main>
    </div>
  )
}
