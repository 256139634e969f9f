import type { NamedFormula } from '../../../shared/model/model'
import type { Budget } from '../core/budget'
import { splitCases } from './cases'
import { all, type Condition, conjoin, eachLiteral, none, type Query, type Slots } from './conditions'
import { EMPTY_SCOPE, type FormulaCompiler } from './formulas'
import { mayCoincide, type Regression } from './regress'
import { Simplifier } from './simplify'
import { copyQuery } from './substitute'

const MOST_CASES = 16

/**
 * The conditions under which the effects keep a constraint. It held before the step, so a breach
 * must involve a fact that the step changes: only those are looked at.
 */
export function keeping(
  constraint: NamedFormula,
  after: Regression,
  { formulas, slots, budget }: { formulas: FormulaCompiler; slots: Slots; budget: Budget },
): Condition[] {
  const breach = new Simplifier(slots, budget).query(formulas.compile(constraint.formula, EMPTY_SCOPE, false), [])
  return (breach ? splitCases(breach, MOST_CASES) : []).flatMap((way) => {
    const forbid = (trigger: Query): Condition => none(copyQuery(conjoin([trigger, after.query(way)]), slots))
    const isNestedChange = way.conditions.some((each) => each.kind !== 'literal' && mayBecomeTrue(each, after))
    if (isNestedChange) return forbid(all())
    return way.conditions.flatMap((each) =>
      each.kind === 'literal' ? after.hits(each, each.positive).map(forbid) : [],
    )
  })
}

function mayBecomeTrue(condition: Condition, { effects }: Regression): boolean {
  let affected = false
  eachLiteral(condition, ({ relation, args }, positive) => {
    affected ||= effects.some(
      (each) => each.relation === relation && each.positive === positive && mayCoincide(each.args, args),
    )
  })
  return affected
}
