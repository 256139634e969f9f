import { InputError } from '../../../shared/api/input-error'
import { type Diagnostic, ModelError } from '../../../shared/language/diagnostics'
import type { Source } from '../../../shared/language/span'
import { didYouMean } from '../../../shared/language/suggest'
import { keywordOf, type Name } from './names'
import type { ArbacFile, Rule } from './syntax'

const MOST_ERRORS = 10
const KEYWORDS = ['TRUE', 'FALSE', 'NEW']

/** Refuses a file that seems cut short, an undeclared name, or a keyword where only a role can stand. */
export function checkArbac(file: ArbacFile, source: Source): void {
  if (file.goals.length === 0 && !['UA', 'CR', 'CA'].every((section) => file.sections.has(section))) {
    throw new InputError(`${source.name} has no goal; is it cut short? It needs "Goal role;" or "SPEC user role;".`)
  }
  const misplaced = misplacedKeywords(file, source)
  const isFaulty = (role: Name) =>
    role.declared ? KEYWORDS.includes(role.text) : !isKeyword(role) || misplaced.has(role)
  const faulty = [...file.roles.all.filter(isFaulty), ...file.users.all.filter((user) => !user.declared)].sort(
    (a, b) => a.start - b.start,
  )
  if (faulty.length === 0) return

  const diagnostics = faulty.slice(0, MOST_ERRORS).map((name) => {
    const start = misplaced.get(name) ?? name.start
    return { ...explain(file, name), span: { source, start, end: start + name.text.length } }
  })
  throw new ModelError(diagnostics)
}

/** Keywords out of their place, each with the offset of such a use. */
function misplacedKeywords(
  { roles, canAssign, canRevoke, assignments, newcomers, goals, hierarchy, exclusions }: ArbacFile,
  source: Source,
): Map<Name, number> {
  const found = new Map<Name, number>()
  const keywords = roles.all.map((role) => (isKeyword(role) ? role : undefined))
  const forbid = (role: Name | undefined, from = role?.start) => {
    if (role && isKeyword(role) && !found.has(role)) found.set(role, source.text.indexOf(role.text, from))
  }
  const inspect = ({ admin, target, condition, start }: Rule) => {
    if (keywords[admin]?.text.toUpperCase() !== 'FALSE') forbid(keywords[admin], start)
    forbid(keywords[target], start)
    for (const literal of condition) {
      if (literal < 0 || condition.length > 1) forbid(keywords[literal < 0 ? ~literal : literal], start)
    }
  }
  canAssign.forEach(inspect)
  canRevoke.forEach(inspect)
  for (const [, role] of assignments) forbid(role)
  for (const role of [...newcomers.values()].flat()) forbid(role)
  for (const role of [...goals.flatMap(({ roles }) => roles), ...hierarchy.flat(), ...exclusions.flat()]) forbid(role)
  return found
}

function isKeyword(role: Name): boolean {
  return !role.declared && KEYWORDS.includes(keywordOf(role) ?? '')
}

function explain({ roles, users }: ArbacFile, name: Name): Omit<Diagnostic, 'span'> {
  const isRole = roles.all.includes(name)
  const quoted = `\`${name.text}\``
  if (isRole && KEYWORDS.includes(name.text)) {
    return { message: `${quoted} is a keyword, not a role`, hint: 'it can only be the whole condition of a rule' }
  }
  const [kind, section, own, other] = isRole ? ['role', 'Roles', roles, users] : ['user', 'Users', users, roles]
  if (other.all.some(({ text, declared }) => declared && text === name.text)) {
    return { message: `${quoted} is a ${isRole ? 'user' : 'role'}, but a ${kind} belongs here` }
  }
  const declared = own.all.filter((each) => each.declared).map(({ text }) => text)
  return { message: `the ${kind} ${quoted} is not declared under ${section}`, hint: didYouMean(name.text, declared) }
}
