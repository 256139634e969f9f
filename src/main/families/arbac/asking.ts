import { alternativesIn } from '../../../shared/api/alternatives'
import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import type { Model } from '../../../shared/model/model'
import { chooseLeak, type Posing } from '../named-leaks'
import { leakOf } from './build-model'
import { declaredName, splitOutsideQuotes, unquoted } from './entries'
import type { Name } from './names'
import type { ArbacFile, Goal } from './syntax'

/** A question in the terms of a model with named leaks. */
export interface Asking extends Pick<Posing, 'leakIn'> {
  /** Meeting any of them is a leak. */
  readonly goals: readonly Goal[]
  /** The question without `from` and `reach`. */
  readonly rest: Question
}

function rolesIn({ roles }: ArbacFile, text: string): Name[] {
  const names = roles.find(text)?.declared ? [text] : splitOutsideQuotes(text, '&').map(unquoted)
  return names.map((name) => declaredName(roles, 'role', name))
}

function ownGoal(file: ArbacFile, model: Model, leak: string | undefined): Goal {
  if (file.goals.length > 0) return file.goals[model.leaks.indexOf(chooseLeak(model, leak))] as Goal
  throw new InputError(`The policy has no goal; is it cut short? Ask with --reach ROLE, or add "Goal role;" to it.`)
}

/** `reach` takes the place of the file's goal, and `from` of the user in it. */
export function readQuestion(file: ArbacFile, model: Model, { from, reach, ...rest }: Question): Asking {
  if (reach !== undefined && rest.leak !== undefined) throw new InputError('Ask either with --leak or with --reach.')
  if (from === undefined && reach === undefined) return { goals: [ownGoal(file, model, rest.leak)], rest }
  const targets =
    reach === undefined
      ? [ownGoal(file, model, rest.leak).roles]
      : alternativesIn(reach).map((text) => rolesIn(file, text))
  const users =
    from === undefined
      ? [undefined]
      : alternativesIn(from).map((text) =>
          declaredName(file.users, 'user', file.users.find(text) ? text : unquoted(text)),
        )
  const goals = users.flatMap((user) => targets.map((roles) => ({ user, roles })))
  return { goals, rest, leakIn: (edited) => leakOf(goals, file, edited) }
}
