import type { Question, RunOptions } from '../../../shared/api/question'
import type { Policy } from '../../families/policy'
import { answerReach } from '../answer'

/** How many types the question's start can become. Null where the list may be incomplete. */
export function countReachable(policy: Policy, question: Question, options: RunOptions): number | null {
  const { leak: _, reach: __, access: ___, ...start } = question
  const { reached, unknown } = answerReach(policy, start, options)
  return unknown ? null : Object.keys(reached).length
}
