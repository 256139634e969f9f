import type { Problem } from '../../../shared/language/diagnostics'
import { ModelError, problemsIn } from '../../../shared/language/diagnostics'
import type { Source } from '../../../shared/language/span'
import type { InputFile } from '../../input/file'
import { identify } from './open-policy'

/** The errors that these files of added steps would have beside the policy, for the editor. */
export async function checkSteps(policy: readonly InputFile[], steps: readonly Source[]): Promise<Problem[]> {
  const { family, parts } = identify(policy)
  const reader = await family.loadReader()
  try {
    reader.open(parts, steps).info()
    return []
  } catch (error) {
    if (error instanceof ModelError) return problemsIn(steps, error.diagnostics)
    throw error
  }
}
