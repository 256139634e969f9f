// Backward slicing of an ARBAC policy, as by Stoller et al. (2007): which roles can bear on getting some others.

import { Hierarchy } from './hierarchy'
import { keywordOf } from './names'
import type { ArbacFile, Rule } from './syntax'

export interface RelevantRoles {
  /** Those of which it matters whether a user has been given them, by their numbers. */
  readonly roles: ReadonlySet<number>
  /** The administrative roles of the rules that matter. */
  readonly admins: ReadonlySet<number>
}

/**
 * A rule that gives a role matters only if something needs that role, and a rule that takes one only if something
 * needs its absence. Any other step can be dropped from a run, which then still works and is shorter.
 */
export function roleSlicer(file: ArbacFile): (wanted: Iterable<number>) => RelevantRoles {
  const hierarchy = new Hierarchy(file)
  /** By the literal that each makes true: `i` for giving role i, `~i` for taking it. */
  const rulesFor = new Map<number, Rule[]>()
  const index = (literal: number, rule: Rule): void => {
    if (!rulesFor.get(literal)?.push(rule)) rulesFor.set(literal, [rule])
  }
  // Whatever role it gives, a `NEW` rule brings in a user whom other rules may then need.
  const enrolling: Rule[] = []
  file.canAssign.forEach((rule) => {
    index(rule.target, rule)
    if (rule.condition.some((role) => role >= 0 && keywordOf(file.roles.at(role)) === 'NEW')) enrolling.push(rule)
  })
  file.canRevoke.forEach((rule) => void index(~rule.target, rule))

  return (wanted) => {
    const [literals, admins] = [new Set<number>(), new Set<number>()]
    const need = (literal: number): void => {
      for (const role of hierarchy.seniorsOf(literal < 0 ? ~literal : literal)) literals.add(literal < 0 ? ~role : role)
    }
    const use = ({ admin, condition }: Rule): void => {
      admins.add(admin)
      for (const literal of [admin, ...condition]) need(literal)
    }
    for (const role of wanted) need(role)
    enrolling.forEach(use)
    for (const literal of literals) {
      rulesFor.get(literal)?.forEach(use)
      if (literal >= 0) for (const rival of hierarchy.excludedBy(literal)) need(~rival)
    }
    return { roles: new Set(Array.from(literals, (literal) => (literal < 0 ? ~literal : literal))), admins }
  }
}
