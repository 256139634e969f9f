import { compileModel } from '../../../shared/language/compile'
import { type Problem, problemsIn } from '../../../shared/language/diagnostics'
import type { Source } from '../../../shared/language/span'
import { type Outline, outlineOf } from '../../../shared/tailoring/outline'

/** A whole model has an outline exactly where there are no problems. */
export interface Inspection {
  problems: Problem[]
  outline?: Outline
}

export function inspect(sources: readonly Source[]): Inspection {
  const { model, diagnostics } = compileModel(sources)
  return { problems: problemsIn(sources, diagnostics), outline: model && outlineOf(model) }
}
