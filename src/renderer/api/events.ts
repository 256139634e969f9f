import { skipToken, useQuery } from '@tanstack/react-query'
import { navigate } from 'wouter/use-hash-location'
import type { Progress } from '../../shared/api/result'
import { bridge } from './client'
import { queryClient, refreshLive } from './hooks'

const REFRESH_PAUSE_MS = 60
let isStale = false
let isRefreshing = false

/** A queue of quick runs changes the data faster than it can be read, and each refresh would cancel the last. */
async function refreshInTurn(): Promise<void> {
  isStale = true
  if (isRefreshing) return
  isRefreshing = true
  while (isStale) {
    isStale = false
    await refreshLive()
    await new Promise((resolve) => setTimeout(resolve, REFRESH_PAUSE_MS))
  }
  isRefreshing = false
}

export function followEvents(): void {
  bridge.subscribe((event) => {
    if (event.type === 'changed') void refreshInTurn()
    else if (event.type === 'progress') queryClient.setQueryData(['progress', event.runId], event.progress)
    else if (event.type === 'job-progress') queryClient.setQueryData(['progress', event.jobId], event.progress)
    else if (event.type === 'connection') queryClient.setQueryData(['connected'], event.connected)
    else navigate(event.route)
  })
}

/** The last report of a run or a job in progress. */
export function useProgress(id: number | string): Progress | undefined {
  return useQuery<Progress>({ queryKey: ['progress', id], queryFn: skipToken }).data
}

export function useIsConnected(): boolean {
  return useQuery<boolean>({ queryKey: ['connected'], queryFn: skipToken }).data ?? true
}
