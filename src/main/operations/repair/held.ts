// What people hold in a model's start state. A model does not say which of its facts are permissions, so this takes those
// that its leak is about: for `has(u, payroll)`, every `has(u, r)`. To those it adds the steps that can be taken now.

import type { LostPermissions } from '../../../shared/api/repair'
import { printName } from '../../../shared/language/print'
import { tableName } from '../../../shared/model/lookup'
import type { Command, Formula, Model, Term, Variable } from '../../../shared/model/model'
import { peel, subformulas } from '../../../shared/model/walk'
import { enabledInputs } from '../../analysis/enabled'
import { groupBy } from '../../families/collections'
import type { Problem } from '../../families/policy'

const MOST_LISTED = 200_000
const MOST_STEPS = 50_000
const MOST_EXAMPLES = 3

/** The holder of each permission, by the permission's text. */
export type Held = ReadonlyMap<string, string>

type Atom = Extract<Formula, { kind: 'call' | 'member' }>

function atomsIn(formula: Formula): Atom[] {
  if (formula.kind === 'call' || formula.kind === 'member') return [formula]
  return subformulas(formula).flatMap(atomsIn)
}

/** A command that is enabled for just the rows of the atom's relation. It is performed by the row's holder. */
function listing(atom: Atom, actor: Variable | undefined): Command {
  const sets = atom.kind === 'call' ? atom.definition.parameters.map(({ set }) => set) : atom.table.columns
  const parameters = sets.map((set, at) => ({ name: `${at}`, set, isNew: false }))
  const args = parameters.map((variable): Term => ({ kind: 'variable', variable }))
  const holder = atom.args.findIndex((term) => term.kind === 'variable' && term.variable === actor)
  return {
    name: atom.kind === 'call' ? atom.definition.name : tableName(atom.table),
    ...{ internal: false, parameters, stages: [], by: args[Math.max(0, holder)] },
    pre: [atom.kind === 'call' ? { ...atom, args } : { ...atom, args, negated: false }],
  }
}

/** The inputs that are allowed at the start, each held by its performer. Nothing where there are too many. */
function allowed(model: Model, commands: readonly Command[], limit: number): Held | undefined {
  const byName = new Map(commands.map((command) => [command.name, command]))
  const { inputs, more } = enabledInputs({ ...model, commands, constraints: [], leaks: [], invariants: [] }, [], {
    limit,
  })
  if (more) return undefined
  return new Map(
    inputs.map(({ command, args }) => {
      const { by, parameters } = byName.get(command) as Command
      const performer =
        by?.kind === 'element' ? by.name : args[(by?.kind === 'variable' ? by.variable : parameters[0])?.name ?? '']
      return [`${command}(${Object.values(args).map(printName).join(', ')})`, performer ?? 'anyone']
    }),
  )
}

export function permissionsAtStart({ model, leak }: Problem): Held | undefined {
  const [actor] = peel('exists', leak.formula).variables
  const atoms = atomsIn(leak.formula).filter(({ args }) => args.length > 0)
  const listings = new Map(atoms.map((atom) => listing(atom, actor)).map((command) => [command.name, command]))
  return allowed(model, [...listings.values()], MOST_LISTED)
}

export function stepsAtStart({ model }: Problem): Held | undefined {
  return allowed(model, model.commands, MOST_STEPS)
}

/** `before` without `after`. */
export function lostBetween(before: Held, after: Held): Held {
  return new Map([...before].filter(([permission]) => !after.has(permission)))
}

export function counted(...held: readonly Held[]): LostPermissions {
  const lost = held.flatMap((each) => [...each])
  return {
    count: lost.length,
    holders: [...groupBy(lost, ([, holder]) => holder)]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([holder]) => holder),
    examples: lost.slice(0, MOST_EXAMPLES).map(([permission]) => permission),
  }
}
