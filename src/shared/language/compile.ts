import { counterexample } from '../model/evaluate'
import type { Model } from '../model/model'
import { State } from '../model/state'
import type { AddedFiles } from './check/admission'
import { check } from './check/check'
import { type Diagnostic, MOST_DIAGNOSTICS, ModelError } from './diagnostics'
import { parse } from './parse/parse'
import { printName } from './print-formula'
import type { Source, Span } from './span'

export interface Compilation {
  /** Present exactly where there are no diagnostics. */
  readonly model?: Model
  readonly diagnostics: readonly Diagnostic[]
}

/** Reads files that together are one model. Names are checked only once the syntax is right. `added` are among them. */
export function compileModel(sources: readonly Source[], added?: AddedFiles): Compilation {
  const failure = (diagnostics: readonly Diagnostic[]): Compilation => ({
    diagnostics: diagnostics
      .toSorted(
        ({ span: a }, { span: b }) => sources.indexOf(a.source) - sources.indexOf(b.source) || a.start - b.start,
      )
      .filter((each, index, all) => !repeats(each, all[index - 1]))
      .slice(0, MOST_DIAGNOSTICS),
  })
  const files = sources.map((source) => {
    const { items, diagnostics } = parse(source, { skims: !added })
    return { items, diagnostics }
  })
  const syntaxErrors = files.flatMap((file) => file.diagnostics)
  if (syntaxErrors.length > 0) return failure(syntaxErrors)
  const { model, diagnostics } = check(
    files.flatMap((file) => file.items),
    added,
  )
  const errors = diagnostics.length > 0 ? diagnostics : brokenConstraints(model)
  return errors.length > 0 ? failure(errors) : { model, diagnostics: [] }
}

/** As `compileModel`, but throws a `ModelError`. */
export function loadModel(sources: readonly Source[]): Model {
  const { model, diagnostics } = compileModel(sources)
  if (!model) throw new ModelError(diagnostics)
  return model
}

function repeats(diagnostic: Diagnostic, previous: Diagnostic | undefined): boolean {
  return diagnostic.span === previous?.span && diagnostic.message === previous.message
}

function brokenConstraints(model: Model): Diagnostic[] {
  const start = State.start(model)
  return model.constraints.flatMap(({ name, formula, span }) => {
    const values = counterexample(formula, start)
    if (!values) return []
    const shown = [...values].map(([variable, value]) => `${variable.name} = ${printName(value)}`)
    const hint = shown.length > 0 ? `it fails for ${shown.join(', ')}` : undefined
    return [{ span: span as Span, message: `the start state breaks the constraint \`${name}\``, hint }]
  })
}
