import { skipToken, type UseQueryResult, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import type { ChannelInput, ChannelName, ChannelOutput } from '../../shared/api/channels'
import type { Progress } from '../../shared/api/result'
import { call } from './client'
import { useProgress } from './events'
import { queryClient } from './hooks'

type JobChannel = { [Name in ChannelName]: ChannelInput<Name> extends { jobId: string } ? Name : never }[ChannelName]

export interface Job<Data> {
  query: UseQueryResult<Data>
  progress?: Progress
  cancel(): void
}

/** Long work whose answer never changes. It starts when first wanted, and stops when its screen is left. */
export function useJob<Name extends JobChannel>(
  channel: Name,
  input: Omit<ChannelInput<Name>, 'jobId'>,
  isWanted = true,
  /** Another value does the same work again. */
  attempt?: string,
): Job<ChannelOutput<Name>> {
  const [isStarted, setStarted] = useState(isWanted)
  if (isWanted && !isStarted) setStarted(true)
  const idKey = ['job-id', channel, input, attempt]
  const jobId = useQuery<string>({ queryKey: idKey, queryFn: skipToken }).data
  const query = useQuery({
    queryKey: ['job', channel, input, attempt],
    enabled: isStarted,
    queryFn: ({ signal }) => {
      const jobId = crypto.randomUUID()
      queryClient.setQueryData(idKey, jobId)
      signal.addEventListener('abort', () => cancel(jobId))
      return call(channel, { ...input, jobId } as ChannelInput<Name>)
    },
  })
  return { query, progress: useProgress(jobId ?? ''), cancel: () => cancel(jobId) }
}

function cancel(jobId: string | undefined): void {
  // It fails only where Leakpath has stopped, and the job with it.
  if (jobId) call('jobs.cancel', { jobId }).catch(() => undefined)
}
