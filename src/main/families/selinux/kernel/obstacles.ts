import { distinct } from '../../collections'
import { type Guard, nameOf, type ObjectClass, type PolicyDb, type User } from '../binary/policy-db'
import { rolesOfType } from '../rules/contexts'
import { printRange, rangeFrom } from '../rules/levels'
import { printConstraint, printRoleAllow } from '../rules/print'
import { listed, settings } from '../rules/wording'
import type { Context } from './context-space'
import { type Kernel, nearestFirst } from './kernel'
import type { Permission } from './permission'

/** Why the kernel refuses a step that the type rules allow: by `execve` of a file of this type, or else by `setcon`. */
export function stepObstacles(kernel: Kernel, from: Context, type: number, fileType?: number): string[] {
  const { db, defaults, disk, transition, dyntransition, setexec, setcurrent } = kernel
  const { execute, entrypoint } = disk
  if (fileType === undefined) {
    return distinct([
      ...obstacle(kernel, setcurrent, from, from),
      ...choiceObstacles(kernel, dyntransition, from, type),
    ])
  }
  const files = [...disk.files(fileType)]
  const file = files.find((each) => execute.allows(from, each, [])) ?? files[0]
  if (!file) return [`there is no file of type ${nameOf(db.types, fileType)}`]
  const cannotChoose = from.carries ? [] : obstacle(kernel, setexec, from, from)
  const given = defaults.contexts(from, file).find(({ context }) => context.type === type)?.context
  const found = obstacle(kernel, execute, from, file)
  if (cannotChoose.length === 0) found.push(...choiceObstacles(kernel, transition, from, type))
  else if (!given) {
    const { data } = db.rules
    const off = defaults.typeRules(from.type, fileType).filter((rule) => data[rule] === type)
    found.push(...(off.length > 0 ? off.map((rule) => notInForce(kernel, rule)) : cannotChoose))
  } else if (kernel.contexts.isValid(given)) found.push(...obstacle(kernel, transition, from, given))
  else found.push(`${invalidity(db, given)}, and ${nameOf(db.types, from.type)} may not ask for another context`)
  const to = given ?? nearestFirst(from, kernel.running(type))[0] ?? { ...from, type }
  found.push(...obstacle(kernel, entrypoint, to, file))
  return found.length > 0 ? distinct(found) : ['its checks cannot all pass under the same booleans and labels']
}

/** Why none of these users can have a process of the type, if that is so. */
export function roleObstacle(db: PolicyDb, users: readonly number[], type: number): string | undefined {
  const roles = rolesOfType(db, type)
  if (roles.length === 0) return `no role may run ${nameOf(db.types, type)}`
  if (users.some((user) => roles.some((role) => db.users.byValue[user]?.roles.has(role.value)))) return undefined
  const who = listed(users.map((user) => nameOf(db.users, user)))
  const which = listed(
    roles.map(({ name }) => name),
    'or',
  )
  return `${who} may not take role ${which}, and no other role may run ${nameOf(db.types, type)}`
}

export function obstacle(kernel: Kernel, permission: Permission, source: Context, target: Context): string[] {
  const { db } = kernel
  const refusal = permission.refusal(source, target, [])
  const [from, to] = [source, target].map(({ type }) => nameOf(db.types, type))
  const what = `${permission.grants.className}:${permission.grants.permission} on ${from === to ? 'itself' : to}`
  if (refusal === undefined) return []
  if (refusal === 'no rule') {
    const rules = permission.grants.rulesFor(source.type, target.type)
    const off = rules.filter((rule) => kernel.booleans.state(db.rules.guard[rule] as Guard) === false)
    return off.length > 0 ? distinct(off.map((rule) => notInForce(kernel, rule))) : [`${from} does not have ${what}`]
  }
  if (refusal === 'role allow') {
    const change = `role ${nameOf(db.roles, source.role)} may not change to ${nameOf(db.roles, target.role)}`
    return [`${change} (there is no rule "${printRoleAllow(db, source.role, target.role)}")`]
  }
  if (refusal === 'bounds') {
    const parent = nameOf(db.types, db.types.byValue[source.type]?.bounds ?? 0)
    return [`${from} is bounded by ${parent}, which is not allowed the same ${what}`]
  }
  return [`a constraint denies ${from} ${what}: ${printConstraint(db, permission.objectClass as ObjectClass, refusal)}`]
}

function choiceObstacles(kernel: Kernel, permission: Permission, from: Context, type: number): string[] {
  const candidates = nearestFirst(from, kernel.running(type))
  const [nearest] = candidates
  if (candidates.some((to) => permission.allows(from, to, []))) return []
  const roles = roleObstacle(kernel.db, [from.user], type)
  return [...(roles ? [roles] : []), ...(nearest ? obstacle(kernel, permission, from, nearest) : [])]
}

function invalidity(db: PolicyDb, { user, role, type }: Context): string {
  const { name, roles, range } = db.users.byValue[user] as User
  if (!roles.has(role)) return `${name} may not take role ${nameOf(db.roles, role)}`
  if (!db.roles.byValue[role]?.types.has(type)) return `${nameOf(db.roles, role)} may not run ${nameOf(db.types, type)}`
  return `the new range is outside that of ${name}, ${printRange(db, rangeFrom(range))}`
}

function notInForce({ db, booleans }: Kernel, rule: number): string {
  const mentioned = distinct(booleans.mentionedBy(db.rules.guard[rule] as Guard))
  return `a rule that it needs is switched off by ${settings(mentioned.map((each) => [nameOf(db.booleans, each), booleans.usual(each)]))}`
}
