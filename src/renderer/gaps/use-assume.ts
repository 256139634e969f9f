import { type UseMutationResult, useMutation } from '@tanstack/react-query'
import { navigate } from 'wouter/use-hash-location'
import type { Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { call } from '../api/client'
import { queryClient, useLive } from '../api/hooks'

/** The jobs whose answers go by what a project assumes. They are kept once they are done, and so have to be told. */
const ASSUMING_JOBS = ['who.list', 'who.matrix', 'who.tenants', 'reach.explore', 'compare.revisions']

interface Change {
  gapIds: string[]
  isAssumed: boolean
}

/** The ids of the gaps that the project takes to be harmless. Nothing until they are read. */
export function useAssumed(projectId: number): string[] | undefined {
  const settings = useLive('audits.settings', { projectId }).data
  return settings && (settings.assume ?? [])
}

/** Assumes gaps for the whole project, or withdraws that. With a run, it asks its question again and shows the new run. */
export function useAssume(projectId: number, runId?: number): UseMutationResult<Run | null, Error, Change> {
  return useMutation({
    mutationFn: (change) => call('gaps.assume', { projectId, runId, ...change }),
    onSuccess(again) {
      for (const channel of ASSUMING_JOBS) void queryClient.resetQueries({ queryKey: ['job', channel] })
      if (again) navigate(routes.run(projectId, again.id))
    },
  })
}
