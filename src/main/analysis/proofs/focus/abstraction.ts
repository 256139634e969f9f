import {
  type Arg,
  all,
  type Condition,
  conjoin,
  isVariable,
  type Literal,
  literal,
  none,
  type Query,
  type Slots,
  some,
} from '../../compile/conditions'
import type { Store } from '../../compile/store'
import { copyQuery } from '../../compile/substitute'
import { ANY } from '../../core/atoms'
import type { Budget } from '../../core/budget'
import type { StoredRelation } from '../../core/relations'
import { type Domain, type Domains, isOrigin } from './domains'

/** The model has something that cannot be said of the entities in focus alone. */
export class CannotFocus extends Error {}

/** The variables that stand for created entities out of focus, of which no fact is kept. */
export type Hidden = ReadonlySet<Arg>

/** Each variable that may be hidden doubles the cases. */
const MOST_HIDDEN = 6
const NEVER = all(some([]))

export function subsetsOf(variables: readonly Arg[]): Arg[][] {
  if (variables.length > MOST_HIDDEN) throw new CannotFocus()
  return Array.from({ length: 2 ** variables.length }, (_, bits) => variables.filter((_, at) => (bits >> at) & 1))
}

const mayBeCreated = (domain: Domain): boolean => [...domain].some(isOrigin)

/** Restates queries for a state that lacks every fact about a hidden entity. */
export class FocusAbstraction {
  /** How often something has been met that such a state does not decide. */
  private guesses = 0
  private readonly names = new Map<Domain, StoredRelation>()

  constructor(
    private readonly store: Store,
    private readonly budget: Budget,
    private readonly domains: Domains,
    private readonly inFocus: StoredRelation,
  ) {}

  hideable({ locals, conditions }: Query): Arg[] {
    return locals.filter((local) => mayBeCreated(this.domains.of(local, conditions)))
  }

  /** With `may`, it holds wherever the query can; without, only where the query must. Its own locals are taken as given. */
  conditions(query: Query, hidden: Hidden, may: boolean, slots: Slots): Query {
    const locals = query.locals.filter((local) => !hidden.has(local))
    return {
      locals,
      conditions: conjoin(query.conditions.map((each) => this.one(each, hidden, may, slots))).conditions,
    }
  }

  /** One query for each choice of the locals that are hidden. Those in `shown` never are. */
  cases(query: Query, hidden: Hidden, may: boolean, slots: Slots, shown: readonly Arg[] = []): Query[] {
    const hideable = this.hideable(query).filter((local) => !shown.includes(local))
    this.guesses += hideable.length
    return subsetsOf(may ? hideable : []).map((more) =>
      this.conditions(query, new Set([...hidden, ...more]), may, slots),
    )
  }

  private one(condition: Condition, hidden: Hidden, may: boolean, slots: Slots): Query {
    this.budget.tick(4)
    if (condition.kind === 'literal') return this.literal(condition, hidden, may)
    if (condition.kind === 'same') {
      const count = condition.args.filter((arg) => hidden.has(arg)).length
      if (count === 1) return condition.positive ? NEVER : all()
      return count === 0 ? all(condition) : this.guess(may)
    }
    const cases = (each: boolean): Query[] =>
      condition.queries
        .flatMap((query) => this.cases(query, hidden, each, slots))
        .map((query) => copyQuery(query, slots))
    if (condition.kind === 'some') return all(some(cases(may)))
    if (condition.kind === 'none') return all(...cases(!may).map(none))
    const isExact = !condition.free.some((arg) => hidden.has(arg)) && !this.guessesIn(() => cases(false))
    return isExact ? all(condition) : this.guess(may)
  }

  guessesIn(restate: () => unknown): boolean {
    const before = this.guesses
    restate()
    return this.guesses > before
  }

  private guess(may: boolean): Query {
    this.guesses++
    return may ? all() : NEVER
  }

  private literal(condition: Literal, hidden: Hidden, may: boolean): Query {
    const { relation, args, positive } = condition
    if (!relation.dynamic && !args.some((arg) => hidden.has(arg))) return all(condition)
    const columnAt = (at: number): Domain => this.domains.column(relation, args, at)
    if (args.some((arg, at) => hidden.has(arg) && !mayBeCreated(columnAt(at)))) return positive ? NEVER : all()
    if (!args.some((arg, at) => hidden.has(arg) || (arg === ANY && mayBeCreated(columnAt(at))))) return all(condition)
    if (!positive || !may) return this.guess(may)
    this.guesses++
    // The row is unknown, but its other variables still need values.
    return all(
      ...args.flatMap((arg, at) => (isVariable(arg) && !hidden.has(arg) ? this.within(arg, columnAt(at)) : [])),
    )
  }

  private within(variable: Arg, domain: Domain): Condition {
    if (domain.has(ANY)) throw new CannotFocus()
    let names = this.names.get(domain)
    if (!names) {
      names = this.store.scratch('names', false)
      for (const atom of domain) if (!isOrigin(atom)) names.intern([atom]).present = true
      this.names.set(domain, names)
    }
    const named = literal(names, [variable])
    return mayBeCreated(domain) ? some([all(named), all(literal(this.inFocus, [variable]))]) : named
  }
}
