import { MAX_MEMORY_MB } from '../../shared/api/limits'
import { useFixed } from './hooks'

/** The largest memory budget, in megabytes, that is of any use on this machine. */
export function useMostMemory(): number {
  return Math.min(useFixed('runs.mostMemory', {}).data ?? MAX_MEMORY_MB, MAX_MEMORY_MB)
}
