import { compileModel } from '../../../shared/language/compile'
import { positionOf, type Source } from '../../../shared/language/span'
import { type Outline, outlineOf } from '../../../shared/tailoring/outline'

export interface Problem {
  /** An index into the model's files. */
  file: number
  start: number
  end: number
  line: number
  message: string
  hint?: string
}

/** The outline is there exactly where there are no problems. */
export interface Inspection {
  problems: Problem[]
  outline?: Outline
}

export function inspect(sources: readonly Source[]): Inspection {
  const { model, diagnostics } = compileModel(sources)
  const problems = diagnostics.map(({ span, message, hint }) => {
    const { source, start, end } = span
    return { file: sources.indexOf(source), start, end, line: positionOf(span).line, message, hint }
  })
  return { problems, outline: model && outlineOf(model) }
}
