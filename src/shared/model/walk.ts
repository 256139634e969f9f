import type { Command, Effect, Formula, Parameter, Term, Variable } from './model'

/** The formulas directly inside this one. The body of a `define` is not among them. */
export function subformulas(formula: Formula): readonly Formula[] {
  if ('parts' in formula) return formula.parts
  if ('body' in formula) return [formula.body]
  if (formula.kind === 'count')
    return [formula.count, formula.than].flatMap((side) => ('body' in side ? side.body : []))
  return formula.kind === 'implies' ? [formula.premise, formula.conclusion] : []
}

export type PlainEffect = Exclude<Effect, { kind: 'for' }>

/** The effects inside any loops. */
export function plainEffects(effects: readonly Effect[]): PlainEffect[] {
  return effects.flatMap((effect) => (effect.kind === 'for' ? plainEffects(effect.effects) : effect))
}

/** The terms that must be defined for the effect to take place. */
export function termsOf(effect: PlainEffect): readonly Term[] {
  if (effect.kind === 'destroy') return [effect.entity]
  if (effect.kind === 'clear') return effect.pattern.filter((term) => term !== undefined)
  return effect.kind === 'assign' ? [...effect.args, ...effect.values] : effect.args
}

/** Takes the outer quantifiers of one kind off a formula. */
export function peel(kind: 'exists' | 'forall', formula: Formula): { variables: Variable[]; body: Formula } {
  if (formula.kind !== kind || formula.variables.some(({ isBlank }) => isBlank)) return { variables: [], body: formula }
  const inner = peel(kind, formula.body)
  return { variables: [...formula.variables, ...inner.variables], body: inner.body }
}

/** The `new` parameters that the command creates itself, rather than leaving that to a command it calls. */
export function createdBy(command: Command): Parameter[] {
  const handedOn = (parameter: Parameter): boolean =>
    command.stages.some(
      (stage) =>
        stage.kind === 'do' &&
        stage.args.some(
          (arg, position) =>
            arg.kind === 'variable' && arg.variable === parameter && stage.command.parameters[position]?.isNew,
        ),
    )
  return command.parameters.filter((parameter) => parameter.isNew && !handedOn(parameter))
}
