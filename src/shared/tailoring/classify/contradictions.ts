import { tableOf } from '../../model/lookup'
import type { Component } from '../../model/model'
import type { Warning } from '../tailoring'
import { needsOf } from '../usage/inline'
import { type Read, readsOf } from '../usage/reads'
import type { Usage } from '../usage/usage'
import { CATEGORY_WORDS, code, namesOf, subjectOf } from '../words'
import type { Categories } from './categories'
import { destroyingCommands, writingCommands } from './classify'

/** Where what is declared does not fit the component's shape or use. */
export function findContradictions(usage: Usage, categories: Categories): Warning[] {
  return usage.model.components.flatMap((component) => {
    const { name, category, declared } = component
    const claims = [
      [
        category && `${category} (${CATEGORY_WORDS[category].name.toLowerCase()})`,
        againstCategory(component, usage, categories),
      ],
      [declared, againstDynamics(component, usage)],
    ]
    return claims.flatMap(([claim, objection]): Warning[] =>
      claim && objection
        ? [{ kind: 'contradiction', component: name, message: `${code(name)} is declared ${claim}, but ${objection}.` }]
        : [],
    )
  })
}

function againstDynamics(component: Component, usage: Usage): string | undefined {
  const destroyers = destroyingCommands(component, usage)
  if (component.declared === 'static') {
    return destroyers.length > 0 ? `it loses whatever ${subjectOf(destroyers, 'destroy')}` : undefined
  }
  return destroyers.length + writingCommands(component, usage).length === 0 ? 'no command changes it' : undefined
}

function againstCategory(component: Component, usage: Usage, categories: Categories): string | undefined {
  const { shape, category, within } = component
  const isSet = shape === 'set'
  const { columns } = tableOf(component)
  const readers = usage.readersOf(component)
  const creators = usage.writersOf(tableOf(component)).filter(({ write }) => write.kind === 'create')
  if (category === 'ES' || category === 'LS') {
    if (!isSet) return `it is a ${shape === 'relation' ? 'relation' : 'map'}, not a set`
    const other = category === 'ES' ? 'LS' : 'ES'
    if (within?.category === other) return `it lies within ${code(within.name)}, which is ${other}`
  }
  if (category && category !== 'ES' && creators.length > 0) {
    return `${subjectOf(
      creators.map(({ command }) => command),
      'create',
    )} members of it, as of an entity set`
  }
  if (category === 'LA') {
    if (isSet) return within ? undefined : 'a plain set attaches nothing to an entity'
    const keys = shape === 'relation' ? columns : columns.slice(0, -1)
    const aboutEntities = keys.length === 0 || keys.some((set) => categories.of(set) === 'ES')
    return aboutEntities ? undefined : `it is about ${namesOf(keys)}, and not about an entity set`
  }
  if (isSet || usage.commands.length === 0) return undefined
  const consults = ({ table }: Read): boolean => table.component === component
  if (category === 'RR') {
    const guardsRelabelling = usage.commands.some(
      (inlined) => categories.relabelledBy(inlined).length > 0 && needsOf(inlined).some(consults),
    )
    return guardsRelabelling ? undefined : 'no command that changes a label consults it'
  }
  if (readers.length > 0 || usage.model.constraints.some(({ formula }) => readsOf(formula).some(consults)))
    return undefined
  if (category === 'AR') return 'no condition of a command consults it'
  return category === 'MC' ? 'no constraint uses it' : undefined
}
