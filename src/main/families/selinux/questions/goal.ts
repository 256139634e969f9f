import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import { findPermission, findSymbol } from '../rules/lookup'
import type { TypeSet } from '../rules/type-set'
import { type Scenario, typesNamed } from './scenario'

/** A permission on objects of any of some types. */
export interface Access {
  readonly targets: TypeSet
  readonly className: string
  readonly permission: string
}

/** `kind` is the name of the leak in the models. `name` is the type or attribute as it was asked for. */
export type Goal = { readonly name: string } & (
  | { readonly kind: 'becomes'; readonly types: TypeSet }
  | ({ readonly kind: 'holds' } & Access)
)

export function resolveGoal(scenario: Scenario, { reach, access, leak }: Question): Goal {
  const { db } = scenario.index
  if (leak !== undefined) throw new InputError('A SELinux policy has no named leaks. Ask with --reach or --access.')
  if (reach !== undefined && access !== undefined)
    throw new InputError('Ask about a type or about a permission, not both.')
  if (reach !== undefined) return { kind: 'becomes', name: reach.trim(), types: targetTypes(scenario, reach) }
  if (access === undefined) {
    throw new InputError(
      'Say what to look for: a type to become (--reach) or a permission to hold (--access TYPE:CLASS:PERM).',
    )
  }
  const [name, className, permission, ...more] = access.split(':').map((part) => part.trim())
  if (!name || !className || !permission || more.length > 0) {
    throw new InputError(`"${access}" is not of the form TYPE:CLASS:PERM, such as shadow_t:file:write.`)
  }
  const targets = targetTypes(scenario, name)
  findPermission(findSymbol(db.classes, 'class', className), permission)
  return { kind: 'holds', name, targets, className, permission }
}

export function targetTypes({ index, present }: Scenario, name: string): TypeSet {
  const [, , typeInContext] = name.split(':')
  if (typeInContext) throw new InputError(`The target is a type, not a context. Did you mean "${typeInContext}"?`)
  return index.setOf(typesNamed(index, name.trim()).filter((type) => present.has(type)))
}

/** As it follows "can" or "cannot". */
export function goalPhrase({ index }: Scenario, goal: Goal): string {
  const isAttribute = index.db.types.byName.get(goal.name)?.isAttribute
  const type = isAttribute ? `a type with the attribute ${goal.name}` : goal.name
  return goal.kind === 'becomes' ? `become ${type}` : `get ${goal.className}:${goal.permission} on ${type}`
}
