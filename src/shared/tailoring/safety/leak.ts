import { printFormula, printName } from '../../language/print-formula'
import { findTable } from '../../model/lookup'
import type { Component, Formula, Model, NamedFormula, Table, Term, Variable } from '../../model/model'
import type { Pattern, Refinement } from '../tailoring'
import { withoutBackticks } from '../words'
import { nameOf, questionOf } from './describe'

const LINE_WIDTH = 76

type Lookup = (component: string, field?: string) => Table

/** The fact holds now and did not at the start, or the other way round. Unless simple, its holders were there at the start. */
function buildFormula(pattern: Pattern, { values = [], simple = pattern.simple }: Refinement, lookup: Lookup): Formula {
  const table = lookup(pattern.component, pattern.field)
  const isSetGain = pattern.shape === 'set' && pattern.change === 'gain'
  const variables: Variable[] = []
  const existed: Formula[] = []
  const row = pattern.variables.map(({ name, set, canBeNew }, at): Term => {
    const value = values[at]
    if (value !== undefined) return { kind: 'element', name: value }
    const range = isSetGain ? table : lookup(set)
    const term = { kind: 'variable', variable: { name, set: range.component } } as const
    variables.push(term.variable)
    if (canBeNew && !simple) existed.push(initially({ kind: 'member', table: range, args: [term], negated: false }))
    return term
  })
  const fact: Formula =
    pattern.shape === 'function'
      ? {
          kind: 'equal',
          left: [{ kind: 'apply', table, args: row.slice(0, -1) }],
          right: row.slice(-1),
          negated: false,
        }
      : { kind: 'member', table, args: row, negated: false }
  const parts: Formula[] =
    pattern.change === 'loss'
      ? [initially(fact), { ...fact, negated: true }]
      : [...(isSetGain && variables.length > 0 ? [] : [fact]), ...existed, { kind: 'not', body: initially(fact) }]
  const body: Formula = parts.length === 1 ? (parts[0] as Formula) : { kind: 'and', parts }
  return variables.length > 0 ? { kind: 'exists', variables, body } : body
}

function initially(body: Formula): Formula {
  return { kind: 'initially', body }
}

/** Printing needs no more of a table than its names, so a leak can be written where the model is not at hand. */
function namesOnly(pattern: Pattern): Lookup {
  return (name, field) => {
    const component: Component = {
      name,
      shape: name === pattern.component ? pattern.shape : 'set',
      dynamic: true,
      tables: [],
    }
    return { component, field, columns: [] }
  }
}

export function leakFormulaText(pattern: Pattern, refinement: Refinement = {}): string {
  return printFormula(buildFormula(pattern, refinement, namesOnly(pattern)))
}

/** A name that tells what the leak is about, and that is not taken. */
export function leakName(pattern: Pattern, { values = [] }: Refinement, taken: readonly string[] = []): string {
  const parts = [pattern.field ?? pattern.component, ...values.filter((value) => value !== undefined)]
  if (parts.length === 1 || pattern.change === 'loss') parts.push(pattern.change === 'loss' ? 'lost' : 'leaks')
  return freeName(parts, taken)
}

export function freeName(parts: readonly string[], taken: readonly string[]): string {
  const stem = parts
    .join('_')
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .slice(0, 60)
  let name = stem
  for (let count = 2; taken.includes(name); count++) name = `${stem}_${count}`
  return name
}

/** The `leak` as it is shown, and as it is written into the model. */
export function leakText(pattern: Pattern, refinement: Refinement, name: string): string {
  const comment = `${nameOf(pattern, refinement)}: ${withoutBackticks(questionOf(pattern, refinement))}`
  return printLeak(name, comment, leakFormulaText(pattern, refinement))
}

export function printLeak(name: string, comment: string, formula: string): string {
  const broken = formula.replace(/("(?:[^"]|"")*")| (\|) | (and) /g, (match, quoted, bar) =>
    quoted ? match : bar ? ' |\n    ' : '\n    and ',
  )
  return `${asComment(comment)}\nleak ${printName(name)} {\n  ${formula.length > LINE_WIDTH ? broken : formula}\n}`
}

function asComment(sentence: string): string {
  const lines = ['//']
  for (const word of sentence.split(/\s+/)) {
    if ((lines.at(-1) as string).length + word.length > LINE_WIDTH) lines.push('//')
    lines[lines.length - 1] += ` ${word}`
  }
  return lines.join('\n')
}

/** The same leak for a model that has no text to write it into. */
export function leakOf(model: Model, pattern: Pattern, refinement: Refinement = {}): NamedFormula {
  const formula = buildFormula(pattern, refinement, (component, field) => findTable(model, component, field))
  return { name: leakName(pattern, refinement), formula }
}
