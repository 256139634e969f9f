import type { Collection, Count, Formula, Term, Variable } from '../../model/model'

export type Bindings = ReadonlyMap<Variable, Term>

export const NO_BINDINGS: Bindings = new Map()

export function bind(parameters: readonly Variable[], args: readonly Term[]): Bindings {
  return new Map(parameters.map((parameter, position) => [parameter, args[position] as Term]))
}

export function substituteTerms(terms: readonly Term[], bindings: Bindings): readonly Term[] {
  if (bindings.size === 0) return terms
  return terms.map((term) => {
    if (term.kind === 'variable') return bindings.get(term.variable) ?? term
    return term.kind === 'apply' ? { ...term, args: substituteTerms(term.args, bindings) } : term
  })
}

export function substitute(formula: Formula, bindings: Bindings): Formula {
  if (bindings.size === 0) return formula
  const inTerms = (terms: readonly Term[]): readonly Term[] => substituteTerms(terms, bindings)
  const inPart = (part: Formula): Formula => substitute(part, bindings)
  if ('args' in formula) return { ...formula, args: inTerms(formula.args) }
  if ('left' in formula) return { ...formula, left: inTerms(formula.left), right: inTerms(formula.right) }
  if ('variables' in formula) return substituteUnder(formula, bindings)
  if (formula.kind === 'count') {
    const { count, than } = formula
    return {
      ...formula,
      count: substituteUnder(count, bindings),
      than: than.kind === 'count' ? substituteUnder(than, bindings) : (inTerms([than])[0] as Term),
    }
  }
  if (formula.kind === 'inclusion') {
    const inSide = (side: Collection): Collection =>
      'rows' in side ? { rows: side.rows.map(inTerms) } : { ...side, keys: inTerms(side.keys) }
    return { ...formula, sides: [inSide(formula.sides[0]), inSide(formula.sides[1])] }
  }
  if ('body' in formula) return { ...formula, body: inPart(formula.body) }
  if ('parts' in formula) return { ...formula, parts: formula.parts.map(inPart) }
  if (formula.kind === 'truth') return formula
  return { ...formula, premise: inPart(formula.premise), conclusion: inPart(formula.conclusion) }
}

/** A variable that ranges over `m(a)` is made anew, since `a` may be among what is replaced. */
function substituteUnder<Quantified extends Omit<Count, 'kind'>>(quantified: Quantified, outer: Bindings): Quantified {
  const bindings = new Map(outer)
  const variables = quantified.variables.map((old) => {
    if (!old.range?.keys.length) return old
    const variable = { ...old, range: { ...old.range, keys: substituteTerms(old.range.keys, bindings) } }
    bindings.set(old, { kind: 'variable', variable })
    return variable
  })
  return { ...quantified, variables, body: substitute(quantified.body, bindings) }
}

export function conjuncts(formula: Formula): readonly Formula[] {
  return formula.kind === 'and' ? formula.parts.flatMap(conjuncts) : [formula]
}

/** Whether two terms are the same variable or the same name, and so agree in every state. */
export function isSameName(first: Term, second: Term | undefined): boolean {
  if (first.kind === 'variable') return second?.kind === 'variable' && first.variable === second.variable
  return first.kind === 'element' && second?.kind === 'element' && first.name === second.name
}
