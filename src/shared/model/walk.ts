import type { Command, Formula, Parameter, Variable } from './model'

/** The formulas directly inside this one. The body of a `define` is not among them. */
export function subformulas(formula: Formula): readonly Formula[] {
  if ('parts' in formula) return formula.parts
  if ('body' in formula) return [formula.body]
  return formula.kind === 'implies' ? [formula.premise, formula.conclusion] : []
}

/** Takes the outer quantifiers of one kind off a formula. */
export function peel(kind: 'exists' | 'forall', formula: Formula): { variables: Variable[]; body: Formula } {
  if (formula.kind !== kind) return { variables: [], body: formula }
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
