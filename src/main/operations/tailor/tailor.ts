import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import type { DependencyGraph } from '../../../shared/api/result'
import { familyOf } from '../../../shared/families'
import { printFormula, printName } from '../../../shared/language/print'
import { didYouMean } from '../../../shared/language/suggest'
import { findTable } from '../../../shared/model/lookup'
import type { Model } from '../../../shared/model/model'
import { State } from '../../../shared/model/state'
import { describeInterfaces } from '../../../shared/tailoring/interfaces'
import { placeOf } from '../../../shared/tailoring/safety/describe'
import { leakName, leakOf, leakText } from '../../../shared/tailoring/safety/leak'
import { mergeAlike } from '../../../shared/tailoring/simplify-graph'
import { tailor } from '../../../shared/tailoring/tailor'
import type { Refinement, SafetyDefinition, TailoredInterface, Tailoring } from '../../../shared/tailoring/tailoring'
import { previewGraph } from '../../analysis/preview'
import type { Policy, Problem } from '../../families/policy'
import { previewQuestion } from './preview'

/** What phase 3 is about: a derived definition, or else a question as `check` takes it. */
export interface Choice {
  definition?: string
  /** Variables and their values. */
  fix?: [string, string][]
  simple?: boolean
  question: Question
}

export interface TailoredPolicy extends Tailoring {
  heuristic?: { leak: { name: string; text: string }; interfaces: TailoredInterface[]; graph: DependencyGraph }
}

function isAsked({ question }: Choice): boolean {
  return Object.keys(question).length > 0
}

/** With no choice made, phase 3 is about the model's first leak, or else its first relevant definition. */
export function tailorPolicy(policy: Policy, choice: Choice): TailoredPolicy {
  const tailoring = tailor(policy.model())
  const chosen = chooseLeak(policy, tailoring, choice)
  if (!chosen) return tailoring
  const { model, leak, text = `leak ${printName(leak.name)} {\n  ${printFormula(leak.formula)}\n}` } = chosen
  const heuristic = {
    leak: { name: leak.name, text },
    interfaces: describeInterfaces(model, leak),
    graph: isAsked(choice) ? previewQuestion(policy, choice.question) : mergeAlike(previewGraph(model, leak)),
  }
  return { ...tailoring, heuristic }
}

function chooseLeak(
  policy: Policy,
  { definitions }: Tailoring,
  choice: Choice,
): (Problem & { text?: string }) | undefined {
  const model = policy.model()
  const { hasStartState, words } = familyOf(policy.kind)
  if (choice.definition === undefined) {
    if (choice.fix || choice.simple !== undefined)
      throw new InputError('--fix, --simple and --existing refine a --definition.')
    if (isAsked(choice)) return policy.pose(choice.question)
    if (!hasStartState) return undefined
    if (model.leaks[0]) return { model, leak: model.leaks[0] }
  } else if (!hasStartState) {
    throw new InputError(`${words.many} have no start state of their own. Ask this one with --from and --reach.`)
  } else if (isAsked(choice))
    throw new InputError('Give either --definition or a question, such as --leak, but not both.')
  const definition =
    choice.definition === undefined
      ? definitions.find(({ relevant }) => relevant)
      : findDefinition(definitions, choice.definition)
  if (!definition) return undefined
  const refinement = refine(model, definition, choice)
  const name = leakName(
    definition,
    refinement,
    model.leaks.map((leak) => leak.name),
  )
  return {
    model,
    leak: { ...leakOf(model, definition, refinement), name },
    text: leakText(definition, refinement, name),
  }
}

/** By its name, or by what it is about, which needs no quotes in a shell. */
function findDefinition(definitions: readonly SafetyDefinition[], wanted: string): SafetyDefinition {
  const found = definitions.find(({ name }) => name === wanted) ?? definitions.find((each) => placeOf(each) === wanted)
  if (found) return found
  const known = definitions.map((each) => `${each.name} (${placeOf(each)})`).join(', ')
  throw new InputError(`There is no definition ${wanted}. The model has ${known || 'none'}.`)
}

function refine(model: Model, definition: SafetyDefinition, { fix = [], simple }: Choice): Refinement {
  const { variables, counterpart } = definition
  const values = variables.map((): string | undefined => undefined)
  for (const [name, value] of fix) {
    const position = variables.findIndex((variable) => variable.name === name && variable.canBeFixed)
    const set = variables[position]?.set
    if (set === undefined) {
      const fixable = variables.filter(({ canBeFixed }) => canBeFixed).map((variable) => variable.name)
      throw new InputError(`${definition.name} has no variable ${name} to fix. It has ${fixable.join(', ') || 'none'}.`)
    }
    const members = State.start(model).members(findTable(model, set).component)
    if (!members.includes(value)) {
      const hint = didYouMean(value, members)
      throw new InputError(`${value} is not a member of ${set}${hint ? `: ${hint}` : '.'}`)
    }
    values[position] = value
  }
  return { values, simple: counterpart && simple }
}
