import { alternativesIn } from '../../../shared/api/alternatives'
import { InputError } from '../../../shared/api/input-error'
import type { Question } from '../../../shared/api/question'
import type { Aim, Cast } from '../../../shared/api/who'
import { familyOf } from '../../../shared/families'
import { familiesTaking, QUESTION_FIELDS } from '../../../shared/families/together'
import { inWords } from '../../../shared/reports/words'
import type { Actors } from '../../families/actors'
import type { Policy } from '../../families/policy'

export { conditionsOf } from '../../../shared/api/who'

export function aimsOf({ reach, access, leak }: Aim): Aim[] {
  return [
    ...(leak === undefined ? [] : [{ leak }]),
    ...(reach === undefined ? [] : alternativesIn(reach).map((each) => ({ reach: each }))),
    ...(access === undefined ? [] : alternativesIn(access).map((each) => ({ access: each }))),
  ]
}

/** Passing over a field would answer another question than the one asked. */
export function refuseForeignFields({ kind }: Policy, question: Question): void {
  for (const [field, { word }] of QUESTION_FIELDS) {
    const takers = familiesTaking(field)
    if (question[field] === undefined || takers.includes(familyOf(kind))) continue
    throw new InputError(`--${word} is only for ${inWords(takers.map(({ words }) => words.many))}.`)
  }
}

export function actorsOf(policy: Policy, conditions: Question): Actors {
  if (policy.actors) return policy.actors(conditions)
  throw new InputError(`There are no actors to list in ${familyOf(policy.kind).words.one}. Use check or audit.`)
}

/** The actors that some names, groups among them, stand for. */
export function actorsNamed(actors: Actors, names: readonly string[]): Set<string> {
  return new Set(names.flatMap(alternativesIn).flatMap((name) => actors.named(name)))
}

export function castOf(policy: Policy): Cast {
  const actors = actorsOf(policy, {})
  return {
    actors: actors.all.map(({ name }) => name),
    privileged: actors.all.filter(({ isPrivileged }) => isPrivileged).map(({ name }) => name),
    tenants: actors.tenancy?.tenants().map(({ id }) => id),
    performers: actors.performers?.(),
    holdings: actors.holdings,
    targets: actors.targets().found.map(({ phrase, aims }) => ({ label: phrase, aims })),
  }
}
