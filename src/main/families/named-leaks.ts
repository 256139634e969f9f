import type { FieldName } from '../../shared/api/fields'
import { InputError } from '../../shared/api/input-error'
import type { CheckResult, Question } from '../../shared/api/question'
import type { Analysis, InvariantStatus, WitnessStep } from '../../shared/api/result'
import { familiesTaking, QUESTION_FIELDS } from '../../shared/families/together'
import { suggest } from '../../shared/language/suggest'
import type { Engine } from '../../shared/model/engine'
import { withoutCommands } from '../../shared/model/lookup'
import type { Model, NamedFormula } from '../../shared/model/model'
import { trustAssumptions, withTrusted } from '../../shared/model/trust'
import { inWords } from '../../shared/reports/words'
import { withFacts } from './added-facts'
import type { Problem } from './policy'
import { withoutFacts } from './start-facts'

const MOST_STEPS_NAMED = 8
const TAKEN: readonly FieldName[] = ['leak', 'trust', 'exclude', 'cutRules', 'addRules', 'assume']

/** Where a family poses a question otherwise than a model that was written by hand. */
export interface Posing {
  /** Makes the question's `addRules` and `cutRules` true of the model. */
  edit?(model: Model, question: Question): Model
  /** A leak in place of those that the model names. */
  leakIn?(model: Model): NamedFormula
  /** The members of the model's sets that a name in `trust` stands for, where that is not just itself. */
  performersNamed?(name: string): readonly string[]
}

function withEditedFacts(model: Model, { addRules, cutRules }: Question): Model {
  return withoutFacts(withFacts(model, addRules), cutRules)
}

/** The model as the question supposes it to be. */
export function poseModel(whole: Model, question: Question, posing: Posing = {}): Model {
  const { edit = withEditedFacts, performersNamed = (name) => [name] } = posing
  const model = withTrusted(edit(whole, question), question.trust?.flatMap(performersNamed))
  if (!question.exclude?.length) return model
  const commands = whole.commands.map(({ name }) => name)
  for (const name of question.exclude) {
    if (!commands.includes(name)) throw unknownName(model, 'command', name, commands)
  }
  return withoutCommands(model, question.exclude)
}

/** The question as put to a model that has its own leaks, whether it was written by hand or imported. */
export function poseLeak(whole: Model, question: Question, posing: Posing = {}): Problem {
  const model = poseModel(whole, question, posing)
  for (const [field, { word }] of QUESTION_FIELDS) {
    if (question[field] === undefined || TAKEN.includes(field)) continue
    const takers = inWords(familiesTaking(field).map(({ words }) => words.many))
    throw new InputError(`--${word} is only for ${takers}. Ask ${model.name} about one of its leaks, with --leak.`)
  }
  return { model, leak: posing.leakIn?.(model) ?? chooseLeak(model, question.leak) }
}

export function whatIfAssumptions({ trust, addRules, exclude, cutRules }: Question): string[] {
  return [
    ...trustAssumptions(trust),
    ...[...new Set(addRules)].map((rule) => `Added: ${rule}`),
    ...[...new Set(exclude)].map((name) => `The command ${name} is left out.`),
    ...[...new Set(cutRules)].map((rule) => `Taken out: ${rule}`),
  ]
}

export function checkLeak(whole: Model, question: Question, engine: Engine, posing?: Posing): CheckResult {
  const { model, leak } = poseLeak(whole, question, posing)
  const analysis = engine.analyse(model, leak)
  const lists = (['trust', 'exclude', 'cutRules', 'addRules'] as const).map(
    (name) => [name, [...new Set(question[name])]] as const,
  )
  const whatIf: Question = Object.fromEntries(lists.filter(([, list]) => list.length > 0))
  return {
    ...analysis,
    question: { leak: leak.name, ...whatIf },
    summary: summarise(leak.name, analysis),
    ...(analysis.invariants && { notes: analysis.invariants.map(describeInvariant) }),
    assumptions: whatIfAssumptions(question),
  }
}

export function inSteps(count: number): string {
  return `in ${count} ${count === 1 ? 'step' : 'steps'}`
}

function summarise(leak: string, { verdict, witness = [], leaked = {} }: Analysis): string {
  if (verdict === 'safe') return `The leak ${leak} can never happen.`
  if (verdict === 'unknown') return `The leak ${leak} was neither found nor ruled out.`
  const values = Object.entries(leaked).map(([variable, value]) => `${variable} = ${value}`)
  const when = witness.length === 0 ? 'is there in the start state' : `happens ${inSteps(witness.length)}`
  return `The leak ${leak} ${when}${values.length > 0 ? `, with ${values.join(', ')}` : ''}.`
}

function describeInvariant({ name, status, method, witness = [], obstacle }: InvariantStatus): string {
  const subject = `The invariant ${name}`
  if (status === 'proved') return `${subject} always holds (proved by ${method}).`
  if (status === 'undecided')
    return `${subject} was neither proved nor broken, and was not used.${obstacle ? ` ${obstacle}` : ''}`
  const [last, ...before] = witness
    .map(({ command, args }: WitnessStep) => `\`${command}(${Object.values(args).join(', ')})\``)
    .reverse()
  if (!last) return `${subject} is false in the start state.`
  const lead = before.length > MOST_STEPS_NAMED ? `${before.length} other steps` : before.reverse().join(', ')
  return `${subject} is false: ${last} breaks it${lead && `, after ${lead}`}.`
}

export function chooseLeak(model: Model, name: string | undefined): NamedFormula {
  const [first, second] = model.leaks
  if (!first) {
    throw new InputError(`${model.name} has no leak to look for. Add one: leakpath tailor derives the candidates.`)
  }
  const names = model.leaks.map((leak) => leak.name)
  if (name === undefined) {
    if (second) throw new InputError(`${model.name} has several leaks. Choose one with --leak: ${names.join(', ')}.`)
    return first
  }
  const leak = model.leaks.find((each) => each.name === name)
  if (!leak) throw unknownName(model, 'leak', name, names)
  return leak
}

function unknownName(model: Model, what: string, name: string, known: readonly string[]): InputError {
  const [close] = suggest(name, known)
  const listed = `${known.slice(0, 8).join(', ')}${known.length > 8 ? ', …' : '.'}`
  const hint = close ? ` Did you mean ${close}?` : known.length > 0 ? ` It has ${listed}` : ''
  return new InputError(`${model.name} has no ${what} named ${name}.${hint}`)
}
