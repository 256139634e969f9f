// Whom a leak is about: the values of its first `exists` variable. In `exists u: User | …` those are the users.

import { alternativesIn } from '../../../shared/api/alternatives'
import { InputError } from '../../../shared/api/input-error'
import { suggest } from '../../../shared/language/suggest'
import { startRows, supersets, tableOf } from '../../../shared/model/lookup'
import type { Component, Formula, Model, NamedFormula, Term, Variable } from '../../../shared/model/model'
import { peel, plainEffects } from '../../../shared/model/walk'

export interface Subjects {
  readonly variable: Variable
  /** Every value that the variable can come to have. */
  readonly names: ReadonlySet<string>
  /** The one of `names` that stands for all entities that steps create, where they can. */
  readonly newcomer?: string
  /** The leak, for any of these alone. */
  leakFor(names: readonly string[]): NamedFormula
}

/** Nothing for a leak that does not begin with `exists`. */
export function subjectsOf(model: Model, leak: NamedFormula): Subjects | undefined {
  const { variables, body } = peel('exists', leak.formula)
  const [variable, ...others] = variables
  if (!variable || others.some(({ name }) => name === variable.name)) return undefined
  const { sets, elements, mayBeNew } = originsOf(model, variable.set)
  const members = sets.flatMap((set) => Array.from(startRows(model, tableOf(set)), ([name]) => name as string))
  const newcomer = mayBeNew ? `(new ${variable.set.name})` : undefined
  const names = new Set([...members, ...elements, ...(newcomer ? [newcomer] : [])])

  const term: Term = { kind: 'variable', variable }
  const equals = (name: string): Formula => ({
    kind: 'equal',
    left: [term],
    right: [{ kind: 'element', name }],
    negated: false,
  })
  const wasIn = (set: Component): Formula => ({
    kind: 'initially',
    body: { kind: 'member', table: tableOf(set), args: [term], negated: false },
  })
  const isNew: Formula = { kind: 'not', body: anyHolds([...sets.map(wasIn), ...elements.map(equals)]) }
  const leakFor = (asked: readonly string[]): NamedFormula => {
    if (new Set(asked).size === names.size) return leak
    const isAsked = anyHolds(asked.map((name) => (name === newcomer ? isNew : equals(name))))
    return { ...leak, formula: { kind: 'exists', variables, body: { kind: 'and', parts: [isAsked, body] } } }
  }
  return { variable, names, newcomer, leakFor }
}

export function needSubjects(model: Model, leak: NamedFormula): Subjects {
  const subjects = subjectsOf(model, leak)
  if (subjects) return subjects
  throw new InputError(
    `The leak ${leak.name} is about nobody in particular. Begin it with a variable, as in \`exists u: User | …\`, or ask with plain check.`,
  )
}

/** The leak for those whom a question's `from` names. */
export function leakFrom(model: Model, leak: NamedFormula, from: string): NamedFormula {
  const { variable, names, leakFor } = needSubjects(model, leak)
  const asked = names.has(from) ? [from] : alternativesIn(from)
  const unknown = asked.find((name) => !names.has(name))
  if (unknown === undefined) return leakFor(asked)
  const [close] = suggest(unknown, names)
  throw new InputError(
    `The leak ${leak.name} is about a member of ${variable.set.name}, and ${unknown} is none.${close ? ` Did you mean ${close}?` : ''}`,
  )
}

function anyHolds(parts: readonly Formula[]): Formula {
  return parts.length === 1 ? (parts[0] as Formula) : { kind: 'or', parts }
}

/** Where the members of a set can come from: the start members of some sets, some constants, and perhaps elsewhere. */
function originsOf(model: Model, set: Component): { sets: Component[]; elements: string[]; mayBeNew: boolean } {
  const sets = new Set([set])
  const elements = new Set<string>()
  let mayBeNew = false
  const effects = model.commands
    .flatMap(({ stages }) => stages)
    .flatMap((stage) => (stage.kind === 'post' ? plainEffects(stage.effects) : []))
  for (const each of sets) {
    const isInside = (other: Component): boolean => supersets(other).includes(each)
    mayBeNew ||= model.commands.some(({ parameters }) => parameters.some(({ isNew, set }) => isNew && isInside(set)))
    for (const effect of each.dynamic ? effects : []) {
      if (effect.kind !== 'add' || !isInside(effect.table.component)) continue
      const [term] = effect.args as [Term]
      if (term.kind === 'element') elements.add(term.name)
      else sets.add(term.kind === 'variable' ? term.variable.set : (term.table.columns.at(-1) as Component))
      // A map that steps write may come to hold a name from any set.
      const map = term.kind === 'apply' ? term.table : term.kind === 'variable' ? term.variable.range?.table : undefined
      mayBeNew ||= map?.component.dynamic === true
    }
  }
  return { sets: [...sets], elements: [...elements], mayBeNew }
}
