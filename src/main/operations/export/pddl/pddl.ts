import { InputError } from '../../../../shared/api/input-error'
import { NO_FACTS, type Row } from '../../../../shared/model/facts'
import type { Model } from '../../../../shared/model/model'
import type { Problem } from '../../../families/policy'
import type { Exported } from '../exported'
import { type Spares, toAction } from './action'
import { print } from './expression'
import { openingScope, translate } from './formulas'
import { Names, type Predicate, Vocabulary } from './vocabulary'

const MOST_ARITHMETIC_ROWS = 1_000_000

/** A planning task in PDDL's ADL fragment whose plans are the witnesses that create at most `maxCreated` entities. */
export function exportPddl({ model, leak }: Problem, maxCreated: number): Exported {
  const commands = model.commands.filter(({ internal }) => !internal)
  const creates = commands.some(({ parameters }) => parameters.some(({ isNew }) => isNew))
  const vocabulary = new Vocabulary(model, creates ? maxCreated : 0)
  const { objects, predicateNames, predicates } = vocabulary
  const spares: Spares = { next: predicateNames.fresh('next-spare'), follows: predicateNames.fresh('spare-follows') }
  const actionNames = new Names()
  const actions = commands.map((command) => {
    const { parameters, precondition, effect } = toAction(model, command, vocabulary, spares)
    return `  (:action ${actionNames.of(command.name)}
    :parameters (${parameters.join(' ')})
    :precondition ${print(precondition, 4)}
    :effect ${print(effect, 4)})`
  })
  const constants = new Set(objects.given.values())
  vocabulary.begin(`The leak ${leak.name}`)
  const goal = translate(leak.formula, openingScope(vocabulary))

  const derived = [...predicates.values()]
    .filter(({ view }) => view === 'chain')
    .map(({ name, table }) => {
      const [direct, first] = ['?to', '?via'].map((end) => parenthesised(vocabulary.atom(table, ['?from', end])))
      return `  (:derived (${name} ?from ?to)\n    (or ${direct} (exists (?via) (and ${first} (${name} ?via ?to)))))`
    })
  const facts = [...predicates.values()].flatMap((predicate) =>
    rowsOf(model, predicate).map((row) => [predicate.name, ...row.map((name) => objects.of(name))]),
  )
  const pool = Array.from({ length: creates ? maxCreated : 0 }, (_, index) => objects.fresh(`new-${index + 1}`))
  const order = pool.map((name, at) => (at === 0 ? [spares.next, name] : [spares.follows, name, pool[at - 1]]))
  const declarations = [
    ...[...predicates.values()].map(({ name, table }) => [name, ...table.columns.map((_, at) => `?x${at + 1}`)]),
    ...(creates
      ? [
          [spares.next, '?x'],
          [spares.follows, '?later', '?earlier'],
        ]
      : []),
  ]
  const bound = `A plan may create at most ${maxCreated} entities (--max-created), so finding none does not prove safety.`
  const notes = creates ? [bound] : []
  const domainName = new Names().of(model.name)
  const domain = [
    ...comments(notes, actionNames),
    `(define (domain ${domainName})`,
    `  (:requirements :adl${derived.length > 0 ? ' :derived-predicates' : ''})`,
    ...(constants.size > 0 ? [list(':constants', [...constants])] : []),
    list(':predicates', declarations.map(parenthesised)),
    ...derived,
    ...actions,
  ]
  const problem = [
    ...comments(notes, objects),
    `(define (problem ${new Names().of(leak.name)})`,
    `  (:domain ${domainName})`,
    list(
      ':objects',
      [...objects.given.values(), ...pool].filter((name) => !constants.has(name)),
    ),
    list(':init', [...facts, ...order].map(parenthesised)),
    `  (:goal ${print(goal, 2)})`,
  ]
  const files = Object.entries({ domain, problem })
  return { files: files.map(([name, lines]) => ({ name: `${name}.pddl`, text: `${lines.join('\n')})\n` })), notes }
}

function parenthesised(words: readonly (string | undefined)[]): string {
  return `(${words.join(' ')})`
}

function list(keyword: string, items: readonly string[]): string {
  return `  (${keyword}${items.map((item) => `\n    ${item}`).join('')})`
}

/** The notes, and the names that had to change by more than their case. In ASCII, as some planners demand. */
function comments(notes: readonly string[], names: Names): string[] {
  const ascii = (name: string): string =>
    JSON.stringify(name).replace(/[^ -~]/g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`)
  const renamed = [...names.given].filter(([name, given]) => name.toLowerCase() !== given)
  return [...notes, ...renamed.map(([name, given]) => `${given} is ${ascii(name)}`)].map((line) => `; ${line}`)
}

function rowsOf(model: Model, { table, view }: Predicate): Row[] {
  if (view === 'chain') return []
  const facts = model.start.get(table) ?? NO_FACTS
  const everything = table.columns.map(() => undefined)
  if (facts.estimate(everything) === Number.POSITIVE_INFINITY) {
    throw new InputError(`PDDL needs every row of ${table.component.name}, which this policy only computes on demand.`)
  }
  if (table.operator && facts.estimate(everything) > MOST_ARITHMETIC_ROWS) {
    throw new InputError(
      `PDDL needs a row for each case of ${table.operator}, and the model has too many numbers for that.`,
    )
  }
  const rows = [...facts.match(everything)]
  if (view !== 'closure') return rows
  return [...new Set(rows.map(([from]) => from as string))].flatMap((from) => {
    const reached = new Set(Array.from(facts.match([from, undefined]), ([, next]) => next as string))
    for (const name of reached) for (const [, next] of facts.match([name, undefined])) reached.add(next as string)
    return [...reached].map((to) => [from, to])
  })
}
