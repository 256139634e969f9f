// Policy in, data out: everything that can be asked of a policy. It runs in workers and on the command line alike.

import { InputError } from '../../shared/api/input-error'
import type { CheckResult, Question, ReachQuestion, ReachResult, RunOptions } from '../../shared/api/question'
import type { Progress } from '../../shared/api/result'
import { familyOf } from '../../shared/families'
import { createEngine } from '../analysis/engine'
import type { Policy } from '../families/policy'
import { refuseForeignFields } from './who/actors'
import { checkOnly } from './who/only'
import { reachOfActors } from './who/reach'

export interface AnswerHooks {
  onProgress?(progress: Progress): void
  /** Whether the result should carry its graph. */
  graph?: boolean
}

export function answer(policy: Policy, question: Question, options: RunOptions, hooks?: AnswerHooks): CheckResult {
  refuseForeignFields(policy, { trust: question.trust })
  const check = (asked: Question, budget: RunOptions): CheckResult => policy.check(asked, createEngine(budget, hooks))
  return question.only ? checkOnly(policy, question, options, check, hooks?.onProgress) : check(question, options)
}

export function answerReach(
  policy: Policy,
  question: ReachQuestion,
  options: RunOptions,
  hooks?: AnswerHooks,
): ReachResult {
  refuseForeignFields(policy, { trust: question.trust })
  if (!policy.reach && policy.actors) return reachOfActors(policy, question, options, hooks?.onProgress)
  if (!policy.reach)
    throw new InputError(`What can be reached cannot be listed for ${familyOf(policy.kind).words.one}. Use check.`)
  return policy.reach(question, createEngine(options, hooks))
}
