import { InputError } from '../../../shared/api/input-error'
import type { PolicyInfo, Question } from '../../../shared/api/question'
import { compileModel } from '../../../shared/language/compile'
import { type Diagnostic, ModelError } from '../../../shared/language/diagnostics'
import { printFormula } from '../../../shared/language/print'
import { positionOf, type Source } from '../../../shared/language/span'
import { FactList } from '../../../shared/model/facts'
import { tableOf } from '../../../shared/model/lookup'
import type { Component, Model } from '../../../shared/model/model'
import type { Concern } from '../actors'
import { chooseLeak, type Posing, poseLeak, poseModel, whatIfAssumptions } from '../named-leaks'
import type { Policy, Problem } from '../policy'
import { type Leaks, modelActors } from './actors'
import { checkModel } from './check'
import { type DerivedLeak, derivedLeaks } from './derived-leaks'
import { modelLocator } from './locate'
import { AcmRulebook } from './rulebook'
import { leakFrom } from './subjects'

export function openAcm(sources: readonly Source[]): Policy {
  const { model, diagnostics } = compileModel(sources)
  if (!model) throw refusal(diagnostics)
  let derived: DerivedLeak[] | undefined
  const candidates = (): DerivedLeak[] => (derived ??= model.leaks.length > 0 ? [] : derivedLeaks(model))
  const leaks: Leaks = {
    all: () => [...model.leaks, ...candidates()],
    named: (name) => (name !== undefined && candidates().find((each) => each.name === name)) || chooseLeak(model, name),
  }
  const posing = ({ leak, from }: Question): Posing => ({
    leakIn: (edited) => (from === undefined ? leaks.named(leak) : leakFrom(edited, leaks.named(leak), from)),
  })
  const pose = ({ from, ...rest }: Question): Problem => poseLeak(model, rest, posing({ ...rest, from }))
  return {
    kind: 'acm',
    concerns: () => [
      ...model.leaks.map(
        ({ name, formula }): Concern => ({
          leak: name,
          sentence: `The leak ${name} can happen`,
          severity: 'high',
          definition: printFormula(formula),
        }),
      ),
      ...candidates().map(({ concern }) => concern),
    ],
    info: () => describe(model),
    model: () => model,
    pose,
    check: (question, engine) => checkModel(model, question, engine, posing(question)),
    actors: (conditions) => modelActors(poseModel(model, conditions), leaks, whatIfAssumptions(conditions)),
    locate: modelLocator(model, sources),
    rulebook: () => new AcmRulebook(model, sources, pose),
  }
}

/** A file that is merely cut short gets one line, since there is no place to underline. */
function refusal(diagnostics: readonly Diagnostic[]): InputError {
  const last = diagnostics.at(-1)
  if (!last || !diagnostics.every(isDueToEnd)) return new ModelError(diagnostics)
  const { line, column } = positionOf(last.span)
  return new InputError(`${last.span.source.name}:${line}:${column}: ${last.message}. Is the file cut short?`)
}

/** Whether it lies at the end of the text, or at an open bracket after which no declaration begins. */
function isDueToEnd({ span, message }: Diagnostic): boolean {
  const rest = span.source.text.slice(span.start).trimEnd()
  return rest === '' || (message.endsWith('never closed') && !/\n\S/.test(rest))
}

function describe(model: Model): PolicyInfo {
  const sizeOf = (component: Component): number => {
    const facts = model.start.get(tableOf(component))
    return facts instanceof FactList ? facts.size : 0
  }
  const describeComponent = (component: Component): string => {
    const [shape, unit] = component.shape === 'set' ? ['set', 'member'] : [shapeName(component), 'row']
    const size = sizeOf(component)
    const category = component.category ? `@${component.category} ` : ''
    return `${category}${component.dynamic ? 'dynamic' : 'static'} ${shape}, ${size} ${unit}${size === 1 ? '' : 's'}`
  }
  return {
    kind: 'acm',
    name: model.name,
    counts: {
      components: model.components.length,
      commands: model.commands.length,
      definitions: model.definitions.length,
      constraints: model.constraints.length,
      leaks: model.leaks.length,
      facts: model.components.reduce((sum, component) => sum + sizeOf(component), 0),
    },
    properties: Object.fromEntries(model.components.map((each) => [each.name, describeComponent(each)])),
    leaks: model.leaks.map(({ name, formula }) => ({ name, formula: printFormula(formula) })),
  }
}

function shapeName({ shape }: Component): string {
  return shape === 'relation' ? 'relation' : 'map'
}
