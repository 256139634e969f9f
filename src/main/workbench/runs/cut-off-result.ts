import type { CheckResult } from '../../../shared/api/question'
import type { Run } from '../../../shared/api/records'
import type { Progress } from '../../../shared/api/result'
import type { CutOff } from '../worker/policy-worker'

/** The result of a run whose worker was stopped: no verdict, and what its last report had covered. */
export function cutOffResult(
  { question, options }: Pick<Run, 'question' | 'options'>,
  { reason, roomMb }: Pick<CutOff, 'reason' | 'roomMb'>,
  milliseconds: number,
  progress: Progress | undefined,
): CheckResult {
  const [cause, advice] = {
    time: [`the ${options.timeoutSeconds} s allowed ran out`, 'Allow more time.'],
    memory: roomMb
      ? [
          `the ${roomMb} MB that the workbench has here ran out`,
          'Narrow the question, or ask it where there is more memory.',
        ]
      : [`the ${options.maxMemoryMb} MB allowed ran out`, 'Allow more memory.'],
    cancelled: ['the run was cancelled', 'Run it again and let it finish.'],
  }[reason] as [string, string]
  return {
    verdict: 'unknown',
    question,
    summary: `No leak was found and none was ruled out before ${cause}.`,
    unknown: { reason, covered: progress?.covered ?? [], advice },
    assumptions: [],
    stats: { milliseconds, seed: options.seed, strategy: options.strategy },
  }
}
