// Why a formula holds, for those who word a step: the facts and the calls of one proof of it.

import { findValues, holds } from './evaluate'
import { tableOf } from './lookup'
import type { Command, Fact, Formula, Input, Variable } from './model'
import type { State } from './state'
import { bindAll, type Values, valuesOf } from './values'

export interface Call {
  readonly name: string
  readonly args: readonly string[]
  /** The arguments of the calls of the same definition that stand beside it in an `or`, its own included. */
  readonly alternatives: readonly (readonly string[])[]
  readonly reasons: readonly Reason[]
}

export type Reason = Fact | Call

export function isFact(reason: Reason): reason is Fact {
  return 'table' in reason
}

/** The facts among the reasons, at any depth. */
export function factsAmong(reasons: readonly Reason[]): Fact[] {
  return reasons.flatMap((reason) => (isFact(reason) ? reason : factsAmong(reason.reasons)))
}

function memberships(variables: readonly Variable[], values: Values): Fact[] {
  return variables.flatMap((each) =>
    each.range ? [] : { table: tableOf(each.set), row: [values.get(each) as string] },
  )
}

/** The formula must hold. Of several alternatives the first is taken, and what is absent gives no reason. */
export function justify(formula: Formula, state: State, values: Values, beside: readonly Formula[] = []): Reason[] {
  switch (formula.kind) {
    case 'member':
      return formula.negated ? [] : [{ table: formula.table, row: valuesOf(formula.args, state, values) as string[] }]
    case 'and':
      return formula.parts.flatMap((part) => justify(part, state, values, beside))
    case 'or':
      return justify(formula.parts.find((part) => holds(part, state, values)) as Formula, state, values, formula.parts)
    case 'implies':
      return holds(formula.premise, state, values) ? justify(formula.conclusion, state, values) : []
    case 'exists': {
      const inner = new Map([...values, ...(findValues(formula, true, state, values) as Values)])
      return [...memberships(formula.variables, inner), ...justify(formula.body, state, inner)]
    }
    case 'forall': {
      const { variables, body } = formula
      const reasons: Reason[] = []
      findValues({ variables, body: body.kind === 'implies' ? body.premise : body }, true, state, values, (inner) => {
        reasons.push(...justify(body, state, inner))
        return false
      })
      return reasons
    }
    case 'call': {
      const { definition } = formula
      const argsOf = (each: Formula): string[][] => {
        const names = each.kind === 'call' && each.definition === definition && valuesOf(each.args, state, values)
        return names ? [names] : []
      }
      const [args = []] = argsOf(formula)
      const reasons = justify(definition.body, state, bindAll(definition.parameters, args))
      return [
        {
          name: definition.name,
          args,
          alternatives: beside.includes(formula) ? beside.flatMap(argsOf) : [args],
          reasons,
        },
      ]
    }
    default:
      return []
  }
}

/** Why an input is allowed in the state: its own clauses, and those of the commands that it calls that hold already. */
export function justifyInput(command: Command, { args }: Input, state: State): Reason[] {
  const reasonsFor = ({ parameters, pre, stages }: Command, values: Values): Reason[] => [
    ...pre.flatMap((clause) => (holds(clause, state, values) ? justify(clause, state, values) : [])),
    ...memberships(
      parameters.filter(({ isNew }) => !isNew),
      values,
    ),
    ...stages.flatMap((stage) => {
      const names = stage.kind === 'do' && valuesOf(stage.args, state, values)
      return names ? reasonsFor(stage.command, bindAll(stage.command.parameters, names)) : []
    }),
  ]
  return reasonsFor(command, new Map(command.parameters.map((each) => [each, args[each.name] as string])))
}
