import { assuming } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import type { RunOptions } from '../../../../shared/api/question'
import type { SuiteEntry } from '../../../../shared/suite/parse'
import type { InputFile } from '../../../input/file'
import { stoppedResult, supervisedAnswer, supervisedCount } from '../answering'
import { isOpen } from '../supervise'
import type { Outcome } from './outcome'

interface Settings {
  /** They take the place of each question's own. */
  overrides: Partial<RunOptions>
  /** The gaps that every question assumes besides its own. */
  assume: readonly string[]
  /** Whether to gather what the workbench draws: graphs, and counts of reachable types. */
  forProject: boolean
  onOutcome(outcome: Outcome): void
}

const SKIPPED = {
  reason: 'cancelled' as const,
  covered: ['Nothing: the suite was interrupted before this question.'],
  advice: 'Run it again and let it finish.',
}

/** Asks each question in turn, of a policy that is opened once. After Ctrl-C, the rest are unknown. */
export async function runSuite(
  files: readonly InputFile[],
  entries: readonly SuiteEntry[],
  { overrides, assume, forProject, onOutcome }: Settings,
): Promise<Outcome[]> {
  let isInterrupted = false
  async function ask({ question }: SuiteEntry, options: RunOptions) {
    if (isInterrupted) return { result: stoppedResult(question, options, SKIPPED, 0) }
    try {
      const result = await supervisedAnswer(files, assuming(question, assume), options, forProject)
      isInterrupted = result.unknown?.reason === 'cancelled'
      return { result, reachableTypes: forProject ? await supervisedCount(files, result, options) : undefined }
    } catch (error) {
      // A policy that does not open is no one question's fault.
      if (!(error instanceof InputError) || !isOpen(files)) throw error
      return { error: error.message }
    }
  }
  const outcomes: Outcome[] = []
  for (const entry of entries) {
    const options = { ...entry.options, ...overrides }
    const start = Date.now()
    const outcome = { entry, options, ...(await ask(entry, options)), milliseconds: Date.now() - start }
    outcomes.push(outcome)
    onOutcome(outcome)
  }
  return outcomes
}
