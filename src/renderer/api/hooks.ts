import { QueryClient, type UseQueryOptions, type UseQueryResult, useQuery } from '@tanstack/react-query'
import type { ChannelInput, ChannelName, ChannelOutput } from '../../shared/api/channels'
import { call } from './client'

type Options<Name extends ChannelName> = Pick<UseQueryOptions<ChannelOutput<Name>>, 'enabled' | 'placeholderData'>

// Calls never leave the machine, so they must not wait for a network.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { networkMode: 'always', retry: false, staleTime: Number.POSITIVE_INFINITY },
    mutations: { networkMode: 'always' },
  },
})

/** Reads stored data, and again whenever any of it changes. */
export function useLive<Name extends ChannelName>(
  channel: Name,
  input: ChannelInput<Name>,
  options?: Options<Name>,
): UseQueryResult<ChannelOutput<Name>> {
  return useQuery({ ...options, queryKey: ['live', channel, input], queryFn: () => call(channel, input) })
}

/** Reads once what never changes: anything about one revision, or a run's result. */
export function useFixed<Name extends ChannelName>(
  channel: Name,
  input: ChannelInput<Name>,
  options?: Options<Name>,
): UseQueryResult<ChannelOutput<Name>> {
  return useQuery({ ...options, queryKey: ['fixed', channel, input], queryFn: () => call(channel, input) })
}

export async function refreshLive(): Promise<void> {
  // A first read that is still on its way would not be repeated, and may predate the change.
  await queryClient.cancelQueries({ queryKey: ['live'] })
  await queryClient.invalidateQueries({ queryKey: ['live'] })
}
