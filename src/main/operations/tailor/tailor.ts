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
import {
  type AccessCondition,
  accessLeakName,
  accessLeakOf,
  accessLeakText,
} from '../../../shared/tailoring/safety/access'
import { placeOf } from '../../../shared/tailoring/safety/describe'
import { leakName, leakOf, leakText } from '../../../shared/tailoring/safety/leak'
import { mergeAlike } from '../../../shared/tailoring/simplify-graph'
import { accessConditions, tailor } from '../../../shared/tailoring/tailor'
import type {
  Access,
  Refinement,
  SafetyDefinition,
  TailoredInterface,
  Tailoring,
} from '../../../shared/tailoring/tailoring'
import { previewGraph } from '../../analysis/preview'
import type { Policy, Problem } from '../../families/policy'
import { previewQuestion } from './preview'

/** What phase 3 is about: a derived definition, an access, or else a question as `check` takes it. */
export interface Choice {
  definition?: string
  access?: string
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
  { definitions, accesses }: Tailoring,
  choice: Choice,
): (Problem & { text?: string }) | undefined {
  const model = policy.model()
  const taken = model.leaks.map(({ name }) => name)
  const { hasStartState, words } = familyOf(policy.kind)
  if (choice.definition === undefined && choice.access === undefined) {
    if (choice.fix || choice.simple !== undefined)
      throw new InputError('--fix, --simple and --existing refine a --definition or --gets.')
    if (isAsked(choice)) return policy.pose(choice.question)
    if (!hasStartState) return undefined
    if (model.leaks[0]) return { model, leak: model.leaks[0] }
  } else if (!hasStartState) {
    throw new InputError(`${words.many} have no start state of their own. Ask this one with --from and --reach.`)
  } else if (isAsked(choice))
    throw new InputError('Give either --definition or a question, such as --leak, but not both.')
  if (choice.access !== undefined) return accessLeak(model, accesses, choice)
  const definition =
    choice.definition === undefined
      ? definitions.find(({ relevant }) => relevant)
      : findDefinition(definitions, choice.definition)
  if (!definition) return undefined
  const fixable = definition.variables.map((variable) => (variable.canBeFixed ? variable : undefined))
  const refinement = {
    values: fixedValues(model, definition.name, fixable, choice),
    simple: definition.counterpart && choice.simple,
  }
  const name = leakName(definition, refinement, taken)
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

function accessLeak(model: Model, accesses: readonly Access[], choice: Choice): Problem & { text: string } {
  if (choice.definition !== undefined || choice.simple !== undefined)
    throw new InputError('--gets goes with --fix, but not with --definition, --simple or --existing.')
  const position = accesses.findIndex(({ name }) => name === choice.access)
  const access = accesses[position]
  if (!access) {
    const known = accesses.map(({ name }) => name).join(', ')
    throw new InputError(`There is no access ${choice.access}. The model has ${known || 'none'}.`)
  }
  const refinement = { values: fixedValues(model, access.name, access.variables, choice) }
  const name = accessLeakName(
    access,
    refinement,
    model.leaks.map((leak) => leak.name),
  )
  const leak = accessLeakOf(accessConditions(model)[position] as AccessCondition, refinement, name)
  return { model, leak, text: accessLeakText(access, refinement, name) }
}

/** `variables` has a gap for each that cannot be fixed. */
function fixedValues(
  model: Model,
  owner: string,
  variables: readonly (Access['variables'][number] | undefined)[],
  { fix = [] }: Choice,
): Refinement['values'] {
  const values = variables.map((): string | undefined => undefined)
  for (const [name, value] of fix) {
    const position = variables.findIndex((variable) => variable?.name === name)
    const set = variables[position]?.set
    if (set === undefined) {
      const fixable = variables.flatMap((variable) => variable?.name ?? [])
      throw new InputError(`${owner} has no variable ${name} to fix. It has ${fixable.join(', ') || 'none'}.`)
    }
    const members = State.start(model).members(findTable(model, set).component)
    if (!members.includes(value)) {
      const hint = didYouMean(value, members)
      throw new InputError(`${value} is not a member of ${set}${hint ? `: ${hint}` : '.'}`)
    }
    values[position] = value
  }
  return values
}
