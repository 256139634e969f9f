// `who` for a model: each leak that begins with `exists` is an aim, and the values of its first variable are the actors.

import { InputError } from '../../../shared/api/input-error'
import { suggest } from '../../../shared/language/suggest'
import { startRows, tableOf } from '../../../shared/model/lookup'
import type { Model, NamedFormula } from '../../../shared/model/model'
import { performersOf } from '../../../shared/model/trust'
import type { Actor, Actors } from '../actors'
import { needSubjects, type Subjects, subjectsOf } from './subjects'
import { deriveWays, sliceOf } from './ways'

const WHAT_ACTORS_ARE =
  'An actor is a value of the first `exists` variable of a leak. The steps that lead there may be taken by others.'

/** The leaks that can be asked about: a model's own, or else those derived from it. */
export interface Leaks {
  all(): readonly NamedFormula[]
  /** Throws an `InputError` for an unknown name, or for none where there is a choice. */
  named(name: string | undefined): NamedFormula
}

export function modelActors(model: Model, leaks: Leaks, assumptions: readonly string[]): Actors {
  const listed = leaks.all().flatMap((leak) => {
    const subjects = subjectsOf(model, leak)
    return subjects ? { leak, subjects } : []
  })
  const names = new Set(listed.flatMap(({ subjects }) => [...subjects.names]))
  const subjectsFor = (leak: NamedFormula): Subjects =>
    listed.find((each) => each.leak === leak)?.subjects ?? needSubjects(model, leak)
  return {
    all: Array.from(names, (name): Actor => ({ name })),
    named: (name) => (names.has(name) ? [name] : membersOfSet(model, name, names)),
    performers: () => [...performersOf(model)],
    defaultAim: () => ({ leak: leaks.named(undefined).name }),
    waysTo([aim], engine, among) {
      const leak = leaks.named(aim?.leak)
      return deriveWays({ model, leak }, subjectsFor(leak), engine, among)
    },
    slice(aim) {
      const leak = leaks.named(aim.leak)
      return sliceOf({ model, leak }, subjectsFor(leak))
    },
    holdings: listed.map(({ leak: { name } }) => ({ label: name, aims: [{ leak: name }] })),
    targets: () => ({
      found: listed.map(({ leak: { name } }) => ({
        id: name,
        phrase: `reach the leak ${name}`,
        worth: 'high',
        aims: [{ leak: name }],
      })),
      missing: [],
    }),
    assumptions: [...(listed.length > 0 ? [WHAT_ACTORS_ARE] : []), ...assumptions],
  }
}

/** A set stands for those who are in it at the start. */
function membersOfSet(model: Model, name: string, actors: ReadonlySet<string>): string[] {
  const set = model.components.find((each) => each.name === name && each.shape === 'set')
  if (set) return Array.from(startRows(model, tableOf(set)), ([member]) => member as string)
  const [close] = suggest(name, actors)
  throw new InputError(
    `No leak of ${model.name} is about anyone named ${name}.${close ? ` Did you mean ${close}?` : ''}`,
  )
}
