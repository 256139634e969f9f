import { InputError } from '../../../shared/api/input-error'
import type { WitnessStep } from '../../../shared/api/result'
import type { Actor, Actors, Way } from '../actors'
import { ruleOf } from './commands'
import { declaredName, unquoted } from './entries'
import { Hierarchy } from './hierarchy'
import { keywordOf, type Name } from './names'
import type { ArbacFile } from './syntax'
import { arbacTargets, roleAim } from './targets'

function startRoles({ users, assignments, newcomers }: ArbacFile): Map<Name, Set<Name>> {
  const roles = new Map(users.all.map((user) => [user, new Set(newcomers.get(user))]))
  for (const [user, role] of assignments) roles.get(user)?.add(role)
  return roles
}

/** Rules name no user, so users who start with the same roles can come to the same. */
function usersOf(file: ArbacFile): Actor[] {
  const castOf = new Map(file.casts.flatMap((cast, at) => cast.map((user) => [user, at])))
  return [...startRoles(file)].map(([user, roles]) => ({
    name: user.text,
    exposure: 'user',
    likeness: JSON.stringify([castOf.get(user), file.newcomers.has(user), [...roles].map(({ text }) => text).sort()]),
  }))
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

/** The same for a rule however its condition is ordered, since a finding's id is made of it. */
function ruleInWords(file: ArbacFile, { command }: WitnessStep): string {
  const { admin, condition, target } = ruleOf(file, command).rule
  const sorted = (roles: readonly number[]): string[] =>
    roles
      .map((role) => file.roles.at(role))
      .filter((role) => !keywordOf(role))
      .map(({ text }) => text)
      .sort()
  const [held, lacked] = [
    sorted(condition.filter((role) => role >= 0)),
    sorted(condition.filter((role) => role < 0).map((role) => ~role)),
  ]
  const needs = [
    held.length > 0 && `with ${held.join(' and ')}`,
    lacked.length > 0 && `without ${lacked.join(' or ')}`,
  ].filter(Boolean)
  return `the rule that lets ${file.roles.at(admin).text} give ${file.roles.at(target).text} to ${['anyone', needs.join(' but ')].join(' ').trim()}`
}

/** The roles that the user is given and loses, and the rule that gives the last. */
function readWitness(file: ArbacFile, witness: readonly WitnessStep[]): Pick<Way, 'route' | 'through'> {
  const last = witness.at(-1)
  const own = witness.filter(({ args }) => args.user === last?.args.user).flatMap(({ changes }) => changes)
  return {
    route: own.map(({ op, args }) => `${op === 'remove' ? 'not ' : ''}${args[1]}`),
    through: last && ruleInWords(file, last),
  }
}

export function arbacActors(file: ArbacFile, assumptions: readonly string[], warnings: readonly string[]): Actors {
  const roles = file.roles.all.filter(({ declared }) => declared)
  return {
    all: usersOf(file),
    named: (name) => usersNamed(file, name),
    readWitness: (witness) => readWitness(file, witness),
    holdings: roles.map((role) => ({ label: role.text, aims: [roleAim([role])] })),
    targets: () => arbacTargets(file),
    assumptions,
    warnings,
  }
}
