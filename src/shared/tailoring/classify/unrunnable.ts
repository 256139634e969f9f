import { printFormula } from '../../language/print-formula'
import type { Command, Formula, Term } from '../../model/model'
import type { Inlined } from '../usage/inline'
import { isSameName } from '../usage/substitute'
import type { Usage } from '../usage/usage'
import { code } from '../words'

/** Comparing every pair of clauses is for commands that someone wrote out. */
const MOST_COMPARED_CLAUSES = 200

/** The commands that cannot run in any state at all, each with the reason. */
export function findUnrunnable(usage: Usage): Map<Command, string> {
  const found = new Map<Command, string>()
  for (const inlined of usage.commands) {
    const reason = selfContradiction(inlined)
    if (reason) found.set(inlined.command, reason)
  }
  const called = new Set<Command>()
  for (const { command, callees } of usage.commands) {
    const blocked = callees.find((callee) => found.has(callee))
    if (blocked && !found.has(command)) found.set(command, `it calls ${code(blocked.name)}, which cannot`)
    if (!command.internal && !found.has(command)) for (const callee of callees) called.add(callee)
  }
  for (const { command } of usage.commands) {
    if (!command.internal || called.has(command) || found.has(command)) continue
    found.set(command, 'it is internal, and no command that can run calls it')
  }
  return found
}

function selfContradiction({ clauses, ownClauses }: Inlined): string | undefined {
  const own = clauses.slice(0, Math.min(ownClauses, MOST_COMPARED_CLAUSES))
  for (const [position, clause] of own.entries()) {
    if (isPlainlyFalse(clause)) return `${code(printFormula(clause))} is always false`
    for (const other of own.slice(0, position)) {
      if (exclude(other, clause)) return `${code(printFormula(other))} contradicts ${code(printFormula(clause))}`
    }
  }
  return undefined
}

function isSameTerm(first: Term, second: Term | undefined): boolean {
  if (first.kind !== 'apply') return isSameName(first, second)
  return second?.kind === 'apply' && first.table === second.table && areSame(first.args, second.args)
}

function areSame(first: readonly Term[], second: readonly Term[]): boolean {
  return first.length === second.length && first.every((term, position) => isSameTerm(term, second[position]))
}

function areDifferentNames(first: readonly Term[], second: readonly Term[]): boolean {
  return first.some(
    (term, at) => term.kind === 'element' && second[at]?.kind === 'element' && !isSameName(term, second[at]),
  )
}

function isPlainlyFalse(clause: Formula): boolean {
  if (clause.kind === 'truth') return !clause.value
  if (clause.kind !== 'equal') return false
  return clause.negated ? areSame(clause.left, clause.right) : areDifferentNames(clause.left, clause.right)
}

function exclude(first: Formula, second: Formula): boolean {
  if (first.kind === 'not' || second.kind === 'not') {
    const [negation, other] = first.kind === 'not' ? [first, second] : [second, first]
    return negation.kind === 'not' && isSameAtom(negation.body, other, false)
  }
  if (isSameAtom(first, second, true)) return true
  if (first.kind !== 'equal' || second.kind !== 'equal' || first.negated || second.negated) return false
  return areSame(first.left, second.left) && areDifferentNames(first.right, second.right)
}

function isSameAtom(first: Formula, second: Formula, oppositeSign: boolean): boolean {
  if (first.kind === 'call') {
    return (
      !oppositeSign &&
      second.kind === 'call' &&
      first.definition === second.definition &&
      areSame(first.args, second.args)
    )
  }
  if (!('negated' in first && 'negated' in second) || (first.negated !== second.negated) !== oppositeSign) return false
  if (first.kind === 'equal' || second.kind === 'equal') {
    return (
      first.kind === 'equal' &&
      second.kind === 'equal' &&
      areSame(first.left, second.left) &&
      areSame(first.right, second.right)
    )
  }
  if (first.kind === 'closure' && second.kind === 'closure' && first.reflexive !== second.reflexive) return false
  return first.kind === second.kind && first.table === second.table && areSame(first.args, second.args)
}
