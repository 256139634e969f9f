import { type UseMutationResult, useMutation } from '@tanstack/react-query'
import { navigate } from 'wouter/use-hash-location'
import type { ChannelInput } from '../../shared/api/channels'
import type { Run } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { call } from './client'

/** Starts a run and shows it. */
export function useStartRun(): UseMutationResult<Run, Error, ChannelInput<'runs.start'>> {
  return useMutation({
    mutationFn: (input) => call('runs.start', input),
    onSuccess: (run) => navigate(routes.run(run.projectId, run.id)),
  })
}
