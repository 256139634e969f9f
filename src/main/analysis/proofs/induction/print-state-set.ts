import { printName } from '../../../../shared/language/print-formula'
import { tableOf } from '../../../../shared/model/lookup'
import {
  type Aggregate,
  type Arg,
  type Condition,
  isMembership,
  isVariable,
  type Literal,
  type Query,
} from '../../compile/conditions'
import { listed } from '../../core/wording'
import { describeNamedPattern } from '../../task/describe'
import type { Task } from '../../task/task'
import { isFact, type StateSet } from './state-set'

/** Prints one set of states. Variables are named after their sets: `s`, `s2`, `o`. */
export class StateSetPrinter {
  private readonly names = new Map<Arg, string>()

  constructor(private readonly task: Task) {}

  /** "`own in acm(s, o)`, for s in S and o in O" */
  states(states: StateSet): string {
    const { formula, sets } = this.query(states)
    const ranges = [...new Set(sets.values())].map((set) => {
      const members = [...sets.keys()].filter((variable) => sets.get(variable) === set)
      return `${members.map((variable) => this.term(variable)).join(', ')} in ${set}`
    })
    return `\`${formula}\`${ranges.length > 0 ? `, for ${listed(ranges)}` : ''}`
  }

  /** The formula leaves out one membership of each local that other conditions are about. */
  private query({ locals, conditions }: Query): { formula: string; sets: Map<Arg, string> } {
    const facts = conditions.filter(isFact)
    for (const { relation, args } of facts) {
      for (const [at, arg] of args.entries())
        this.term(arg, (relation.table.columns[at] ?? relation.table.component).name)
    }
    const ranges = locals.flatMap((local): Literal | never[] => {
      const about = conditions.filter(({ free }) => free.includes(local))
      return (about.length > 1 && about.find(isCurrentMembership)) || []
    })
    const shown = [...facts, ...conditions.filter((each) => !isFact(each))].filter(
      (each) => !ranges.some((range) => range === each),
    )
    return {
      formula: shown.map((each) => this.condition(each)).join(' and ') || 'true',
      sets: new Map(ranges.map(({ args, relation }) => [args[0] as Arg, printName(relation.table.component.name)])),
    }
  }

  private condition(condition: Condition): string {
    if (condition.kind === 'same')
      return condition.args.map((arg) => this.term(arg)).join(condition.positive ? ' = ' : ' != ')
    if (condition.kind === 'literal') {
      const { relation, args, positive } = condition
      return describeNamedPattern({ relation, row: args, positive }, this.task, (arg) => this.term(arg))
    }
    if (condition.kind === 'aggregate') return this.aggregate(condition)
    const options = condition.queries.map((query) => {
      const { formula, sets } = this.query(query)
      const locals = query.locals.map((arg) => this.term(arg) + (sets.has(arg) ? `: ${sets.get(arg)}` : ''))
      const quantified = `exists ${locals.join(', ')} | ${formula}`
      if (locals.length === 0) return formula
      return condition.queries.length > 1 ? `(${quantified})` : quantified
    })
    return `${condition.kind === 'none' ? 'not ' : ''}(${options.join(' or ')})`
  }

  private aggregate({ test, queries, heads }: Aggregate): string {
    const [first, ...others] = queries.map((query, position) => {
      const { formula, sets } = this.query(query)
      const binders = heads[position]?.map((arg) => this.term(arg) + (sets.has(arg) ? `: ${sets.get(arg)}` : ''))
      return `(${binders?.join(', ')} | ${formula})`
    })
    if (test === 'chain') return `a chain of ${first} from ${others.join(' to ')}`
    return others.length > 0 ? `count${first} ${test > 0 ? '>' : '>='} count${others[0]}` : `count${first} >= ${test}`
  }

  private term(arg: Arg, set = 'x'): string {
    if (!isVariable(arg)) return printName(this.task.store.atoms.name(arg))
    if (!this.names.has(arg)) this.names.set(arg, this.unusedName(/^\p{L}+/u.exec(set)?.[0].toLowerCase() ?? 'x'))
    return this.names.get(arg) as string
  }

  private unusedName(word: string): string {
    const { components, start } = this.task.model
    const isInModel = (name: string): boolean =>
      components.some((each) => each.name === name || (each.shape === 'set' && start.get(tableOf(each))?.has([name])))
    const isTaken = (name: string): boolean => [...this.names.values()].includes(name) || isInModel(name)
    // Among members called `u0` to `u49`, a variable called `u50` would look like one more.
    const [letter = word] = word
    const stem = isInModel(`${letter}2`) ? word : letter
    for (let count = 1; ; count++) {
      const name = count === 1 ? stem : stem + count
      if (!isTaken(name)) return name
    }
  }
}

function isCurrentMembership(condition: Condition): condition is Literal {
  return isMembership(condition) && condition.relation.aspect === 'current'
}
