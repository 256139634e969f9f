import { inWords } from '../../../shared/reports/words'
import type { Aim, Target, Targets } from '../actors'
import { byName } from '../collections'
import type { Name } from './names'
import { spelling } from './scanner'
import type { ArbacFile, Goal, Rule } from './syntax'

/** All the roles at once. */
export function roleAim(roles: readonly Name[]): Aim {
  return { reach: roles.map(({ text }) => (roles.length > 1 ? spelling(text) : text)).join('&') }
}

function holding(roles: readonly Name[]): string {
  const names = inWords(roles.map(({ text }) => text))
  return roles.length > 1 ? `hold ${names} at once` : `get the role ${names}`
}

function idOf(kind: string, roles: readonly Name[]): string {
  return `${kind} ${roles
    .map(({ text }) => text)
    .sort()
    .join('&')}`
}

/** A goal that names its user says nothing of the others: they may be meant to have the role. */
function goalTargets(goals: readonly Goal[]): Target[] {
  const targets = new Map<string, Target>()
  for (const { user, roles } of goals) {
    const id = idOf('goal', roles)
    const known = targets.get(id)
    const sources = user && (!known || known.sources) ? [...(known?.sources ?? []), user.text] : undefined
    targets.set(id, { id, phrase: holding(roles), worth: 'high', aims: [roleAim(roles)], sources, isStated: true })
  }
  return [...targets.values()]
}

/** Pairs of which each is given by some rule only to those who lack the other, and neither is ever asked of the other. */
function rivals({ canAssign, roles }: ArbacFile): Name[][] {
  const size = roles.all.length
  const [shunned, wanted] = [new Set<number>(), new Set<number>()]
  canAssign.forEach(({ target, condition }) => {
    for (const literal of condition)
      (literal < 0 ? shunned : wanted).add(target * size + (literal < 0 ? ~literal : literal))
  })
  return [...shunned].flatMap((pair) => {
    const [a, b] = [Math.floor(pair / size), pair % size]
    const reverse = b * size + a
    const isMeant = a < b && shunned.has(reverse) && !wanted.has(pair) && !wanted.has(reverse)
    return isMeant ? [[roles.at(a), roles.at(b)]] : []
  })
}

/** The role that a target is, where it is one only for being administrative, and not a goal or marked. */
export function administeredRole({ id, aims, isMarked }: Target): string | undefined {
  return !isMarked && id.startsWith('admin ') ? aims[0]?.reach : undefined
}

/** Being made an administrator is what the rules are for, so it ranks high only for a role that makes others. */
function administrative({ canAssign, canRevoke, roles }: ArbacFile): Target[] {
  const admins = new Set<number>()
  for (const rules of [canAssign, canRevoke]) rules.forEach(({ admin }: Rule) => void admins.add(admin))
  const appointing = new Set<number>()
  canAssign.forEach(({ admin, target }) => {
    if (admins.has(target)) appointing.add(admin)
  })
  return [...admins]
    .filter((role) => roles.at(role).declared)
    .sort((a, b) => Number(appointing.has(b)) - Number(appointing.has(a)) || byName(roles.at(a).text, roles.at(b).text))
    .map((role) => ({
      id: idOf('admin', [roles.at(role)]),
      phrase: `get the administrative role ${roles.at(role).text}`,
      worth: appointing.has(role) ? 'medium' : 'low',
      aims: [roleAim([roles.at(role)])],
      heldByDesign: true,
    }))
}

export function arbacTargets(file: ArbacFile): Targets {
  const apart = (pairs: readonly (readonly Name[])[], worth: Target['worth']): Target[] =>
    pairs
      .map((roles) => ({
        id: idOf('apart', roles),
        phrase: `hold the mutually exclusive ${inWords(roles.map(({ text }) => text))}`,
        worth,
        aims: [roleAim(roles)],
      }))
      .sort((a, b) => byName(a.id, b.id))
  const all = [
    ...goalTargets(file.goals),
    ...apart(file.exclusions, 'high').map((target) => ({ ...target, isStated: true })),
    ...apart(rivals(file), 'medium'),
    ...administrative(file),
  ]
  const seen = new Set<string>()
  return {
    found: all.filter(({ id }) => !seen.has(id) && seen.add(id)),
    missing: file.goals.length === 0 ? ['get a goal role'] : [],
  }
}
