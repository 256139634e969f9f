import { printComponent } from '../../language/print'
import type { Command, Component } from '../../model/model'
import type { Classification, Dynamics, Suggestion } from '../tailoring'
import type { Usage } from '../usage/usage'
import { namesOf, subjectOf } from '../words'
import type { Categories } from './categories'

export function writingCommands(component: Component, usage: Usage): Command[] {
  return component.tables.flatMap((table) => usage.writersOf(table).map(({ command }) => command))
}

/** The commands that take rows out of the component by destroying what the rows mention. */
export function destroyingCommands(component: Component, usage: Usage): Command[] {
  return component.tables.flatMap((table) => usage.mightDropRows(table))
}

/** Step 1.2. */
function suggestDynamics(component: Component, usage: Usage): Suggestion<Dynamics> {
  const writers = writingCommands(component, usage)
  if (writers.length > 0) return { value: 'dynamic', reason: `It is changed by ${namesOf(writers)}.` }
  const destroyers = destroyingCommands(component, usage)
  if (destroyers.length === 0) return { value: 'static', reason: 'No command changes it.' }
  return { value: 'dynamic', reason: `It loses whatever ${subjectOf(destroyers, 'destroy')}.` }
}

export function classify(component: Component, usage: Usage, categories: Categories): Classification {
  const { name, shape, category, declared } = component
  const suggested = { category: categories.suggestionFor(component), dynamics: suggestDynamics(component, usage) }
  return {
    name,
    shape,
    signature: printComponent({ ...component, category: undefined, declared: undefined }),
    category: category ?? suggested.category.value,
    dynamics: declared ?? suggested.dynamics.value,
    declared: { ...(category && { category }), ...(declared && { dynamics: declared }) },
    suggested,
  }
}
