import { DEEPEST_CALLS, MOST_INLINED_CALLS } from '../../api/limits'
import type { Command, Definition, Effect, Formula } from '../../model/model'
import { subformulas } from '../../model/walk'
import type { Span } from '../span'
import type { Symbols } from './symbols'

type Callable = Command | Definition

function definitionsIn(formula: Formula): Definition[] {
  return formula.kind === 'call' ? [formula.definition] : subformulas(formula).flatMap(definitionsIn)
}

function definitionsInEffect(effect: Effect): Definition[] {
  return effect.kind === 'for' ? [...definitionsIn(effect.where), ...effect.effects.flatMap(definitionsInEffect)] : []
}

function callees(caller: Callable): Callable[] {
  if ('body' in caller) return definitionsIn(caller.body)
  const called = caller.stages.flatMap((stage): Callable[] =>
    stage.kind === 'do' ? [stage.command] : stage.effects.flatMap(definitionsInEffect),
  )
  return [...caller.pre.flatMap(definitionsIn), ...called]
}

/** Refuses a `define` or a `do` that calls itself, or that grows past all reason when inlined. */
export function checkExpansion(symbols: Symbols): void {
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
  for (const caller of [...symbols.definitions.values(), ...symbols.commands.values()]) measure(caller, [])
}
