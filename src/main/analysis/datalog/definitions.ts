import { FactList } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type { Component, Definition, Formula, Model, Table, Term, Variable } from '../../../shared/model/model'
import { subformulas } from '../../../shared/model/walk'

/** A set that starts with more members than this is not taken to describe the attacker. */
const SMALL_START = 16

/** That a variable is in a dynamic set. */
interface Guard {
  readonly variable: Variable
  readonly set: Table
}

/** A `define` as a relation of its own. */
export interface KeptDefinition {
  readonly table: Table
  readonly parameters: readonly Variable[]
  readonly body: Formula
  /** What the body implies of its parameters. Each call states that again, so that a row may leave it open. */
  readonly guards: readonly Guard[]
}

function memberOf(set: Table, term: Term): Formula {
  return { kind: 'member', table: set, args: [term], negated: false }
}

/**
 * Rewrites formulas so that the definitions which many steps share are worked out once, as derived relations.
 * Deriving all the rows of a definition pays only where they follow from the attacker's few facts, so the others stay
 * inline, where they are evaluated for the arguments at hand.
 */
export class Definitions {
  readonly kept: KeptDefinition[] = []
  private readonly rewritten = new Map<Definition, KeptDefinition | Definition>()
  private readonly guards = new Map<Definition, Guard[]>()

  constructor(private readonly model: Model) {}

  /** Only calls that help the formula to hold are rewritten: under a negation, a derived relation would say too little. */
  rewrite(formula: Formula): Formula {
    switch (formula.kind) {
      case 'and':
      case 'or':
        return { kind: formula.kind, parts: formula.parts.map((part) => this.rewrite(part)) }
      case 'exists':
      case 'forall':
        return { ...formula, body: this.rewrite(formula.body) }
      case 'implies':
        return { ...formula, conclusion: this.rewrite(formula.conclusion) }
      case 'call': {
        const { definition, args } = formula
        const callee = this.callee(definition)
        const guards = this.guardsOn(definition).map(({ variable, set }) =>
          memberOf(set, args[definition.parameters.indexOf(variable)] as Term),
        )
        const call: Formula =
          'table' in callee
            ? { kind: 'member', table: callee.table, args, negated: false }
            : { kind: 'call', definition: callee, args }
        return { kind: 'and', parts: [...guards, call] }
      }
      default:
        return formula
    }
  }

  private callee(definition: Definition): KeptDefinition | Definition {
    const known = this.rewritten.get(definition)
    if (known) return known
    const { name, parameters } = definition
    const guards = this.guardsOn(definition)
    const stated = guards.map(({ variable, set }) => memberOf(set, { kind: 'variable', variable }))
    const body: Formula = { kind: 'and', parts: [...stated, this.rewrite(definition.body)] }
    let callee: KeptDefinition | Definition = { name, parameters, body }
    if (
      this.followsFromAttacker(definition.body) &&
      this.isJoin(definition.body) &&
      !isChoiceOfCalls(definition.body)
    ) {
      const component: Component = { name, shape: 'relation', dynamic: true, tables: [] }
      callee = { table: { component, columns: parameters.map(({ set }) => set) }, parameters, body, guards }
      this.kept.push(callee)
    }
    this.rewritten.set(definition, callee)
    return callee
  }

  private isAttackers({ component }: Table): boolean {
    const start = this.model.start.get(tableOf(component))
    const isSmall = !start || (start instanceof FactList && start.size <= SMALL_START)
    return component.dynamic && component.tables[0]?.columns.length === 1 && isSmall
  }

  private guardsOn(definition: Definition): Guard[] {
    const guards = this.guards.get(definition) ?? this.guardsOf(definition.body, definition.parameters)
    this.guards.set(definition, guards)
    return guards
  }

  private guardsOf(formula: Formula, among: readonly Variable[]): Guard[] {
    const isSame = (a: Guard) => (b: Guard) => a.variable === b.variable && a.set === b.set
    const on = (term: Term | undefined, set: Table): Guard[] =>
      term?.kind === 'variable' && among.includes(term.variable) ? [{ variable: term.variable, set }] : []
    switch (formula.kind) {
      case 'member': {
        const { table, args, negated } = formula
        return !negated && args.length === 1 && table.component.tables.length > 0 && this.isAttackers(table)
          ? on(args[0], table)
          : []
      }
      case 'call': {
        const { parameters } = formula.definition
        return this.guardsOn(formula.definition).flatMap(({ variable, set }) =>
          on(formula.args[parameters.indexOf(variable)], set),
        )
      }
      case 'exists':
        return this.guardsOf(formula.body, among)
      case 'and': {
        const guards = formula.parts.flatMap((part) => this.guardsOf(part, among))
        return guards.filter((guard, at) => guards.findIndex(isSame(guard)) === at)
      }
      case 'or': {
        const [first = [], ...others] = formula.parts.map((part) => this.guardsOf(part, among))
        return first.filter((guard) => others.every((guards) => guards.some(isSame(guard))))
      }
      default:
        return []
    }
  }

  /** Whether each way for it to hold needs one of the attacker's facts. */
  private followsFromAttacker(formula: Formula): boolean {
    switch (formula.kind) {
      case 'member':
        return !formula.negated && formula.args.length === 1 && this.isAttackers(formula.table)
      case 'call':
        return this.followsFromAttacker(formula.definition.body)
      case 'exists':
        return this.followsFromAttacker(formula.body)
      case 'and':
        return formula.parts.some((part) => this.followsFromAttacker(part))
      case 'or':
        return formula.parts.every((part) => this.followsFromAttacker(part))
      default:
        return false
    }
  }

  /** Whether its rows come from joining others, and not from going through a set to test each member. */
  private isJoin(formula: Formula): boolean {
    const isPlain = (terms: readonly Term[]): boolean => terms.every(({ kind }) => kind !== 'apply')
    switch (formula.kind) {
      case 'member':
        return isPlain(formula.args) && (!formula.negated || formula.table.component.dynamic)
      case 'equal':
        return !formula.negated && isPlain([...formula.left, ...formula.right])
      case 'call':
        return isPlain(formula.args) && this.isJoin(formula.definition.body)
      case 'and':
      case 'or':
      case 'exists':
        return subformulas(formula).every((part) => this.isJoin(part))
      default:
        return false
    }
  }
}

/** Such a definition has no work of its own to save. */
function isChoiceOfCalls(formula: Formula): boolean {
  return formula.kind === 'call' || (formula.kind === 'or' && formula.parts.every(isChoiceOfCalls))
}
