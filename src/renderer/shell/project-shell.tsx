import type { ReactElement } from 'react'
import { Redirect, Route, Switch } from 'wouter'
import { routes } from '../../shared/api/routes'
import { useLive } from '../api/hooks'
import { UnsavedNotice } from '../model/working-copy/unsaved-notice'
import { RunBar } from '../projects/run-bar'
import { ResultScreen } from '../result/result-screen'
import { Loaded } from '../ui/feedback'
import { ErrorBoundary } from './error-boundary'
import { SCREENS } from './screens'
import { Sidebar } from './sidebar'

export function ProjectShell({ projectId }: { projectId: number }): ReactElement {
  const query = useLive('projects.get', { projectId })
  const hasRuns = Boolean(query.data?.runCount)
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
                <Redirect to={routes.screen(projectId, hasRuns ? 'questions' : 'model')} replace />
              </Switch>
            )}
          </Loaded>
        </ErrorBoundary>
        {query.data && <RunBar project={query.data} />}
      </main>
    </div>
  )
}
