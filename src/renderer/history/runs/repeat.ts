import { navigate } from 'wouter/use-hash-location'
import { routes } from '../../../shared/api/routes'
import { call } from '../../api/client'
import { attempt } from '../../ui/toast'

/** Asks the same revision the same question, with the same options and seed, and shows the new run. */
export function repeatRun(runId: number): Promise<void> {
  return attempt(async () => {
    const { projectId, id } = await call('runs.repeat', { runId })
    navigate(routes.run(projectId, id))
  })
}
