import { allTables } from '../model/lookup'
import type { Command, Model } from '../model/model'
import { Categories } from './classify/categories'
import { classify } from './classify/classify'
import { findContradictions } from './classify/contradictions'
import { findStarved } from './classify/starved'
import { findUnrunnable } from './classify/unrunnable'
import { type AccessCondition, describeAccess, findAccesses } from './safety/access'
import { decidingCommands, describeAcf } from './safety/acf'
import { deriveDefinitions } from './safety/definitions'
import type { Tailoring, Warning } from './tailoring'
import type { Inlined } from './usage/inline'
import { Usage } from './usage/usage'
import { code } from './words'

const MOST_IDLE_COMMANDS = 20

/** Phases 1 and 2 of the paper's workflow. Nothing here looks at what anything is called, except to word the result. */
export function tailor(model: Model): Tailoring {
  const usage = new Usage(model)
  const categories = new Categories(usage)
  const unrunnable = findUnrunnable(usage)
  const starved = findStarved(usage, unrunnable)
  const deciding = decidingCommands(usage, categories)
  const basis = basisOf(deciding, usage)
  const definitions = deriveDefinitions(basis, { usage, categories, unrunnable, starved })
  const isDefined = (name: string, field?: string): boolean =>
    definitions.some((each) => each.component === name && each.field === field)
  return {
    model: model.name,
    components: model.components.map((component) => classify(component, usage, categories)),
    warnings: [
      ...findContradictions(usage, categories),
      ...(deciding.length > 0 || model.components.length === 0 ? [] : [noAccessRule(categories)]),
      ...neverRun([...unrunnable, ...starved]),
    ],
    acf: describeAcf(deciding, categories),
    definitions,
    accesses: findAccesses(basis, usage, categories).map(describeAccess),
    outside: allTables(model)
      .filter(({ component, field }) => component.dynamic && !isDefined(component.name, field))
      .map(({ component, field }) => ({ component: component.name, ...(field !== undefined && { field }) })),
  }
}

/** The conditions of `tailor(model).accesses`, in the same order. */
export function accessConditions(model: Model): AccessCondition[] {
  const usage = new Usage(model)
  const categories = new Categories(usage)
  return findAccesses(basisOf(decidingCommands(usage, categories), usage), usage, categories)
}

/** With no access rule, the conditions of the commands are all that decides anything. */
function basisOf(deciding: readonly Inlined[], usage: Usage): readonly Inlined[] {
  return deciding.length > 0 ? deciding : usage.commands
}

function noAccessRule(categories: Categories): Warning {
  const cause =
    categories.all('AR').length === 0
      ? 'The model has no AR (access rule) component'
      : 'No command consults an AR (access rule) component'
  const message = `${cause}, so its access control function is empty. Safety definitions are derived from the conditions of all commands instead.`
  return { kind: 'no-access-rule', message }
}

function neverRun(idle: readonly [Command, string][]): Warning[] {
  const warnings = idle.slice(0, MOST_IDLE_COMMANDS).map(
    ([{ name }, reason]): Warning => ({
      kind: 'never-runs',
      command: name,
      message: `${code(name)} can never run: ${reason}.`,
    }),
  )
  const rest = idle.length - warnings.length
  if (rest > 0) warnings.push({ kind: 'never-runs', message: `The same goes for ${rest.toLocaleString('en')} more.` })
  return warnings
}
