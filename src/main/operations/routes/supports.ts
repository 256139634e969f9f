import { findValues, holds } from '../../../shared/model/evaluate'
import { expand } from '../../../shared/model/expand'
import type { Row } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type { Command, Effect, Fact, Formula, Table, Term, Variable } from '../../../shared/model/model'
import type { State } from '../../../shared/model/state'
import { bindAll, type Values, valuesOf } from '../../../shared/model/values'
import { termsOf } from '../../../shared/model/walk'

/** A quantifier over a large set is followed for only so many of its values. */
const MOST_VALUES = 2000

const ALWAYS: Formula = { kind: 'truth', value: true }

/** A fact that is there, or is not. */
export interface Literal extends Fact {
  readonly isHeld: boolean
  /** It holds for every value of a quantifier, and is worth drawing only where a step has made it so. */
  readonly isOneOfAll?: true
}

/** Collects the facts that can change and that make formulas true in one state. */
export class Supports {
  readonly literals: Literal[] = []
  private depthInAll = 0

  constructor(private readonly state: State) {}

  ofCommand({ parameters, pre, stages }: Command, values: Values): void {
    this.ofMembers(parameters, values)
    for (const clause of pre) this.ofFormula(clause, values)
    for (const stage of stages) {
      if (stage.kind === 'post') for (const effect of stage.effects) this.ofEffect(effect, values)
      const args = stage.kind === 'do' && valuesOf(stage.args, this.state, values)
      if (args) this.ofCommand(stage.command, bindAll(stage.command.parameters, args))
    }
  }

  /** Nothing where the formula is not as `wanted`: an earlier part of the same step has then made it so. */
  ofFormula(formula: Formula, values: Values, wanted = true): void {
    const is = (part: Formula, truth: boolean): boolean => holds(part, this.state, values) === truth
    if (!is(formula, wanted)) return
    if (formula.kind === 'member') {
      this.ofTerms(formula.args, values)
      const row = valuesOf(formula.args, this.state, values)
      if (row) this.note({ table: formula.table, row }, wanted !== formula.negated)
    } else if (formula.kind === 'equal') this.ofTerms([...formula.left, ...formula.right], values)
    else if (formula.kind === 'not') this.ofFormula(formula.body, values, !wanted)
    else if (formula.kind === 'call') {
      this.ofTerms(formula.args, values)
      const args = valuesOf(formula.args, this.state, values)
      if (args) this.ofFormula(formula.definition.body, bindAll(formula.definition.parameters, args), wanted)
    } else if (formula.kind === 'and' || formula.kind === 'or') {
      const fitting = formula.parts.filter((part) => is(part, wanted))
      for (const part of (formula.kind === 'and') === wanted ? fitting : fitting.slice(0, 1))
        this.ofFormula(part, values, wanted)
    } else if (formula.kind === 'implies') {
      this.ofFormula(
        { kind: 'or', parts: [{ kind: 'not', body: formula.premise }, formula.conclusion] },
        values,
        wanted,
      )
    } else if (formula.kind === 'exists' || formula.kind === 'forall') {
      if ((formula.kind === 'forall') === wanted)
        this.forAll(formula.variables, values, (each) => this.ofFormula(formula.body, each, wanted))
      else {
        const example = new Map([...values, ...(findValues(formula, wanted, this.state, values) as Values)])
        this.ofMembers(formula.variables, example)
        this.ofFormula(formula.body, example, wanted)
      }
    } else if (formula.kind === 'iff' || formula.kind === 'inclusion') this.ofFormula(expand(formula), values, wanted)
    else if (formula.kind === 'count') {
      for (const side of [formula.count, formula.than]) {
        if (side.kind !== 'count') this.ofTerms([side], values)
        else
          this.forAll(side.variables, values, (each) => {
            const isCounted = holds(side.body, this.state, each)
            if (isCounted) this.ofMembers(side.variables, each)
            this.ofFormula(side.body, each, isCounted)
          })
      }
    } else if (formula.kind === 'closure') {
      this.ofTerms(formula.args, values)
      const pair = valuesOf(formula.args, this.state, values)
      if (pair && wanted !== formula.negated && !(formula.reflexive && pair[0] === pair[1]))
        this.ofChain(formula.table, pair)
    }
  }

  ofMembers(variables: readonly Variable[], values: Values): void {
    for (const variable of variables) {
      const { table, keys } = variable.range ?? { table: tableOf(variable.set), keys: [] }
      const row = [...(valuesOf(keys, this.state, values) ?? []), values.get(variable) as string]
      if (row.length === table.columns.length) this.note({ table, row }, true)
    }
  }

  /** The pairs of a shortest chain. */
  private ofChain(table: Table, [from, to]: Row): void {
    const chains = new Map<string | undefined, Row[]>([[from, []]])
    for (const [name, chain] of chains) {
      for (const pair of this.state.match(table, [name, undefined])) {
        if (pair[1] === to) {
          for (const row of [...chain, pair]) this.note({ table, row }, true)
          return
        }
        if (!chains.has(pair[1])) chains.set(pair[1], [...chain, pair])
      }
    }
  }

  private ofEffect(effect: Effect, values: Values): void {
    if (effect.kind === 'for') this.forAll(effect.variables, values, (each) => this.ofFormula(effect.where, each))
    else this.ofTerms(termsOf(effect), values)
  }

  private ofTerms(terms: readonly Term[], values: Values): void {
    for (const term of terms) {
      if (term.kind !== 'apply') continue
      this.ofTerms(term.args, values)
      const row = valuesOf([...term.args, term], this.state, values)
      if (row) this.note({ table: term.table, row }, true)
    }
  }

  private forAll(variables: readonly Variable[], outer: Values, visit: (values: Values) => void): void {
    let count = 0
    this.depthInAll++
    findValues({ variables, body: ALWAYS }, true, this.state, outer, (values) => {
      visit(values)
      return ++count >= MOST_VALUES
    })
    this.depthInAll--
  }

  private note(fact: Fact, isHeld: boolean): void {
    if (fact.table.component.dynamic && this.state.has(fact.table, fact.row) === isHeld)
      this.literals.push({ ...fact, isHeld, ...(this.depthInAll > 0 && { isOneOfAll: true }) })
  }
}
