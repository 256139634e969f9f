import { type Naming, printFormula, printName } from '../../../shared/language/print-formula'
import type { Component, Formula, Term, Variable } from '../../../shared/model/model'
import { type Arg, isVariable, type Operator } from '../compile/conditions'
import { ANY } from '../core/atoms'
import type { Relation } from '../core/relations'
import type { Task } from './task'

export interface FactPattern {
  readonly relation: Relation
  readonly row: readonly Arg[]
  readonly positive: boolean
}

/** A fact in the model's own syntax. Variables take the operator's parameter names; other gaps are `_`. */
export function describePattern(pattern: FactPattern, task: Task, operator?: Operator): string {
  return describeNamedPattern(pattern, task, (variable) => (operator && task.variableName(operator, variable)) ?? '_')
}

export function describeNamedPattern(
  { relation, row, positive }: FactPattern,
  task: Task,
  name: (variable: Arg) => string,
): string {
  const { atoms } = task.store
  const { table, aspect } = relation
  const texts = new Map<Variable, string>()
  const terms = row.map((arg, column): Term => {
    const variable = { name: '_', set: table.columns[column] as Component }
    if (isVariable(arg)) texts.set(variable, name(arg))
    else if (arg !== ANY) texts.set(variable, atoms.isInvented(arg) ? atoms.name(arg) : printName(atoms.name(arg)))
    return { kind: 'variable', variable }
  })
  const naming: Naming = { texts, taken: new Set() }
  const atom = { table: table.closureOf ?? table, args: terms, negated: !positive }
  const isChain = aspect === 'closure' || table.closureOf !== undefined
  let formula: Formula = isChain ? { kind: 'closure', ...atom, reflexive: false } : { kind: 'member', ...atom }
  if (table.component.shape === 'function') {
    const left: Term = { kind: 'apply', table, args: terms.slice(0, -1) }
    const equal: Formula = { kind: 'equal', left: [left], right: terms.slice(-1), negated: false }
    // Not `!=`, which is false where the map has no value.
    formula = positive ? equal : { kind: 'not', body: equal }
  }
  return printFormula(aspect === 'initial' ? { kind: 'initially', body: formula } : formula, naming)
}

export function nameOf({ command }: Operator): string {
  return command ? printName(command.name) : 'the leak'
}
