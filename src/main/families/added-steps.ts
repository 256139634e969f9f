// Steps of one's own: `.acm` files that are given with a policy, and compiled together with its family's templates.
// Whatever such a file could say that the family's question would not follow is refused here, never passed over.

import type { Admits } from '../../shared/language/check/admission'
import { compileModel, loadModel } from '../../shared/language/compile'
import { type Diagnostic, MOST_DIAGNOSTICS, ModelError } from '../../shared/language/diagnostics'
import { parse } from '../../shared/language/parse/parse'
import type { EffectSyntax, Expression, Item, Name } from '../../shared/language/parse/syntax'
import type { Source } from '../../shared/language/span'
import { isStaticSet } from '../../shared/model/lookup'
import type { Command, Model } from '../../shared/model/model'

export type { Admits }

const NOT_FOR_STEPS = {
  leak: 'the question says what to look for; a whole model is opened without a policy',
  constraint: 'it would forbid built-in steps too; write a `pre` in your own commands',
  invariant: 'nothing would check it',
} as const

/**
 * The templates and the user's files as one model. Throws a `ModelError` that points into the user's files.
 *
 * A quoted name that the templates lack is put to `admits` with the static set that its place asks for, or the nearest
 * one around it. If admitted, it is a member of that set in the model's start state, so whoever fills the set must
 * keep or repeat its members.
 */
export function loadWithSteps(templates: readonly Source[], added: readonly Source[], admits: Admits): Model {
  if (added.length === 0) return loadModel(templates)
  const files = added.map((source) => parse(source))
  const items = files.flatMap((file) => file.items)
  const syntaxErrors = files.flatMap((file) => file.diagnostics)
  const refused = syntaxErrors.length > 0 ? syntaxErrors : refusals(items, loadModel(templates))
  if (refused.length > 0) throw new ModelError(refused.slice(0, MOST_DIAGNOSTICS))
  const { model, diagnostics } = compileModel([...templates, ...added], { sources: added, admits })
  if (!model) throw new ModelError(diagnostics)
  if (addedCommands(model, added).length > 0) return model
  const span = items[0] ?? { source: added[0] as Source, start: 0, end: 0 }
  throw new ModelError([{ span, message: 'this adds no step', hint: 'declare a `command` that is not `internal`' }])
}

/** The steps that the user's files add to the model. */
export function addedCommands({ commands }: Model, added: readonly Source[]): Command[] {
  return commands.filter(({ internal, span }) => !internal && span !== undefined && added.includes(span.source))
}

function refusals(items: readonly Item[], template: Model): Diagnostic[] {
  const isBuiltIn = (target: Expression): boolean => template.components.some(({ name }) => name === headOf(target))
  // What is listed in one of these is put to the family like any other name.
  const isSetOfNames = (target: Expression): boolean =>
    template.components.some((each) => each.name === headOf(target) && isStaticSet(each))
  const clash = (name: Name, others: readonly Pick<Command, 'name' | 'span'>[]): Diagnostic[] =>
    others
      .filter((other) => other.name === name.text)
      .map((other) => ({
        span: name,
        message: `\`${name.text}\` is already declared in the built-in ${other.span?.source.name}`,
        hint: 'give yours another name',
      }))
  const losses = (effect: EffectSyntax): Diagnostic[] => {
    if (effect.kind === 'for') return effect.effects.flatMap(losses)
    if (effect.kind === 'if') return [...effect.effects, ...effect.otherwise].flatMap(losses)
    if (effect.kind === 'add' || (effect.kind !== 'destroy' && !isBuiltIn(effect.target))) return []
    const message = 'an added step can only `add` to the built-in components'
    return [{ span: effect, message, hint: 'what an attacker has gained is never lost again' }]
  }
  // Members of such a set would be in the built-in one from the start, which the question then overwrites.
  const startsWithin = (item: Item): Diagnostic[] => {
    const within = item.kind === 'set' ? item.within : undefined
    if (!within || !template.components.some(({ name, dynamic }) => dynamic && name === within.text)) return []
    const message = `a set of your own cannot lie within \`${within.text}\`, which steps change`
    return [{ span: within, message, hint: 'let it lie within a static set' }]
  }
  return items.flatMap((item): Diagnostic[] => {
    switch (item.kind) {
      case 'model':
        return []
      case 'leak':
      case 'constraint':
      case 'invariant':
        return [
          {
            span: item.name,
            message: `a file that adds steps to a policy can have no \`${item.kind}\``,
            hint: NOT_FOR_STEPS[item.kind],
          },
        ]
      case 'state':
        return item.assignments
          .filter(({ target }) => isBuiltIn(target) && !isSetOfNames(target))
          .map(({ target }) => ({
            span: target,
            message: `\`${headOf(target)}\` is filled from the policy and the question`,
            hint: 'give contents only to components of your own',
          }))
      case 'command':
        return [
          ...clash(item.name, template.commands),
          ...item.clauses.flatMap((clause) => (clause.kind === 'post' ? losses(clause.effect) : [])),
        ]
      default:
        return [...clash(item.name, [...template.components, ...template.definitions]), ...startsWithin(item)]
    }
  })
}

/** The component in `S`, `m(x)` or `f(x).field`. */
function headOf(target: Expression): string | undefined {
  if (target.kind === 'field') return headOf(target.record)
  return target.kind === 'call' ? target.callee.text : target.kind === 'name' ? target.text : undefined
}
