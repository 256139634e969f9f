import { MAX_TIMEOUT_SECONDS } from '../../shared/api/limits'
import { DEFAULT_OPTIONS, type RunOptions } from '../../shared/api/question'
import type { Unknown } from '../../shared/api/result'
import { formatCount } from '../../shared/reports/words'

/** The changes of options that may yet give a verdict. */
export function waysOn(
  { reason }: Unknown,
  options: RunOptions,
  mostMemory: number,
): { label: string; changes: Partial<RunOptions> }[] {
  const larger = (now: number, usual: number, most: number) => Math.min(Math.max(now * 4, usual), most)
  const timeoutSeconds = larger(options.timeoutSeconds, DEFAULT_OPTIONS.timeoutSeconds, MAX_TIMEOUT_SECONDS)
  const maxMemoryMb = larger(options.maxMemoryMb / 2, DEFAULT_OPTIONS.maxMemoryMb, mostMemory)
  const ways = []
  if (reason === 'time') ways.push({ label: `Run with ${formatCount(timeoutSeconds)} s`, changes: { timeoutSeconds } })
  if (reason === 'memory' && maxMemoryMb > options.maxMemoryMb)
    ways.push({ label: `Run with ${formatCount(maxMemoryMb)} MB`, changes: { maxMemoryMb } })
  if (options.strategy !== 'auto') ways.push({ label: 'Look for a proof too', changes: { strategy: 'auto' as const } })
  if (options.shortest) ways.push({ label: 'Accept any witness', changes: { shortest: false } })
  return ways
}
