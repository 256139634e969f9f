import { InputError } from '../../shared/api/input-error'
import { didYouMean } from '../../shared/language/suggest'
import { holds } from '../../shared/model/evaluate'
import { FactList, NO_FACTS } from '../../shared/model/facts'
import { allTables, startRows, tableOf, withStart } from '../../shared/model/lookup'
import type { Component, Fact, Model } from '../../shared/model/model'
import { State } from '../../shared/model/state'
import { isCuttable, printFact, squeezed } from './start-facts'

const NAME = /"(?:[^"\\]|\\.)*"|[^\s"(),]+/g

function unquoted(word: string): string {
  return word.startsWith('"') ? word.slice(1, -1).replace(/\\(.)/g, '$1') : word
}

/** The fact that prints as this clause. `r in m(s, o)` names the last column first, and `(a, b) in r` the table last. */
function readFact(model: Model, text: string): Fact | undefined {
  const names = (text.match(NAME) ?? []).map(unquoted)
  const rows = [names.slice(0, -2), [...names.slice(3), ...names.slice(0, 1)]]
  const candidates = allTables(model)
    .filter(isCuttable)
    .flatMap((table) => rows.filter((row) => row.length === table.columns.length).map((row) => ({ table, row })))
  return candidates.find((fact) => squeezed(printFact(fact)) === squeezed(text))
}

function refuseStrangers(model: Model, { table, row }: Fact, text: string): void {
  for (const [column, name] of row.entries()) {
    const set = table.columns[column] as Component
    if ((model.start.get(tableOf(set)) ?? NO_FACTS).has([name])) continue
    const hint = didYouMean(name, [...startRows(model, tableOf(set))].flat())
    throw new InputError(`"${text}" cannot be added: ${name} is not in ${set.name}${hint ? `; ${hint}` : '.'}`)
  }
}

/** The model with more rows in the relations of its start state. */
export function withFacts(whole: Model, texts: readonly string[] = []): Model {
  if (texts.length === 0) return whole
  const facts = [...new Set(texts)].map((text) => {
    const fact = readFact(whole, text)
    if (!fact) {
      throw new InputError(
        `"${text}" is no fact of a relation or a map to sets in ${whole.name}. Write it as a clause, such as "read in acm(alice, report)" or "(alice, admin) in ua".`,
      )
    }
    refuseStrangers(whole, fact, text)
    return fact
  })
  const model = withStart(
    whole,
    [...new Set(facts.map(({ table }) => table))].map((table) => {
      const added = facts.filter((fact) => fact.table === table).map(({ row }) => row)
      return [table, new FactList([...startRows(whole, table), ...added])]
    }),
  )
  const broken = model.constraints.find(({ formula }) => !holds(formula, State.start(model)))
  if (broken) throw new InputError(`With ${texts.join(' and ')}, the start state breaks the constraint ${broken.name}.`)
  return model
}
