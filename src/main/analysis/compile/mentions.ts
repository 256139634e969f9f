import type { Atom, Row } from '../core/atoms'
import type { Relation } from '../core/relations'
import { type Condition, isVariable, type Operator } from './conditions'

export interface Mentions {
  /** The relations that conditions read. */
  readonly relations: Set<Relation>
  /** The atoms that conditions and effects name. */
  readonly constants: Set<Atom>
}

export function mentionsOf(operators: Iterable<Operator>): Mentions {
  const mentions: Mentions = { relations: new Set(), constants: new Set() }
  const noteConstants = (args: Row): void => {
    for (const arg of args) if (!isVariable(arg)) mentions.constants.add(arg)
  }
  const visit = (condition: Condition): void => {
    if (condition.kind === 'literal') mentions.relations.add(condition.relation)
    if ('args' in condition) noteConstants(condition.args)
    else for (const { conditions } of condition.queries) conditions.forEach(visit)
  }
  for (const operator of operators) {
    operator.conditions.forEach(visit)
    for (const { args, when } of operator.effects) {
      noteConstants(args)
      when?.conditions.forEach(visit)
    }
  }
  return mentions
}
