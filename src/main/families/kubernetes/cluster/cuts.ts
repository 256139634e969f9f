// What cuts leave of one rule or one binding. A what-if and a patch both go by this.

import { subtract } from '../rbac/notation'
import type { Rule } from '../rbac/rules'
import type { RuleEdit, SubjectEdit } from './edits'

export interface RuleLeft extends Rule {
  /** Its names are from a cut. As it is written, it has none. */
  readonly isLimited?: boolean
}

export function takesFrom(rule: Rule, { line }: RuleEdit): boolean {
  return subtract(rule, line)[0] !== rule
}

function afterCut(rule: RuleLeft, { line, kept }: RuleEdit): RuleLeft[] {
  return subtract(rule, line, kept).map((left) => (left.names === rule.names ? left : { ...left, isLimited: true }))
}

/** The rule itself where no cut takes from it. What one cut takes out whole, no other keeps for some names. */
export function leftOfRule(rule: Rule, cuts: readonly RuleEdit[]): RuleLeft[] {
  return cuts
    .toSorted((a, b) => a.kept.length - b.kept.length)
    .reduce<RuleLeft[]>((rest, cut) => rest.flatMap((each) => afterCut(each, cut)), [rule])
}

/** The namespaces in which all these cuts of a binding let the subject keep its role. Nothing where none is about it. */
export function leftOfSubject(subject: string, cuts: readonly SubjectEdit[]): readonly string[] | undefined {
  const own = cuts.filter((cut) => cut.subject === subject)
  return own[0]?.kept.filter((namespace) => own.every(({ kept }) => kept.includes(namespace)))
}
