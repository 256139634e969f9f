// One witness as a route: which step needs what another has brought about.

import { NO_NAMES, printFormula } from '../../../shared/language/print-formula'
import { findCommand, step } from '../../../shared/model/interpreter'
import type { Command, Formula, Term } from '../../../shared/model/model'
import { State } from '../../../shared/model/state'
import { bindAll } from '../../../shared/model/values'
import { peel } from '../../../shared/model/walk'
import type { Problem } from '../../families/policy'
import type { Routing } from '../../families/routing'
import type { Finding } from '../../families/rulebook'
import { type Literal, Supports } from './supports'

export interface Need {
  readonly name: string
  readonly holder?: string
  readonly literal: Literal
  /** The step that brought it about. Absent for what is had from the start. */
  readonly source?: number
}

/** For each step, and last for the leak. */
export type Needs = readonly (readonly Need[])[]

export function formulaOf({ table, row, isHeld }: Literal): Formula {
  const terms = row.map((name): Term => ({ kind: 'element', name }))
  if (table.component.shape !== 'function') return { kind: 'member', table, args: terms, negated: !isHeld }
  return {
    kind: 'equal',
    left: [{ kind: 'apply', table, args: terms.slice(0, -1) }],
    right: terms.slice(-1),
    negated: !isHeld,
  }
}

function named(literal: Literal, { holding }: Routing): Pick<Need, 'name' | 'holder'> | undefined {
  if (!holding) return { name: printFormula(formulaOf(literal), NO_NAMES) }
  const found = holding(literal.table.component.name, literal.row)
  return found && (literal.isHeld ? found : { ...found, name: `not ${found.name}` })
}

export function needsOf({ model, leak }: Problem, { witness = [], leaked = {} }: Finding, routing: Routing): Needs {
  const states = [State.start(model)]
  const supportsAt = (collect: (supports: Supports) => void): Need[] => {
    const supports = new Supports(states.at(-1) as State)
    collect(supports)
    const needs = supports.literals.flatMap((literal): Need[] => {
      const source = states.findLastIndex((state) => state.has(literal.table, literal.row) !== literal.isHeld)
      const name = named(literal, routing)
      if (name && source >= 0) return [{ ...name, literal, source }]
      // That someone exists, or lacks something, has always been so and tells nothing.
      return name && literal.isHeld && !literal.isOneOfAll && !isMembership(literal, routing)
        ? [{ ...name, literal }]
        : []
    })
    return [...new Map(needs.map((need) => [`${need.source} ${need.name}`, need])).values()]
  }
  const bySteps = witness.map((input) => {
    const command = findCommand(model, input.command) as Command
    const values = bindAll(
      command.parameters,
      command.parameters.map(({ name }) => input.args[name] as string),
    )
    const needs = supportsAt((supports) => supports.ofCommand(command, values))
    const outcome = step(states.at(-1) as State, input)
    if (!outcome.allowed) throw new Error(`A witness does not replay: ${outcome.reason()}`)
    states.push(outcome.state)
    return needs
  })
  const { variables, body } = peel('exists', leak.formula)
  const atEnd = supportsAt((supports) => {
    if (!variables.every(({ name }) => Object.hasOwn(leaked, name))) {
      supports.ofFormula(leak.formula, new Map())
      return
    }
    const values = bindAll(
      variables,
      variables.map(({ name }) => leaked[name] as string),
    )
    supports.ofMembers(variables, values)
    supports.ofFormula(body, values)
  })
  return withoutImpliedMemberships([...bySteps, atEnd], routing)
}

function isMembership({ table }: Literal, { holding }: Routing): boolean {
  return !holding && table.component.shape === 'set'
}

/** Every step that touches a new entity needs it to exist. One line from its creation is enough. */
function withoutImpliedMemberships(all: Needs, routing: Routing): Needs {
  const before: Set<number>[] = []
  return all.map((needs) => {
    const sourcesOf = (some: readonly Need[]): number[] => some.flatMap(({ source }) => source ?? [])
    const others = sourcesOf(needs.filter(({ literal }) => !isMembership(literal, routing)))
    const indirect = new Set(sourcesOf(needs).flatMap((source) => [...(before[source] ?? [])]))
    before.push(new Set([...indirect, ...sourcesOf(needs)]))
    const isImplied = ({ literal, source = -1 }: Need): boolean =>
      isMembership(literal, routing) && (indirect.has(source) || others.includes(source))
    return needs.filter((need) => !isImplied(need))
  })
}
