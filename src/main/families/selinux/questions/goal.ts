import { alternativesIn } from '../../../../shared/api/alternatives'
import { InputError } from '../../../../shared/api/input-error'
import type { Question } from '../../../../shared/api/question'
import { findPermission, findSymbol } from '../rules/lookup'
import type { TypeSet } from '../rules/type-set'
import { listed } from '../rules/wording'
import { type Scenario, typesNamed } from './scenario'

/** A permission on objects of any of some types. */
export interface Access {
  readonly targets: TypeSet
  readonly className: string
  readonly permission: string
  /** Whether the object is the process itself, whatever its type. */
  readonly isSelf?: boolean
  /** Others that will do as well. */
  readonly orElse?: readonly Access[]
}

/** One of the alternatives that were asked for, in words. */
interface Wish {
  readonly verb: keyof typeof VERBS
  readonly object: string
}

/** `kind` is the name of the leak in the models, and `name` what was asked for. `takes` has a role or a user among its alternatives. */
export type Goal = { readonly name: string; readonly wishes: readonly Wish[] } & (
  | { readonly kind: 'becomes'; readonly types: TypeSet }
  | {
      readonly kind: 'takes'
      readonly types: TypeSet
      readonly roles: readonly number[]
      readonly users: readonly number[]
    }
  | ({ readonly kind: 'holds' } & Access)
)

const VERBS = {
  type: { can: 'become', control: 'run code as', does: 'is', already: 'is already' },
  role: {
    can: 'take the role',
    control: 'run code in the role',
    does: 'has the role',
    already: 'already has the role',
  },
  user: {
    can: 'become the user',
    control: 'run code as the user',
    does: 'has the user',
    already: 'is already the user',
  },
  access: { can: 'get', control: 'get', does: 'has', already: 'already has' },
}

export function resolveGoal(scenario: Scenario, { reach, access, leak }: Question): Goal {
  if (leak !== undefined) throw new InputError('A SELinux policy has no named leaks. Ask with --reach or --access.')
  if (reach !== undefined && access !== undefined)
    throw new InputError('Ask about a type or about a permission, not both.')
  if (reach !== undefined) return contextGoal(scenario, reach.trim())
  if (access === undefined) {
    throw new InputError(
      'Say what to look for: a type to become (--reach) or a permission to hold (--access TYPE:CLASS:PERM).',
    )
  }
  const all = alternativesIn(access).map((text) => accessIn(scenario, text))
  const [first, ...orElse] = all.map(([each]) => each)
  return { kind: 'holds', name: access.trim(), wishes: all.map(([, wish]) => wish), ...(first as Access), orElse }
}

export function alternativesOf(access: Access): Access[] {
  return [access, ...(access.orElse ?? [])]
}

function accessIn(scenario: Scenario, text: string): [Access, Wish] {
  const [name, className, permission, ...more] = text.split(':').map((part) => part.trim())
  if (!name || !className || !permission || more.length > 0) {
    throw new InputError(`"${text}" is not of the form TYPE:CLASS:PERM, such as shadow_t:file:write.`)
  }
  const isSelf = name === 'self'
  const targets = isSelf ? scenario.present : targetTypes(scenario, name)
  findPermission(findSymbol(scenario.index.db.classes, 'class', className), permission)
  const object = `${className}:${permission} on ${isSelf ? 'itself' : typeWords(scenario, name)}`
  return [
    { targets, className, permission, isSelf },
    { verb: 'access', object },
  ]
}

function contextGoal(scenario: Scenario, asked: string): Goal {
  const { index } = scenario
  const types = index.setOf()
  const values = { role: [] as number[], user: [] as number[] }
  const wishes = alternativesIn(asked).map((text): Wish => {
    const [, part, name = ''] = /^(role|user)\s*:\s*([^:]*)$/.exec(text) ?? []
    if (part !== 'role' && part !== 'user') {
      types.addAll(targetTypes(scenario, text))
      return { verb: 'type', object: typeWords(scenario, text) }
    }
    if (scenario.semantics === 'types')
      throw new InputError(`The types semantics knows no ${part}s. Ask about ${text} under kernel or control.`)
    values[part].push(
      (part === 'role' ? findSymbol(index.db.roles, part, name) : findSymbol(index.db.users, part, name)).value,
    )
    return { verb: part, object: name }
  })
  const goal = { name: asked, wishes, types }
  return wishes.every(({ verb }) => verb === 'type')
    ? { kind: 'becomes', ...goal }
    : { kind: 'takes', ...goal, roles: values.role, users: values.user }
}

/** Whether a process in this context is what a goal other than a permission asks for. */
export function isGoalContext(
  goal: Exclude<Goal, Access>,
  { type, user = 0, role = 0 }: { type: number; user?: number; role?: number },
): boolean {
  return goal.types.has(type) || (goal.kind === 'takes' && (goal.roles.includes(role) || goal.users.includes(user)))
}

export function targetTypes({ index, present }: Scenario, asked: string): TypeSet {
  const types = alternativesIn(asked).flatMap((name) => {
    const [, , typeInContext] = name.split(':')
    if (typeInContext) throw new InputError(`The target is a type, not a context. Did you mean "${typeInContext}"?`)
    return typesNamed(index, name)
  })
  return index.setOf(types.filter((type) => present.has(type)))
}

function typeWords({ index }: Scenario, name: string): string {
  return index.db.types.byName.get(name)?.isAttribute ? `a type with the attribute ${name}` : name
}

/** `can` is as it follows "can" or "cannot"; the others follow their subject. */
export function goalPhrase(
  { semantics }: Scenario,
  { wishes }: Goal,
  form: 'can' | 'does' | 'already' = 'can',
): string {
  const key = form === 'can' && semantics === 'control' ? 'control' : form
  const phrases = wishes.map(({ verb, object }, at) =>
    verb === wishes[at - 1]?.verb ? object : `${VERBS[verb][key]} ${object}`,
  )
  return listed(phrases, 'or')
}
