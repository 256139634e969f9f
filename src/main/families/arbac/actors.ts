import { InputError } from '../../../shared/api/input-error'
import type { Actors, Aim, Slice } from '../actors'
import { lazy } from '../collections'
import { declaredName, unquoted } from './entries'
import { explainerFor } from './expected'
import { Hierarchy } from './hierarchy'
import type { Name } from './names'
import type { ArbacFile } from './syntax'
import { arbacTargets, roleAim } from './targets'

function startRoles({ users, assignments, newcomers }: ArbacFile): Map<Name, Set<Name>> {
  const roles = new Map(users.all.map((user) => [user, new Set(newcomers.get(user))]))
  for (const [user, role] of assignments) roles.get(user)?.add(role)
  return roles
}

/** A role stands for those who hold it at the start. */
export function usersNamed(file: ArbacFile, text: string): string[] {
  const name = file.users.find(text) || file.roles.find(text) ? text : unquoted(text)
  if (file.users.find(name) || !file.roles.find(name)?.declared) return [declaredName(file.users, 'user', name).text]
  const seniors = new Hierarchy(file).seniorsOf(file.roles.numberOf(name) as number).map((role) => file.roles.at(role))
  const holders = [...startRoles(file)].filter(([, roles]) => seniors.some((role) => roles.has(role)))
  if (holders.length === 0) throw new InputError(`No user holds the role ${name} at the start.`)
  return holders.map(([user]) => user.text)
}

export function arbacActors(file: ArbacFile, slice: (aim: Aim) => Slice, notes: Pick<Actors, 'assumptions'>): Actors {
  const roles = file.roles.all.filter(({ declared }) => declared)
  return {
    all: file.users.all.map(({ text }) => ({ name: text, exposure: 'user' })),
    named: (name) => usersNamed(file, name),
    slice,
    holdings: roles.map((role) => ({ label: role.text, aims: [roleAim([role])] })),
    targets: () => arbacTargets(file),
    explainer: explainerFor(
      file,
      lazy(() => startRoles(file)),
    ),
    ...notes,
  }
}
