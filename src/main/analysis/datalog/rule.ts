import type { Command } from '../../../shared/model/model'
import {
  type Arg,
  all,
  type Binding,
  type Condition,
  conjoin,
  type Literal,
  type Query,
  Slots,
  some,
} from '../compile/conditions'
import { copyQuery } from '../compile/substitute'
import type { Takes } from './costs'
import type { Predicate } from './predicate'

export interface Head {
  readonly predicate: Predicate
  /** `ANY` stands for every value. */
  readonly args: readonly Arg[]
}

export interface RuleStep {
  readonly command: Command
  readonly args: readonly Arg[]
  readonly takes: Takes
}

/**
 * A Datalog rule with a cost. Its body reads predicates only positively: a `none` that reads any is a `forall`, whose
 * conditions are a static range and the negation of what must hold for each of its solutions.
 */
export interface Rule {
  readonly heads: readonly Head[]
  readonly body: Query
  /** Nothing bound but the entities that it creates. Its length is the number of variables. */
  readonly opening: Binding
  readonly cost: number
  /** The input that it stands for. */
  readonly step?: RuleStep
  /** In a definition: literals that every caller has as well. They only keep needless tuples from being derived. */
  readonly filters?: readonly Literal[]
  /** The predicates of which it relies on a row's being absent. */
  readonly negates: ReadonlySet<Predicate>
  /** Whether its body allows more than the model does even in the start state, or its step takes something away. */
  readonly isInexact: boolean
}

export function predicateOf({ relation }: Literal): Predicate {
  return relation as Predicate
}

/** The two parts of a `none` that reads predicates. */
export function forallParts({ queries: [query] }: { readonly queries: readonly Query[] }): {
  range: Query
  body: Query
} {
  const { locals, conditions } = query as Query
  const negation = conditions.find(({ dynamic }) => dynamic) as Condition & { queries: readonly [Query] }
  return { range: { locals, conditions: conditions.filter((each) => each !== negation) }, body: negation.queries[0] }
}

/** One place where a body reads a predicate. */
export interface Occurrence {
  readonly literal: Literal
  /** The rest of the body, with only the alternatives that lead to that place. */
  rest(): Query
  readonly isUnderForall: boolean
}

/** `slots` supplies variables for the copy of a `forall`, in which the literal then stands. */
export function occurrencesIn({ locals, conditions }: Query, slots: Slots): Occurrence[] {
  return conditions.flatMap((condition, at): Occurrence[] => {
    if (!condition.dynamic) return []
    const others = (): Query => ({ locals, conditions: conditions.toSpliced(at, 1) })
    if (condition.kind === 'literal') return [{ literal: condition, rest: others, isUnderForall: false }]
    if (condition.kind === 'some') {
      return condition.queries
        .flatMap((query) => occurrencesIn(query, slots))
        .map((inner) => ({ ...inner, rest: () => conjoin([inner.rest(), others()]) }))
    }
    if (condition.kind !== 'none') return []
    // A new fact can complete a `forall` only by meeting it for some member of its range.
    const { range, body } = forallParts(condition)
    return occurrencesIn(copyQuery(conjoin([range, body]), slots), slots).map((inner) => ({
      literal: inner.literal,
      rest: () => conjoin([inner.rest(), others(), all(condition)]),
      isUnderForall: true,
    }))
  })
}

export function slotsOf({ opening }: Rule): Slots {
  return new Slots(opening.length)
}

/** The query where no `forall` holds, unless it needs one, and its cases that each lead through one. */
function casesByForall({ locals, conditions }: Query): { plain?: Query; quantified: Query[] } {
  const parts = conditions.map((condition): ReturnType<typeof casesByForall> => {
    if (!condition.dynamic || condition.kind === 'literal') return { plain: all(condition), quantified: [] }
    if (condition.kind !== 'some') return { quantified: [all(condition)] }
    const options = condition.queries.map(casesByForall)
    const plain = options.flatMap((each) => each.plain ?? [])
    return {
      plain: plain.length > 0 ? all(some(plain)) : undefined,
      quantified: options.flatMap((each) => each.quantified),
    }
  })
  const plain = parts.flatMap((each) => each.plain ?? [])
  return {
    plain: plain.length === parts.length ? conjoin([{ locals, conditions: [] }, ...plain]) : undefined,
    quantified: parts.flatMap(({ quantified }, at) =>
      quantified.map((each) => conjoin([each, { locals, conditions: conditions.toSpliced(at, 1) }])),
    ),
  }
}

/** Rules that together allow the same steps. */
export function splitAtForalls(rule: Rule): { plain: Rule[]; quantified: Rule[] } {
  const { plain, quantified } = rule.step ? casesByForall(rule.body) : { plain: undefined, quantified: [] }
  if (quantified.length === 0) return { plain: [rule], quantified: [] }
  const withBody = (body: Query): Rule => ({ ...rule, body, heads: rule.heads.map((head) => ({ ...head })) })
  return { plain: plain ? [withBody(plain)] : [], quantified: quantified.map(withBody) }
}
