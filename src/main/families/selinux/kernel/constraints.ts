import { memoizeByNumber } from '../../collections'
import type { Comparison, ConstraintExpression, LevelName, PolicyDb } from '../binary/policy-db'
import { and, not, or, type Truth } from '../rules/truth'
import type { Context } from './context-space'
import type { RangeSpace } from './range-space'

/** `undefined` where the ranges are not known well enough to tell. */
export type ConstraintTest = (source: Context, target: Context) => Truth

export function compileConstraint(db: PolicyDb, ranges: RangeSpace, expression: ConstraintExpression): ConstraintTest {
  switch (expression.kind) {
    case 'not': {
      const body = compileConstraint(db, ranges, expression.body)
      return (source, target) => not(body(source, target))
    }
    case 'and':
    case 'or': {
      const left = compileConstraint(db, ranges, expression.left)
      const right = compileConstraint(db, ranges, expression.right)
      const [decisive, join] = expression.kind === 'and' ? [false, and] : [true, or]
      return (source, target) => {
        const first = left(source, target)
        return first === decisive ? first : join(first, right(source, target))
      }
    }
    case 'names': {
      const { names, part, ofTarget, comparison } = expression
      const holds = memoizeByNumber((value) => names.has(value) === (comparison === '=='))
      if (part === 'type') return (source, target) => holds((ofTarget ? target : source).type)
      return (source, target) =>
        holds(part === 'user' ? (ofTarget ? target : source).user : (ofTarget ? target : source).role)
    }
    case 'parts': {
      const { part, comparison } = expression
      if (comparison === '==' || comparison === '!=') {
        return (source, target) => (source[part] === target[part]) === (comparison === '==')
      }
      const dominates = (a: number, b: number): boolean => db.roles.byValue[a]?.dominates.has(b) ?? false
      return ({ role: a }, { role: b }) => compare(comparison, dominates(a, b), dominates(b, a))
    }
    case 'levels': {
      const [left, right] = [levelOf(ranges, expression.left), levelOf(ranges, expression.right)]
      return (source, target) => {
        const a = left(source, target)
        const b = right(source, target)
        return compare(expression.comparison, ranges.dominates(a, b), ranges.dominates(b, a))
      }
    }
  }
}

function levelOf(ranges: RangeSpace, name: LevelName): (source: Context, target: Context) => number {
  const ends = name[0] === 'l' ? ranges.lows : ranges.highs
  return name[1] === '1' ? (source) => ends[source.range] as number : (_, target) => ends[target.range] as number
}

function compare(comparison: Comparison, above: Truth, below: Truth): Truth {
  switch (comparison) {
    case 'dom':
      return above
    case 'domby':
      return below
    case '==':
      return and(above, below)
    case '!=':
      return not(and(above, below))
    case 'incomp':
      return not(or(above, below))
  }
}
