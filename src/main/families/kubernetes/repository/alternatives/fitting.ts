// A question may name a rule or an account that only some alternatives have. A name that none has is an error.

import { alternativesIn, anyOf } from '../../../../../shared/api/alternatives'
import { InputError } from '../../../../../shared/api/input-error'
import type { Question } from '../../../../../shared/api/question'
import { conditionsOf } from '../../../../../shared/api/who'
import type { Actors } from '../../../actors'
import type { Policy } from '../../../policy'

export interface Alternative {
  readonly name: string
  readonly picks: readonly string[]
  /** It has the folder's extras as well as its install. */
  readonly isAside?: boolean
  /** For such a one, the name of the alternative that it adds them to. */
  readonly over?: string
  policy(): Policy
}

export interface Fitted {
  readonly alternative: Alternative
  readonly question: Question
}

const LISTS = ['addRules', 'cutRules', 'exclude', 'trust'] as const

export function attempt<Result>(work: () => Result): Result | InputError {
  try {
    return work()
  } catch (error) {
    if (error instanceof InputError) return error
    throw error
  }
}

export function actorsOf(policy: Policy, question: Question): Actors {
  return policy.actors?.(conditionsOf(question)) as Actors
}

/** Remembers which names fit somewhere, and why the others do not. */
export class Misfits {
  private readonly faults = new Map<string, InputError | undefined>()

  fits(key: string, test: () => unknown): boolean {
    const outcome = attempt(test)
    const fault = outcome instanceof InputError ? outcome : undefined
    if (!fault || !this.faults.has(key)) this.faults.set(key, fault)
    return !fault
  }

  get hasAny(): boolean {
    return [...this.faults.values()].some(Boolean)
  }

  refuseTheRest(): void {
    for (const fault of this.faults.values()) if (fault) throw fault
  }
}

function withConditions(policy: Policy, question: Question, misfits: Misfits): Question {
  const items = LISTS.flatMap((field) => (question[field] ?? []).map((item) => ({ field, item })))
  const isWhole = items.length === 0 || !(attempt(() => actorsOf(policy, question)) instanceof InputError)
  let fitted = isWhole ? question : { ...question, ...Object.fromEntries(LISTS.map((field) => [field, undefined])) }
  for (const { field, item } of items) {
    const next = isWhole ? fitted : { ...fitted, [field]: [...(fitted[field] ?? []), item] }
    if (misfits.fits(`${field} ${item}`, () => isWhole || actorsOf(policy, next))) fitted = next
  }
  return fitted
}

/** Nothing where it has none of the starts, or none of the targets. */
function withEnds(policy: Policy, question: Question, misfits: Misfits): Question | undefined {
  const ends = (['from', 'reach', 'access'] as const).filter((field) => question[field] !== undefined)
  const isWhole = ends.length === 0 || !(attempt(() => policy.pose(question)) instanceof InputError)
  // A fault of the added steps is no reason to leave an alternative out.
  if (!isWhole && !question.namespace) policy.model()
  const neutral = { ...conditionsOf(question), from: 'group:system:authenticated' }
  const fitted = { ...question }
  for (const field of ends) {
    const asked = (name: string): Question =>
      field === 'from'
        ? { ...neutral, from: name, reach: 'cluster-admin' }
        : { ...neutral, from: fitted.from || neutral.from, [field]: name }
    const names = alternativesIn(question[field] as string)
    const kept = names.filter((name) => misfits.fits(`${field} ${name}`, () => isWhole || policy.pose(asked(name))))
    if (kept.length < names.length) fitted[field] = anyOf(kept)
  }
  return ends.some((field) => fitted[field] === '') ? undefined : fitted
}

/** The question as each alternative can be asked it. It may also cut or exclude what only one of `others` has. */
export function fitted(
  alternatives: readonly Alternative[],
  question: Question,
  others: readonly Alternative[],
): Fitted[] {
  const misfits = new Misfits()
  const all = alternatives.flatMap((alternative) => {
    const policy = alternative.policy()
    const own = withEnds(policy, withConditions(policy, question, misfits), misfits)
    return own ? { alternative, question: own } : []
  })
  for (const other of others) if (misfits.hasAny) withConditions(other.policy(), question, misfits)
  misfits.refuseTheRest()
  if (all.length === 0)
    throw new InputError('No overlay or environment of the folder has both the start and the target.')
  return all
}
