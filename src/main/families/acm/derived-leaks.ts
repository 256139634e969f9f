// What is asked of a model that names no leak of its own.

import { printFormula } from '../../../shared/language/print'
import { tableOf } from '../../../shared/model/lookup'
import type { Formula, Model, NamedFormula } from '../../../shared/model/model'
import { leakOf } from '../../../shared/tailoring/safety/leak'
import { tailor } from '../../../shared/tailoring/tailor'
import type { Concern } from '../actors'

export interface DerivedLeak extends NamedFormula {
  readonly concern: Concern
}

/** Each access that the start state refuses, and each relevant safety definition with nothing fixed. */
export function derivedLeaks(model: Model): DerivedLeak[] {
  const { acf, definitions } = tailor(model)
  const deciding = new Set(acf.commands)
  const accesses = model.commands
    .filter(
      ({ name, internal, parameters }) => deciding.has(name) && !internal && !parameters.some(({ isNew }) => isNew),
    )
    .map(({ name, parameters: variables, pre }) => {
      const allowed: Formula = { kind: 'and', parts: pre }
      const existed = variables
        .filter(({ set }) => set.dynamic)
        .map(
          (variable): Formula => ({
            kind: 'member',
            table: tableOf(variable.set),
            args: [{ kind: 'variable', variable }],
            negated: false,
          }),
        )
      const refused: Formula = {
        kind: 'initially',
        body: { kind: 'and', parts: [...existed, { kind: 'not', body: allowed }] },
      }
      const body: Formula = { kind: 'and', parts: [...pre, refused] }
      const formula: Formula = variables.length > 0 ? { kind: 'exists', variables, body } : body
      return {
        name: `${name}_opens`,
        formula,
        sentence: `The command ${name} can come to be allowed where the start state refuses it`,
      }
    })
  const derived = definitions
    .filter(({ relevant }) => relevant)
    .map((definition) => ({
      ...leakOf(model, definition),
      sentence: `${definition.name} fails: ${definition.component} can ${definition.shape === 'function' ? 'change' : definition.change === 'gain' ? 'gain an entry' : 'lose an entry'}`,
    }))
  return [...accesses, ...derived].map(({ name: stem, formula, sentence }, at, all) => {
    const name = all.findIndex((other) => other.name === stem) === at ? stem : `${stem}_${at + 1}`
    return { name, formula, concern: { leak: name, sentence, severity: 'medium', definition: printFormula(formula) } }
  })
}
