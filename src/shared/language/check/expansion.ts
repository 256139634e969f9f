import { DEEPEST_CALLS, MOST_COPIES, MOST_INLINED_CALLS } from '../../api/limits'
import type { Command, Definition, Effect, Formula, NamedFormula } from '../../model/model'
import { subformulas } from '../../model/walk'
import type { Span } from '../span'
import type { Symbols } from './symbols'

type Callable = Command | Definition

function definitionsIn(formula: Formula): Definition[] {
  return formula.kind === 'call' ? [formula.definition] : subformulas(formula).flatMap(definitionsIn)
}

function conditionsIn(effect: Effect): Formula[] {
  return effect.kind === 'for' ? [effect.where, ...effect.effects.flatMap(conditionsIn)] : []
}

function formulasOf(owner: Callable | NamedFormula): readonly Formula[] {
  if ('formula' in owner) return [owner.formula]
  if ('body' in owner) return [owner.body]
  return [
    ...owner.pre,
    ...(owner.takes ?? []).map(({ when }) => when),
    ...owner.stages.flatMap((stage) => (stage.kind === 'post' ? stage.effects.flatMap(conditionsIn) : [])),
  ]
}

function callees(caller: Callable): Callable[] {
  const commands =
    'stages' in caller ? caller.stages.flatMap((stage) => (stage.kind === 'do' ? stage.command : [])) : []
  return [...formulasOf(caller).flatMap(definitionsIn), ...commands]
}

/** About how many copies of its parts a formula is written out with. */
const COPIES: Partial<Record<Formula['kind'], number>> = { iff: 2, count: 10 }

function checkCopies(symbols: Symbols, owners: readonly (Callable | NamedFormula)[]): void {
  const known = new Map<Formula, number>()
  const copies = (formula: Formula): number => {
    const parts = formula.kind === 'call' ? [formula.definition.body] : subformulas(formula)
    const count =
      known.get(formula) ?? (COPIES[formula.kind] ?? 1) * parts.reduce((most, part) => Math.max(most, copies(part)), 1)
    known.set(formula, count)
    return count
  }
  for (const owner of owners) {
    if (formulasOf(owner).some((formula) => copies(formula) > MOST_COPIES)) {
      symbols.report(owner.span as Span, `\`${owner.name}\` nests \`iff\` and \`count\` too deeply`)
    }
  }
}

/** Refuses a `define` or a `do` that calls itself, or that grows past all reason when inlined. */
export function checkExpansion(symbols: Symbols, claims: readonly NamedFormula[]): void {
  const measured = new Map<Callable, { calls: number; depth: number }>()
  const measure = (caller: Callable, path: readonly Callable[]): { calls: number; depth: number } => {
    const known = measured.get(caller)
    if (known) return known
    const size = { calls: 0, depth: 0 }
    const refuse = (message: string, hint?: string): void => {
      const span = caller.span as Span
      symbols.report(span, `\`${caller.name}\` ${message}`, hint)
      Object.assign(size, { calls: 0, depth: 0 })
    }
    if (path.includes(caller)) {
      refuse('calls itself', [...path.slice(path.indexOf(caller)), caller].map(({ name }) => name).join(' → '))
    } else if (path.length > DEEPEST_CALLS) refuse(`is called more than ${DEEPEST_CALLS} levels deep`)
    else {
      for (const callee of callees(caller)) {
        const inner = measure(callee, [...path, caller])
        size.calls += inner.calls + 1
        size.depth = Math.max(size.depth, inner.depth + 1)
      }
      if (size.depth > DEEPEST_CALLS) refuse(`makes calls more than ${DEEPEST_CALLS} levels deep`)
      else if (size.calls > MOST_INLINED_CALLS) refuse(`makes more than ${MOST_INLINED_CALLS} calls in all`)
    }
    measured.set(caller, size)
    return size
  }
  const callables = [...symbols.definitions.values(), ...symbols.commands.values()]
  for (const caller of callables) measure(caller, [])
  if (symbols.diagnostics.length === 0) checkCopies(symbols, [...callables, ...claims])
}
