import './shell.css'
import { Unplug } from 'lucide-react'
import type { ReactElement } from 'react'
import { Redirect, Route, Router, Switch } from 'wouter'
import { useHashLocation } from 'wouter/use-hash-location'
import { routes } from '../../shared/api/routes'
import { useIsConnected } from '../api/events'
import { HomeScreen } from '../home/home-screen'
import { Toasts } from '../ui/toast'
import { ErrorBoundary } from './error-boundary'
import { ProjectShell } from './project-shell'
import { useAppliedTheme } from './theme'

export function App(): ReactElement | null {
  const isThemeKnown = useAppliedTheme()
  const isConnected = useIsConnected()
  if (!isThemeKnown) return null
  return (
    <Router hook={useHashLocation}>
      <div className="app">
        {!isConnected && (
          <p className="disconnected" role="alert">
            <Unplug />
            Leakpath has stopped. Your work is saved: start it again and open the address that it prints.
          </p>
        )}
        <ErrorBoundary>
          <Switch>
            <Route path={routes.home} component={HomeScreen} />
            <Route path={/^\/projects\/(?<projectId>[1-9]\d*)(\/.*)?$/}>
              {({ projectId }) => <ProjectShell key={projectId} projectId={Number(projectId)} />}
            </Route>
            <Redirect to={routes.home} replace />
          </Switch>
        </ErrorBoundary>
        <Toasts />
      </div>
    </Router>
  )
}
