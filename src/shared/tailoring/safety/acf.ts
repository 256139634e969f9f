import { declare, type Naming, NO_NAMES, printFormula, printName } from '../../language/print-formula'
import { tableName } from '../../model/lookup'
import type { Component, Formula } from '../../model/model'
import type { Categories } from '../classify/categories'
import type { Acf, AcfClause } from '../tailoring'
import { type Inlined, isMembership } from '../usage/inline'
import { type Read, readsOf } from '../usage/reads'
import { bind, substitute } from '../usage/substitute'
import type { Usage } from '../usage/usage'

export function dynamicReads(clause: Formula): Read[] {
  return readsOf(clause).filter(({ table, initial }) => table.component.dynamic && !initial)
}

/** A variable that merely ranges over all the rights decides nothing. */
function rulesOf(clause: Formula, categories: Categories): Component[] {
  return readsOf(clause).flatMap(({ table: { component }, row }) => {
    const onlyRanges =
      component.shape === 'set' && (!row || isMembership(clause)) && !component.dynamic && !component.within
    return categories.of(component) === 'AR' && !onlyRanges ? component : []
  })
}

/** The paper's Φ_AR: the commands whose precondition depends on an AR component. */
export function decidingCommands(usage: Usage, categories: Categories): Inlined[] {
  if (categories.all('AR').length === 0) return []
  return usage.commands.filter(({ clauses }) => clauses.some((clause) => rulesOf(clause, categories).length > 0))
}

export function signatureOf({ command }: Inlined): string {
  return `${printName(command.name)}(${command.parameters.map(({ name }) => printName(name)).join(', ')})`
}

/** Step 2.1, by the paper's equation 1. */
export function describeAcf(deciding: readonly Inlined[], categories: Categories): Acf {
  const clauses: AcfClause[] = []
  const positions = new Map<string, number>()
  const conditions = deciding.map((inlined) => {
    const naming = declare(inlined.command.parameters, NO_NAMES)
    const own = inlined.clauses.flatMap((formula) => {
      const clause = describeClause(formula, naming, categories)
      if (isMembership(formula) && !clause.dynamic && clause.rules.length === 0) return []
      if (!positions.has(clause.text)) positions.set(clause.text, clauses.push(clause) - 1)
      return positions.get(clause.text) as number
    })
    return { signature: signatureOf(inlined), parameters: [...naming.texts.values()], clauses: [...new Set(own)] }
  })
  return { commands: deciding.map(({ command }) => command.name), clauses, conditions }
}

function describeClause(formula: Formula, naming: Naming, categories: Categories): AcfClause {
  const reads = [...new Set(dynamicReads(formula).map(({ table }) => tableName(table)))]
  const rules = [...new Set(rulesOf(formula, categories).map(({ name }) => name))]
  const clause = { text: printFormula(formula, naming), dynamic: reads.length > 0, reads, rules }
  if (formula.kind !== 'call') return clause
  const { parameters, body } = formula.definition
  return { ...clause, meaning: printFormula(substitute(body, bind(parameters, formula.args)), naming) }
}
