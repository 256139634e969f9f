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
  /** Whether the object is the process itself, whatever its type. */
  readonly isSelf?: boolean
}

/** `kind` is the name of the leak in the models. `name` is the type, attribute, role or user as it was asked for. */
export type Goal = { readonly name: string } & (
  | { readonly kind: 'becomes'; readonly types: TypeSet }
  | { readonly kind: 'takesRole' | 'takesUser'; readonly value: number }
  | ({ readonly kind: 'holds' } & Access)
)

export function resolveGoal(scenario: Scenario, { reach, access, leak }: Question): Goal {
  const { db } = scenario.index
  if (leak !== undefined) throw new InputError('A SELinux policy has no named leaks. Ask with --reach or --access.')
  if (reach !== undefined && access !== undefined)
    throw new InputError('Ask about a type or about a permission, not both.')
  if (reach !== undefined) return contextGoal(scenario, reach.trim())
  if (access === undefined) {
    throw new InputError(
      'Say what to look for: a type to become (--reach) or a permission to hold (--access TYPE:CLASS:PERM).',
    )
  }
  const [name, className, permission, ...more] = access.split(':').map((part) => part.trim())
  if (!name || !className || !permission || more.length > 0) {
    throw new InputError(`"${access}" is not of the form TYPE:CLASS:PERM, such as shadow_t:file:write.`)
  }
  const isSelf = name === 'self'
  const targets = isSelf ? scenario.present : targetTypes(scenario, name)
  findPermission(findSymbol(db.classes, 'class', className), permission)
  return { kind: 'holds', name, targets, className, permission, isSelf }
}

function contextGoal(scenario: Scenario, asked: string): Goal {
  const [, part, name = ''] = /^(role|user)\s*:\s*([^:]*)$/.exec(asked) ?? []
  if (!part) return { kind: 'becomes', name: asked, types: targetTypes(scenario, asked) }
  if (scenario.semantics === 'types')
    throw new InputError(`The types semantics knows no ${part}s. Ask about ${asked} under kernel or control.`)
  const { db } = scenario.index
  return part === 'role'
    ? { kind: 'takesRole', name, value: findSymbol(db.roles, part, name).value }
    : { kind: 'takesUser', name, value: findSymbol(db.users, part, name).value }
}

/** Whether a process in this context is what a goal other than a permission asks for. */
export function isGoalContext(
  goal: Exclude<Goal, Access>,
  context: { type: number; user?: number; role?: number },
): boolean {
  if (goal.kind === 'becomes') return goal.types.has(context.type)
  return (goal.kind === 'takesRole' ? context.role : context.user) === goal.value
}

export function targetTypes({ index, present }: Scenario, name: string): TypeSet {
  const [, , typeInContext] = name.split(':')
  if (typeInContext) throw new InputError(`The target is a type, not a context. Did you mean "${typeInContext}"?`)
  return index.setOf(typesNamed(index, name.trim()).filter((type) => present.has(type)))
}

const VERBS = {
  becomes: { can: 'become', does: 'is', already: 'is already' },
  takesRole: { can: 'take the role', does: 'has the role', already: 'already has the role' },
  takesUser: { can: 'become the user', does: 'has the user', already: 'is already the user' },
  holds: { can: 'get', does: 'has', already: 'already has' },
}

/** What the goal is about, without a verb. */
export function goalObject({ index }: Scenario, goal: Goal): string {
  if (goal.kind !== 'becomes' && goal.kind !== 'holds') return goal.name
  const isAttribute = index.db.types.byName.get(goal.name)?.isAttribute
  const type = isAttribute ? `a type with the attribute ${goal.name}` : goal.name
  return goal.kind === 'becomes' ? type : `${goal.className}:${goal.permission} on ${goal.isSelf ? 'itself' : type}`
}

/** `can` is as it follows "can" or "cannot"; the others follow their subject. */
export function goalPhrase(scenario: Scenario, goal: Goal, form: 'can' | 'does' | 'already' = 'can'): string {
  return `${VERBS[goal.kind][form]} ${goalObject(scenario, goal)}`
}
