import type { Collection, Count, Formula, Table, Term, Variable } from '../model/model'
import { isWord } from './parse/lexer'

/** Keywords are contextual, but these read differently at the start of a formula or a declaration's result. */
const AMBIGUOUS = new Set(['not', 'in', 'exists', 'forall', 'true', 'false', 'initially', 'set', 'new', '_'])

function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`
}

export function printName(name: string): string {
  return isWord(name) && !AMBIGUOUS.has(name) ? name : quote(name)
}

/** The text for each variable in reach: its own name, or the value it has in a step. */
export interface Naming {
  readonly texts: ReadonlyMap<Variable, string>
  /** Names that variables have taken, so that an element of that name needs quotes. */
  readonly taken: ReadonlySet<string>
}

export const NO_NAMES: Naming = { texts: new Map(), taken: new Set() }

export function namingOf(values: ReadonlyMap<Variable, string>): Naming {
  return { texts: new Map([...values].map(([variable, value]) => [variable, printName(value)])), taken: new Set() }
}

/** Brings variables into reach, renaming any that would hide another or need quotes. */
export function declare(variables: readonly Variable[], outer: Naming): Naming {
  const texts = new Map(outer.texts)
  const taken = new Set(outer.taken)
  for (const variable of variables) {
    if (variable.isBlank) {
      texts.set(variable, '_')
      continue
    }
    let name = printName(variable.name) === variable.name ? variable.name : `${variable.name.replace(/\W+/g, '_')}_`
    // A variable of this name would be taken for each `_` in its reach.
    while (taken.has(name) || name === '_') name += '_'
    taken.add(name)
    texts.set(variable, name)
  }
  return { texts, taken }
}

export function printBinder(variable: Variable, naming: Naming): string {
  const { set, range } = variable
  return `${naming.texts.get(variable)}: ${range ? printCollection(range, naming) : printName(set.name)}`
}

/** The binders, and the naming inside them. */
export function printBinders(variables: readonly Variable[], outer: Naming): [string, Naming] {
  const inner = declare(variables, outer)
  return [variables.map((variable) => printBinder(variable, inner)).join(', '), inner]
}

function printCollection(collection: Collection, naming: Naming): string {
  if ('rows' in collection) {
    return collection.rows.length > 0 ? `{ ${collection.rows.map((row) => printTerms(row, naming)).join(', ')} }` : '{}'
  }
  const { name, shape } = collection.table.component
  return shape === 'setMap' ? printCall(name, collection.keys, naming) : printName(name)
}

function printQuantity(quantity: Count | Term, naming: Naming): string {
  if (quantity.kind !== 'count') return printTerm(quantity, naming)
  const [binders, inner] = printBinders(quantity.variables, naming)
  return `count(${binders} | ${printFormula(quantity.body, inner)})`
}

export function printTerm(term: Term, naming: Naming = NO_NAMES): string {
  if (term.kind === 'variable') return naming.texts.get(term.variable) ?? printName(term.variable.name)
  if (term.kind === 'element') return naming.taken.has(term.name) ? quote(term.name) : printName(term.name)
  const { field, operator } = term.table
  if (operator) {
    const [left, right] = term.args as [Term, Term]
    const text = printTerm(right, naming)
    return `${printTerm(left, naming)} ${operator} ${right.kind === 'apply' && right.table.operator ? `(${text})` : text}`
  }
  return printCall(term.table.component.name, term.args, naming) + (field === undefined ? '' : `.${printName(field)}`)
}

export function printCall(name: string, args: readonly Term[], naming: Naming): string {
  return `${printName(name)}(${args.map((arg) => printTerm(arg, naming)).join(', ')})`
}

/** One term, a tuple, or a whole record where the terms are just its fields. */
export function printTerms(terms: readonly Term[], naming: Naming): string {
  const [first] = terms
  if (first?.kind === 'apply' && !first.table.operator && first.table.component.tables.length === terms.length) {
    const { component } = first.table
    const isField = (term: Term, field: number): boolean =>
      term.kind === 'apply' && term.table === component.tables[field] && term.args === first.args
    if (terms.every(isField)) return printCall(component.name, first.args, naming)
  }
  const texts = terms.map((term) => printTerm(term, naming))
  return texts.length === 1 ? (texts[0] as string) : `(${texts.join(', ')})`
}

/** A row as a member and what holds it: `read` and `acm(s, o)`, or `(u, r)` and `ua`. */
export function printMembership(table: Table, row: readonly Term[], naming: Naming): [string, string] {
  const { name, shape } = table.component
  if (shape !== 'setMap') return [printTerms(row, naming), printName(name)]
  return [printTerms(row.slice(-1), naming), printCall(name, row.slice(0, -1), naming)]
}

const BINDING: Partial<Record<Formula['kind'], number>> = { exists: 0, forall: 0, iff: 0, implies: 1, or: 2, and: 3 }
const TIGHTEST = 4

/** An atom with `_` in it, whose quantifier is not written. */
function hasBlanks(formula: Formula): boolean {
  return formula.kind === 'exists' && formula.variables.some(({ isBlank }) => isBlank)
}

export function printFormula(formula: Formula, naming: Naming = NO_NAMES): string {
  const operand = (part: Formula, least: number): string =>
    ((hasBlanks(part) ? undefined : BINDING[part.kind]) ?? TIGHTEST) < least
      ? `(${printFormula(part, naming)})`
      : printFormula(part, naming)
  switch (formula.kind) {
    case 'truth':
      return String(formula.value)
    case 'member':
    case 'closure': {
      const { table, args, negated } = formula
      if (table.operator) {
        const order = args.map((arg) => printTerm(arg, naming)).join(` ${table.operator} `)
        return negated ? `not (${order})` : order
      }
      const [member, container] = printMembership(table, args, naming)
      const chain = formula.kind === 'member' ? '' : formula.reflexive ? '*' : '+'
      return `${member} ${negated ? 'not in' : 'in'} ${container}${chain}`
    }
    case 'inclusion':
      return formula.sides.map((side) => printCollection(side, naming)).join(` ${formula.operator} `)
    case 'count':
      return `${printQuantity(formula.count, naming)} ${formula.operator} ${printQuantity(formula.than, naming)}`
    case 'iff':
      return formula.parts.map((part) => operand(part, 1)).join(' iff ')
    case 'equal':
      return `${printTerms(formula.left, naming)} ${formula.negated ? '!=' : '='} ${printTerms(formula.right, naming)}`
    case 'call':
      return printCall(formula.definition.name, formula.args, naming)
    case 'not': {
      const { body } = formula
      if (
        body.kind === 'exists' &&
        hasBlanks(body) &&
        'table' in body.body &&
        !body.body.table.operator &&
        body.body.args.every(({ kind }) => kind !== 'apply')
      ) {
        return printFormula({ ...body, body: { ...body.body, negated: true } }, naming)
      }
      const isBare = formula.body.kind === 'call' || formula.body.kind === 'initially'
      return `not ${operand(formula.body, isBare ? TIGHTEST : TIGHTEST + 1)}`
    }
    case 'initially':
      return `initially(${printFormula(formula.body, naming)})`
    case 'and':
    case 'or':
      if (formula.parts.length === 0) return String(formula.kind === 'and')
      return formula.parts.map((part) => operand(part, 3)).join(` ${formula.kind} `)
    case 'implies':
      return `${operand(formula.premise, 2)} implies ${operand(formula.conclusion, 1)}`
    case 'exists':
    case 'forall': {
      if (formula.variables.length === 0) return printFormula(formula.body, naming)
      const [binders, inner] = printBinders(formula.variables, naming)
      const body = printFormula(formula.body, inner)
      return formula.variables.some(({ isBlank }) => isBlank) ? body : `${formula.kind} ${binders} | ${body}`
    }
  }
}
