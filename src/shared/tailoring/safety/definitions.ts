import { printFormula } from '../../language/print-formula'
import { allTables, tableOf } from '../../model/lookup'
import type { Component, Formula, Table } from '../../model/model'
import { valueColumn } from '../classify/entities'
import type { DefinitionVariable, Pattern, SafetyDefinition } from '../tailoring'
import type { Inlined } from '../usage/inline'
import { outermost, setOf } from '../usage/usage'
import { letterOf } from '../words'
import { dynamicReads } from './acf'
import { nameOf, questionOf } from './describe'
import { leakFormulaText } from './leak'
import { type Evidence, emptyAtStart, judge } from './relevance'

const MOST_QUOTED_CLAUSES = 4

/** How the ACF depends on one dynamic table. */
interface Dependence {
  readonly gain: Formula[]
  readonly loss: Formula[]
  /** For a set: another set whose members are tested against it. */
  tested?: Component
}

function findDependences(commands: readonly Inlined[]): Map<Table, Dependence> {
  const found = new Map<Table, Dependence>()
  for (const clause of new Set(commands.flatMap(({ clauses }) => clauses))) {
    for (const { table, wants, row } of dynamicReads(clause)) {
      const dependence = found.get(table) ?? { gain: [], loss: [] }
      found.set(table, dependence)
      dependence[wants === 'present' ? 'gain' : 'loss'].push(clause)
      const from = table.component.shape === 'set' && row?.[0] && setOf(row[0])
      if (from && outermost(from) !== outermost(table.component)) dependence.tested ??= outermost(from)
    }
  }
  return found
}

function variablesOf(sets: readonly Component[], target: number, isRight: boolean): DefinitionVariable[] {
  const letters = sets.map((set, column) => (isRight && column === target ? 'r' : letterOf(set.name)))
  return sets.map((set, column) => {
    const letter = letters[column] as string
    const rivals = letters.flatMap((other, at) => (other === letter && at !== target ? at : []))
    const isPlain = column === target || (rivals.length === 1 && letters[target] !== letter)
    const name = isPlain ? letter : `${letter}${rivals.indexOf(column) + 1}`
    return { name, set: set.name, canBeNew: set.dynamic && column !== target, canBeFixed: true }
  })
}

function patternOf(
  table: Table,
  change: Pattern['change'],
  tested: Component | undefined,
  evidence: Evidence,
): Pattern | undefined {
  const { component, field } = table
  const about = { component: component.name, ...(field !== undefined && { field }), shape: component.shape, change }
  if (component.shape !== 'set') {
    const target = valueColumn(table, evidence.usage)
    const isRight = evidence.categories.of(component) === 'AR' && change === 'gain'
    const variables = variablesOf(table.columns, target, isRight)
    const pattern = { ...about, variables, target, simple: isRight, qualified: false }
    // Asking about the existing members of a set that starts empty would be vacuous.
    return change === 'gain' && emptyAtStart(table, pattern, evidence) ? { ...pattern, simple: true } : pattern
  }
  const range = component.within ? outermost(component) : (tested ?? component)
  // Once something has left its only set, no variable ranges over it.
  if (change === 'loss' && range === component) return undefined
  const variable = { name: letterOf(component.name), set: range.name, canBeNew: false, canBeFixed: range !== component }
  return { ...about, variables: [variable], target: 0, simple: false, qualified: false }
}

/** Steps 2.2 and 2.3: a definition for each table that the commands' clauses read, and one more where they need a row to be absent. */
export function deriveDefinitions(commands: readonly Inlined[], evidence: Evidence): SafetyDefinition[] {
  const dependences = findDependences(commands)
  for (const rule of evidence.categories.all('AR')) {
    const isUnread = rule.dynamic && !rule.tables.some((table) => dependences.has(table))
    if (isUnread) dependences.set(tableOf(rule), { gain: [], loss: [] })
  }
  const drafts = allTables(evidence.usage.model).flatMap((table) => {
    const dependence = dependences.get(table)
    if (!dependence) return []
    const { gain, loss, tested } = dependence
    const changes = loss.length > 0 ? (['gain', 'loss'] as const) : (['gain'] as const)
    return changes.flatMap((change) => {
      const pattern = patternOf(table, change, tested, evidence)
      return pattern ? { table, pattern, clauses: change === 'gain' && gain.length > 0 ? gain : loss } : []
    })
  })
  const names = drafts.map(({ pattern }) => nameOf({ ...pattern, simple: false }))
  return drafts.map(({ table, pattern: plain, clauses }, position) => {
    const pattern = { ...plain, qualified: names.some((name, at) => at !== position && name === names[position]) }
    const hasCounterpart = pattern.change === 'gain' && pattern.variables.some(({ canBeNew }) => canBeNew)
    return {
      name: nameOf(pattern),
      ...pattern,
      ...judge(table, pattern, evidence),
      question: questionOf(pattern),
      formula: leakFormulaText(pattern),
      clauses: [...new Set(clauses.slice(0, 50).map((clause) => printFormula(clause)))].slice(0, MOST_QUOTED_CLAUSES),
      ...(hasCounterpart && { counterpart: judge(table, { ...pattern, simple: !pattern.simple }, evidence) }),
    }
  })
}
