// For `who` and `audit`: the question about one goal, put to the engine with as few users as will do.

import { anyOf } from '../../../shared/api/alternatives'
import type { Question } from '../../../shared/api/question'
import type { Analysis } from '../../../shared/api/result'
import type { Engine } from '../../../shared/model/engine'
import { holds } from '../../../shared/model/evaluate'
import type { NamedFormula } from '../../../shared/model/model'
import { State } from '../../../shared/model/state'
import type { Aim, Slice, SliceAnswer } from '../actors'
import { poseModel } from '../named-leaks'
import { readQuestion } from './asking'
import { leakOf } from './build-model'
import { safeEitherWay } from './direction'
import { Population } from './population'
import type { ArbacRulebook } from './rulebook'
import type { ArbacFile } from './syntax'
import { witnessReader } from './way'

/** `checkAs` puts a question to another reading of the file. */
export function slicesOf(
  book: ArbacRulebook,
  conditions: Question,
  checkAs: (file: ArbacFile, question: Question, engine: Engine) => Analysis,
): (aim: Aim) => Slice {
  const { file } = book
  const posing = book.posing(conditions)
  const whole = poseModel(book.model, conditions, posing)
  const trusted = new Set(conditions.trust?.flatMap((name) => posing.performersNamed?.(name) ?? name))
  const read = witnessReader(file, whole)
  let population: Population | undefined
  return (aim) => {
    const { goals } = readQuestion(file, whole, aim)
    population ??= new Population(file, whole, trusted)
    const { classes, modelFor } = population.classesFor(
      goals.flatMap(({ roles }) => roles.map(({ text }) => file.roles.numberOf(text) as number)),
    )
    const leakFor = (users: readonly string[]): NamedFormula =>
      leakOf(
        users.flatMap((user) => goals.map(({ roles }) => ({ user: file.users.find(user), roles }))),
        file,
        whole,
      )
    const ask = (users: readonly string[], engine: Engine): SliceAnswer => {
      const model = modelFor(users)
      const { verdict, unknown, witness, shortest } = safeEitherWay(
        engine.analyse(model, leakFor(users)),
        file,
        (other) => checkAs(other, { ...conditions, ...aim, from: anyOf(users) }, engine),
      )
      if (!witness) return { verdict: verdict === 'safe' ? verdict : 'unknown', unknown }
      // A witness has no needless step, so its last one gives a role to the user who meets the goal.
      const actor =
        witness.at(-1)?.args.user ?? users.find((user) => holds(leakFor([user]).formula, State.start(model)))
      const isLeast = shortest === true || witness.length <= 1
      // A finding is named after the last rule, so of equally short witnesses take that of the user's own question.
      const own = users.length > 1 && witness.length > 1 ? ask([actor as string], engine) : undefined
      if (own?.verdict === 'unsafe' && own.way.steps <= witness.length)
        return { ...own, isLeast: isLeast || own.isLeast, isLeastOfAll: isLeast }
      const way = { aim, steps: witness.length, ...read(witness, model, leakFor([actor as string])) }
      return { verdict: 'unsafe', actor: actor as string, way, isLeast, isLeastOfAll: isLeast }
    }
    // The further newcomers of a kind are in the model, but are no actors of their own.
    const actors = (users: readonly string[]): string[] => users.filter((user) => file.users.find(user))
    return { classes: file.newcomers.size > 0 ? classes.map(actors) : classes, ask }
  }
}
