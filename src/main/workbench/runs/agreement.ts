import { isDeepStrictEqual } from 'node:util'
import type { Agreement } from '../../../shared/api/history'
import { InputError } from '../../../shared/api/input-error'
import type { Store } from '../../store/store'

export function agreementOf({ runs }: Store, runId: number): Agreement {
  const run = runs.get(runId)
  if (run.repeats === null) throw new InputError(`Run ${runId} repeats no other.`)
  const original = runs.get(run.repeats)
  if ([run, original].some(({ verdict }) => verdict === null || verdict === 'unknown')) return 'undecided'
  if (run.verdict !== original.verdict) return 'other-verdict'
  return isDeepStrictEqual(runs.result(run.id).witness, runs.result(original.id).witness) ? 'same' : 'other-witness'
}
